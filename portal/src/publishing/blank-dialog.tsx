import { Printer } from 'lucide-react';
import { urlOf } from '../api/call.js';
import type { Form } from '../api/types.js';
import { KindField } from '../forms/kind-field.js';
import { LanguageField } from '../forms/language-field.js';
import { SheetText } from '../forms/sheet.js';
import { useFilling } from '../forms/use-filling.js';
import { useWords } from '../i18n/language.js';
import { DownloadLink } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Loaded } from '../ui/states.js';

/** A form's latest version, to read or to print for signing on paper. */
export function BlankDialog({
  form: { id, version },
  onClose,
}: {
  form: Form;
  onClose: () => void;
}) {
  const { t } = useWords();
  const { kind, language, sheet } = useFilling(id, { version, kind: 'consent' });
  const query = { version, kind: kind.value, language: language.value };
  return (
    <Dialog title={t('forms.blank')} onClose={onClose}>
      <KindField {...kind} />
      <LanguageField {...language} />
      <div className="actions">
        <DownloadLink
          look="primary"
          icon={Printer}
          href={urlOf('printBlankForm', { params: { id }, query })}
        >
          {t('forms.pdf')}
        </DownloadLink>
      </div>
      <Loaded query={sheet}>{(read) => <SheetText sheet={read} />}</Loaded>
    </Dialog>
  );
}
