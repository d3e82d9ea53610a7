import { useTitle } from '../forms/form-row.js';
import { useFilling } from '../forms/use-filling.js';
import { useWords } from '../i18n/language.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { firstKindOf, type Taking } from './taking.js';
import { usePaper } from './use-paper.js';
import { Whom } from './whom.js';

export function PaperDialog({ her, form, take, onClose }: Taking) {
  const { t } = useWords();
  const titleOf = useTitle();
  const filling = useFilling(form.id, { version: form.version, kind: firstKindOf(form) });
  const { fields, written, readScan } = usePaper({ form: form.id, her, filling });
  return (
    <ActionDialog
      title={titleOf(form)}
      submit={t('paper.submit')}
      isDisabled={!filling.sheet.isSuccess}
      run={async () => take({ ...written, scan: await readScan() })}
      done={t('paper.done')}
      onClose={onClose}
    >
      <Whom {...her} />
      {fields}
    </ActionDialog>
  );
}
