import { useAction } from '../api/queries.js';
import type { FormKind } from '../api/types.js';
import { KindField } from '../forms/kind-field.js';
import { Signing } from '../forms/signing.js';
import { useFilling } from '../forms/use-filling.js';
import { useSignature } from '../forms/use-signature.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { firstKindOf, kindsOf, type Taking } from './taking.js';
import { useSigner } from './use-signer.js';
import { Whom } from './whom.js';

/** The screen that is handed to her. It shows nothing but her form, until it is handed back. */
export function TabletDialog({ her, form, take, onClose }: Taking) {
  const { t } = useWords();
  const filling = useFilling(form.id, { version: form.version, kind: firstKindOf(form) });
  const { choice, saysNo } = filling;
  const mayGrant = choice.kind === 'consent' && !saysNo;
  const { signedBy, fields } = useSigner(her, mayGrant);
  const { signature, field, clear } = useSignature(false);
  const sign = useAction(() => take({ ...choice, ...signedBy, signature }));

  function changeKind(kind: FormKind) {
    filling.kind.onChange(kind);
    clear();
  }

  if (sign.isSuccess) {
    return (
      <Dialog covers title={t('take.thanks')} onClose={onClose}>
        <Notice tone="good" title={t('sign.done')}>
          {mayGrant && form.check && <p>{t('sign.willBeChecked')}</p>}
          <p>{t('take.handBack')}</p>
        </Notice>
        <div className="actions">
          <Button look="primary" onPress={onClose}>
            {t('done')}
          </Button>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      covers
      title={t('take.readAndSign')}
      submit={t('sign.submit')}
      isDisabled={!filling.sheet.isSuccess}
      action={sign}
      onSubmit={sign.mutate}
      onClose={onClose}
    >
      <Whom {...her} />
      <KindField kinds={kindsOf(form)} value={choice.kind} onChange={changeKind} />
      <Signing filling={filling}>
        {fields}
        {field}
      </Signing>
    </FormDialog>
  );
}
