import { Scale } from 'lucide-react';
import { call } from '../api/call.js';
import { useWords } from '../i18n/language.js';
import { LastDayField } from '../rules/last-day-field.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { useFields } from '../ui/use-fields.js';

interface Props {
  /** Of the obligation. */
  readonly id: string;
  readonly title: string;
}

/** The other answer to an obligation: the law makes them keep it. */
export function KeepButton(props: Props) {
  const { t } = useWords();
  return (
    <Opener look="quiet" icon={Scale} label={t('keep.do')} aria-describedby={props.id}>
      {(close) => <Keep {...props} onClose={close} />}
    </Opener>
  );
}

function Keep({ id, title, onClose }: Props & { onClose: () => void }) {
  const { t } = useWords();
  const [body, field] = useFields({ ground: '', until: '' });
  return (
    <ActionDialog
      title={t('keep.do')}
      submit={t('keep.submit')}
      run={() => call('keepOnLegalGround', { params: { id }, body })}
      done={t('saved')}
      onClose={onClose}
    >
      <p className="quote">{title}</p>
      <p>{t('keep.text')}</p>
      <TextInput
        {...field('ground')}
        isRequired
        lines={2}
        maxLength={2_000}
        label={t('keep.which')}
        hint={t('note.hint')}
      />
      <LastDayField {...field('until')} isRequired label={t('keep.lastDay')} />
    </ActionDialog>
  );
}
