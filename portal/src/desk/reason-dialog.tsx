import { useState, type ComponentProps } from 'react';
import { useWords } from '../i18n/language.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { TextInput } from '../ui/fields.js';

interface Props extends Omit<ComponentProps<typeof ActionDialog>, 'run'> {
  readonly run: (reason: string) => Promise<unknown>;
}

/** Does something for which the desk must give a reason, which the patient can read. */
export function ReasonDialog({ run, children, ...dialog }: Props) {
  const { t } = useWords();
  const [reason, setReason] = useState('');
  return (
    <ActionDialog {...dialog} run={() => run(reason)}>
      {children}
      <TextInput
        isRequired
        lines={2}
        maxLength={2_000}
        label={t('desk.reason')}
        hint={t('note.hint')}
        value={reason}
        onChange={setReason}
      />
    </ActionDialog>
  );
}
