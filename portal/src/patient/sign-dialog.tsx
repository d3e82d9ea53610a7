import { call } from '../api/call.js';
import type { Form, FormKind } from '../api/types.js';
import { LanguageField } from '../forms/language-field.js';
import { SheetText } from '../forms/sheet.js';
import { Signing } from '../forms/signing.js';
import { useFilling } from '../forms/use-filling.js';
import { useSignature } from '../forms/use-signature.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Dialog } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { Loaded } from '../ui/states.js';
import { signatureFor } from './change.js';

interface Props {
  readonly form: Form;
  readonly onClose: () => void;
}

interface SignProps extends Props {
  readonly kind: FormKind;
  readonly onSigned: (hindrance?: string) => void;
}

export function SignDialog({ form: { id, version, check }, kind, onSigned, onClose }: SignProps) {
  const { t } = useWords();
  const { name, delegate } = useMe();
  const filling = useFilling(id, { version, kind });
  const { signature, field } = useSignature(true);
  const { choice, saysNo } = filling;
  const widens = kind === 'consent' && !saysNo;

  async function sign() {
    const change = { id, version: choice.version, parts: choice.parts };
    const { hindrance } = await call('signForm', {
      params: { id },
      body: { ...choice, signature },
      signature: widens ? await signatureFor('signForm', change) : undefined,
    });
    onSigned(hindrance);
  }
  return (
    <ActionDialog
      title={t(`kind.${kind}`)}
      submit={t('sign.submit')}
      isDisabled={!filling.sheet.isSuccess}
      run={sign}
      done={t('sign.done')}
      onClose={onClose}
    >
      <Signing filling={filling}>
        {widens && check && <Notice>{t('sign.willBeChecked')}</Notice>}
        {delegate !== undefined && <Notice tone="warn">{t('sign.forHer', { name })}</Notice>}
        {field}
      </Signing>
    </ActionDialog>
  );
}

/** For a delegate who may not sign it. */
export function ReadDialog({ form: { id, version }, onClose }: Props) {
  const { t } = useWords();
  const { language, sheet } = useFilling(id, { version, kind: 'consent' });
  return (
    <Dialog title={t('kind.consent')} onClose={onClose}>
      <LanguageField {...language} />
      <Loaded query={sheet}>{(read) => <SheetText sheet={read} />}</Loaded>
    </Dialog>
  );
}
