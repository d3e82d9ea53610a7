import { FileText, ScanLine, Tablet } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import type { BodyOf, Form } from '../api/types.js';
import { FormRow, isOfUse, titleIdOf } from '../forms/form-row.js';
import { Hindrance } from '../forms/hindrance.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { Opener } from '../ui/dialog.js';
import { Section } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import type { AtDesk } from './look.js';
import { PaperDialog } from './paper-dialog.js';
import { TabletDialog } from './tablet-dialog.js';

/** Where she stands on each form, and the two ways to take one. */
export function HerForms({ her, reload }: AtDesk) {
  const { t } = useWords();
  const { isClerk } = useDuties();
  const [hindrance, setHindrance] = useState<string>();
  const forms = her.forms.filter(isOfUse);

  function actionsFor(form: Form) {
    async function take(given: Omit<BodyOf<'takeForm'>, 'patient'>) {
      const body = { ...given, patient: her.patient };
      setHindrance((await call('takeForm', { params: { id: form.id }, body })).hindrance);
      await reload();
    }
    const button = { 'aria-describedby': titleIdOf(form) };
    return (
      <>
        <Opener {...button} icon={Tablet} label={t('take.tablet')}>
          {(close) => <TabletDialog {...{ her, form, take }} onClose={close} />}
        </Opener>
        <Opener {...button} icon={ScanLine} label={t('take.paper')}>
          {(close) => <PaperDialog {...{ her, form, take }} onClose={close} />}
        </Opener>
      </>
    );
  }
  return (
    <Section title={t('forms.title')}>
      <Hindrance text={hindrance} />
      {forms.length > 0 ? (
        <ul className="items">
          {forms.map((form) => (
            <FormRow
              key={form.id}
              form={form}
              reader="desk"
              actions={isClerk && actionsFor(form)}
            />
          ))}
        </ul>
      ) : (
        <Empty icon={FileText} title={t('forms.none')} />
      )}
    </Section>
  );
}
