import { FileText } from 'lucide-react';
import { useState } from 'react';
import { useAnswer, useList } from '../api/queries.js';
import type { Form, SignedForm } from '../api/types.js';
import { Downloads } from '../forms/downloads.js';
import { FormRow, isOfUse, titleIdOf } from '../forms/form-row.js';
import { Hindrance } from '../forms/hindrance.js';
import { History } from '../forms/history.js';
import { KINDS } from '../forms/kind-field.js';
import { SheetText } from '../forms/sheet.js';
import { SignedDetails } from '../forms/signed-details.js';
import { SignedRow } from '../forms/signed-row.js';
import { useEdition } from '../forms/use-filling.js';
import { useWords } from '../i18n/language.js';
import { usePowers } from '../shell/account.js';
import { Dialog, Opener } from '../ui/dialog.js';
import { ItemList } from '../ui/item-list.js';
import { Page, Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { ReadDialog, SignDialog } from './sign-dialog.js';

export default function FormsPage() {
  const { t } = useWords();
  const { isWhole } = usePowers();
  const [hindrance, setHindrance] = useState<string>();
  return (
    <Page narrow title={t('forms.title')} lead={t('myForms.lead')}>
      <Hindrance text={hindrance} />
      <ItemList
        query={useList('listForms')}
        only={isOfUse}
        empty={<Empty icon={FileText} title={t('forms.none')} />}
      >
        {(form) => (
          <FormRow
            key={form.id}
            reader="patient"
            // Such a delegate is shown only what they signed, from which no status follows.
            form={isWhole ? form : { ...form, standing: undefined }}
            actions={<Actions form={form} onSigned={setHindrance} />}
          />
        )}
      </ItemList>
      <Section title={t('signed.title')}>
        <ItemList
          query={useList('listSignedForms')}
          empty={<p className="none">{t(isWhole ? 'signed.none' : 'activity.none')}</p>}
        >
          {(signed) => <Signed key={signed.id} signed={signed} />}
        </ItemList>
      </Section>
    </Page>
  );
}

function Actions({ form, onSigned }: { form: Form; onSigned: (hindrance?: string) => void }) {
  const { t } = useWords();
  const { mayDecide, decides, isWhole } = usePowers();
  const { id, version, state, standing } = form;
  const rules = useEdition(id, version).data?.parts.flatMap((part) => part.rules);
  const maySign = decides() || (mayDecide && rules?.every(({ dataType }) => decides(dataType)));
  const button = { 'aria-describedby': titleIdOf(form) };
  if (!maySign) {
    return (
      <Opener {...button} label={t('myForms.read')}>
        {(close) => <ReadDialog form={form} onClose={close} />}
      </Opener>
    );
  }
  const status = isWhole ? standing?.status : undefined;
  const hasAgreed = status === 'agreed' || status === 'unchecked';
  const offered = {
    consent: state === 'open',
    refusal: !hasAgreed && status !== 'declined' && status !== 'withdrawn',
    // A consent that a pause has overridden shows as withdrawn, and would come back after it.
    withdrawal: status !== 'not-asked' && status !== 'declined',
  };
  return KINDS.map(
    (kind) =>
      offered[kind] && (
        <Opener key={kind} {...button} label={t(`myForms.${kind}`, { hasAgreed })}>
          {(close) => <SignDialog {...{ form, kind, onSigned }} onClose={close} />}
        </Opener>
      ),
  );
}

function Signed({ signed }: { signed: SignedForm }) {
  const { t } = useWords();
  const actions = (
    <>
      <Opener label={t('signed.open')} aria-describedby={signed.id}>
        {(close) => <SignedDialog {...signed} onClose={close} />}
      </Opener>
      <Downloads {...signed} />
    </>
  );
  return <SignedRow {...{ signed, actions }} />;
}

function SignedDialog({ id, kind, onClose }: SignedForm & { onClose: () => void }) {
  const { t } = useWords();
  return (
    <Dialog title={t(`kind.${kind}`)} onClose={onClose}>
      <Loaded query={useAnswer('getSignedForm', { params: { id } })}>
        {(signed) => (
          <>
            <SignedDetails signed={signed} />
            <SheetText sheet={signed.sheet} ticked={signed.parts} />
            <h3>{t('signed.history')}</h3>
            <History signed={signed} />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
