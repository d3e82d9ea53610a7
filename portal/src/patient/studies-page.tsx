import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { mayReach } from '../rules/terms.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { describedBy, StudyInformation, StudyList } from '../studies/study-list.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Acknowledgement, Ticks } from '../ui/choices.js';
import { Dialog, Opener } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { signatureFor } from './change.js';
import { Notes } from './rule-text.js';

export default function StudiesPage() {
  const { t, trees } = useVocabulary();
  const { mayDecide, sees, decides } = usePowers();
  const { data: rules = [] } = useList('listConsents');
  /** Whether a grant that joining did not make may give the study something. */
  const isCovered = (study: Study) =>
    study.state === 'open' &&
    typesAtStake(study).every(sees) &&
    rules.some(
      (rule) =>
        rule.effect === 'grant' && !rule.study && mayReach(trees, rule, { purpose: study.id }),
    );
  const actionsFor = (study: Study) => {
    const { id, title, state, participation: hers } = study;
    const isTheirs = ({ dataTypes }: Study['parts'][number]) => dataTypes.every(decides);
    const mayJoin =
      typesAtStake(study).every(sees) &&
      study.parts.some(isTheirs) &&
      study.parts.every((part) => part.optional || isTheirs(part));
    const isIn = hers ? ['joined', 'needs-consent'].includes(hers.state) : isCovered(study);
    const opens = !mayJoin
      ? 'study.about'
      : hers?.state === 'joined'
        ? 'study.change'
        : 'study.read';
    return (
      <>
        {state === 'open' && (
          <Opener label={t(opens)} aria-describedby={describedBy(study)}>
            {(close) =>
              mayJoin ? (
                <Join
                  key={study.version}
                  study={study}
                  isCovered={isCovered(study)}
                  onClose={close}
                />
              ) : (
                <Dialog title={title} onClose={close}>
                  <StudyInformation study={study} />
                </Dialog>
              )
            }
          </Opener>
        )}
        {isIn && mayDecide && (
          <Confirmed
            label={t('study.withdraw')}
            title={title}
            text={t('study.withdrawText')}
            describedBy={describedBy(study)}
            run={() => call('leaveStudy', { params: { id } })}
            done={t('share.saved')}
          />
        )}
      </>
    );
  };
  function remarkOn(study: Study) {
    const { participation: hers } = study;
    if (hers?.state === 'needs-consent')
      return <p>{t('study.needsConsent', { paused: hers.paused })}</p>;
    if (hers?.state === 'joined' || !isCovered(study)) return null;
    return <p>{t(hers ? 'study.named' : 'study.broad')}</p>;
  }
  return (
    <Page narrow title={t('studies.title')} lead={t('studies.lead')}>
      <StudyList
        only={({ state, participation }) => state === 'open' || !!participation}
        actionsFor={actionsFor}
      >
        {remarkOn}
      </StudyList>
    </Page>
  );
}

/** Those of the parts that a study needs, or of all its parts if each is optional. */
function typesAtStake({ parts }: Study): string[] {
  const required = parts.filter(({ optional }) => !optional);
  return (required.length > 0 ? required : parts).flatMap(({ dataTypes }) => dataTypes);
}

interface JoinProps {
  readonly study: Study;
  readonly isCovered: boolean;
  readonly onClose: () => void;
}

function Join({ study, isCovered, onClose }: JoinProps) {
  const { t, list, phrase } = useVocabulary();
  const { sees, decides } = usePowers();
  const { id, version, participation: hers } = study;
  // Only what she chose in this very version: a part of the same name may have grown since.
  const [parts, setParts] = useState(
    hers?.version === version && hers.state === 'joined' ? hers.parts : [],
  );
  const nameOf = ({ title, dataTypes }: Study['parts'][number]) =>
    `${title}: ${list(dataTypes.map((type) => phrase('dataType', type)))}`;
  const required = study.parts.filter(({ optional }) => !optional);
  const optional = study.parts.filter(
    ({ optional, dataTypes }) => optional && dataTypes.every((type) => sees(type) && decides(type)),
  );
  async function join() {
    const body = {
      version,
      parts: optional.map((part) => part.id).filter((one) => parts.includes(one)),
    };
    const signature = await signatureFor('joinStudy', { id, ...body });
    return call('joinStudy', { params: { id }, body, signature });
  }
  return (
    <ActionDialog
      title={study.title}
      submit={t('study.join')}
      run={join}
      done={t('share.saved')}
      onClose={onClose}
    >
      <StudyInformation study={study} />
      {isCovered && !hers && <Notice>{t('study.covered')}</Notice>}
      {required.length > 0 && <h3>{t('study.required')}</h3>}
      <Notes notes={required.map(nameOf)} />
      {optional.length > 0 && <h3>{t('study.optional')}</h3>}
      <Ticks
        value={parts}
        onChange={setParts}
        options={optional.map((part) => ({ value: part.id, label: nameOf(part) }))}
      />
      {required.length + optional.length < study.parts.length && (
        <Notice>{t('study.otherParts')}</Notice>
      )}
      <p className="muted">{t('study.undo')}</p>
      <Acknowledgement label={t('study.understood')} />
    </ActionDialog>
  );
}
