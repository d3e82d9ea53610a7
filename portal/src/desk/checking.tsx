import { Check, FilePenLine, TriangleAlert, Undo2, X } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import type { AnswerOf, BodyOf, SignedForm } from '../api/types.js';
import { Hindrance } from '../forms/hindrance.js';
import { useFilling } from '../forms/use-filling.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { useDuties } from '../shell/duties.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { nextSteps } from './next-steps.js';
import { ReasonDialog } from './reason-dialog.js';
import { usePaper } from './use-paper.js';
import { Whom } from './whom.js';

const ICONS = { fault: TriangleAlert, restore: Undo2, invalidate: X };

interface Props {
  readonly signed: SignedForm;
  readonly reload: () => Promise<unknown>;
}

/** Passing, faulting, correcting and invalidating a signed form. */
export function Checking({ signed, reload }: Props) {
  const { t } = useWords();
  const may = nextSteps(signed, useMe().staff, useDuties().isClerk);
  const [hindrance, setHindrance] = useState<string>();
  const params = { id: signed.id };

  async function settle(answer: Promise<AnswerOf<'checkForm'>>) {
    setHindrance((await answer).hindrance);
    await reload();
  }
  // With the length of its history, so that nobody passes a change that they have not seen.
  const check = (finding: 'passed' | 'faulted', note?: string) =>
    settle(call('checkForm', { params, body: { finding, note, steps: signed.history.length } }));
  const correct = (body: BodyOf<'correctForm'>) => settle(call('correctForm', { params, body }));
  const withReason = {
    fault: (note: string) => check('faulted', note),
    restore: (note: string) => correct({ note }),
    invalidate: (note: string) => settle(call('invalidateForm', { params, body: { note } })),
  };
  const passes = signed.state === 'invalid' ? 'check.passInvalidation' : 'check.pass';
  return (
    <div className="stack">
      <Hindrance text={hindrance} />
      {may.awaitsColleague && <Notice>{t('check.notYours')}</Notice>}
      <div className="row">
        {may.pass && (
          <Confirmed
            icon={Check}
            label={t(passes)}
            title={t(passes)}
            text={t(`${passes}.text`)}
            run={() => check('passed')}
            done={t('check.pass.done')}
          />
        )}
        {may.correct && (
          <Opener icon={FilePenLine} label={t('check.correct')}>
            {(close) => <Correction {...{ signed, correct }} onClose={close} />}
          </Opener>
        )}
        {(['fault', 'restore', 'invalidate'] as const).map(
          (step) =>
            may[step] && (
              <Opener key={step} icon={ICONS[step]} label={t(`check.${step}`)}>
                {(close) => (
                  <ReasonDialog
                    title={t(`check.${step}`)}
                    submit={t(`check.${step}`)}
                    run={withReason[step]}
                    done={t(`check.${step}.done`)}
                    onClose={close}
                  >
                    <Whom {...signed.patient} />
                    <p>{t(`check.${step}.text`)}</p>
                  </ReasonDialog>
                )}
              </Opener>
            ),
        )}
      </div>
    </div>
  );
}

interface CorrectionProps extends Pick<Props, 'signed'> {
  readonly correct: (body: BodyOf<'correctForm'>) => Promise<void>;
  readonly onClose: () => void;
}

function Correction({ signed, correct, onClose }: CorrectionProps) {
  const { t } = useWords();
  const { form, patient: her } = signed;
  const filling = useFilling(form, signed);
  const { fields, written, readScan } = usePaper({ form, her, filling, before: signed });
  return (
    <ReasonDialog
      title={t('check.correct')}
      submit={t('check.correct.submit')}
      isDisabled={!filling.sheet.isSuccess}
      run={async (note) => correct({ note, changed: written, scan: await readScan() })}
      done={t('check.correct.done')}
      onClose={onClose}
    >
      <Whom {...her} />
      <p>{t('check.correct.text')}</p>
      {fields}
    </ReasonDialog>
  );
}
