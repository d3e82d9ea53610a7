import { MessageCircleQuestion, Send } from 'lucide-react';
import { call } from '../api/call.js';
import { useAction, usePages } from '../api/queries.js';
import { IdentifierFields, rememberSystem, useIdentifier } from '../people/identifier-fields.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { useAnnounce } from '../ui/announcer.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Page, Section } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { useTerms, WithRole } from './terms.js';

export default function RequestsPage() {
  const { t, label, moment } = useVocabulary();
  const announce = useAnnounce();
  const [patient, setPatient] = useIdentifier();
  const { terms, fields } = useTerms();
  const [asked, field] = useFields({ to: '', reason: '' });
  const pages = usePages('listConsentRequests', { query: { limit: 10 } });
  const ask = useAction(
    () => call('askConsent', { body: { ...terms, ...asked, patient } }),
    () => {
      rememberSystem(patient);
      setPatient({ ...patient, value: '' });
      field('reason').onChange('');
      announce(t('asking.sent'));
    },
  );
  return (
    <Page narrow title={t('asking.title')} lead={t('asking.lead')}>
      <WithRole>
        <div className="card">
          <Form submit={t('asking.send')} icon={Send} action={ask} onSubmit={ask.mutate}>
            <div className="columns">
              <IdentifierFields identifier={patient} onChange={setPatient} />
              {fields}
              <LastDayField {...field('to')} isRequired />
            </div>
            <TextInput
              {...field('reason')}
              isRequired
              lines={3}
              maxLength={2_000}
              label={t('reason')}
              hint={t('note.hint')}
            />
          </Form>
        </div>
      </WithRole>
      <Section title={t('asking.yours')}>
        <Paged pages={pages} empty={<Empty icon={Send} title={t('asking.none')} />}>
          {(requests) => (
            <ul className="items">
              {requests.map(({ id, state, purpose, dataType, patient, createdAt }) => {
                const tone = state === 'granted' ? 'good' : undefined;
                const number = patient?.identifier?.value;
                return (
                  <Item
                    key={id}
                    icon={MessageCircleQuestion}
                    tone={tone}
                    title={`${label('purpose', purpose)} · ${label('dataType', dataType)}`}
                    badge={<Badge tone={tone}>{t(`request.${state}`)}</Badge>}
                  >
                    <p className="small muted">
                      {moment(createdAt)}
                      {number && ` · ${t('entry.about', { patient: number })}`}
                    </p>
                  </Item>
                );
              })}
            </ul>
          )}
        </Paged>
      </Section>
    </Page>
  );
}
