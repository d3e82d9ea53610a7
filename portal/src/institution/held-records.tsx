// The records that an institution holds for one patient, to retract one or to lift a retraction.
import { FileText, FileX, Search, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAnswer } from '../api/queries.js';
import type { BodyOf, Identifier, ItemOf } from '../api/types.js';
import { IdentifierFields, useIdentifier } from '../people/identifier-fields.js';
import { useVocabulary } from '../shell/account.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { Loaded } from '../ui/states.js';

type Wanted = BodyOf<'searchHeldAssets'>;

const TONES = { withheld: 'warn', 'in-doubt': 'warn', retracted: 'bad', lifted: 'info' } as const;

export function HeldRecords() {
  const { t } = useVocabulary();
  const [patient, setPatient] = useIdentifier();
  const [record, setRecord] = useState('');
  const [wanted, setWanted] = useState<Wanted>();
  return (
    <Section title={t('held.title')} lead={t('held.lead')}>
      <div className="card">
        <Form
          submit={t('held.search')}
          look="secondary"
          icon={Search}
          onSubmit={() => setWanted({ patient, record: record.trim() || undefined })}
        >
          <div className="columns">
            <IdentifierFields identifier={patient} onChange={setPatient} />
          </div>
          <TextInput
            label={t('held.only')}
            hint={t('held.onlyHint')}
            maxLength={256}
            value={record}
            onChange={setRecord}
          />
        </Form>
      </div>
      {wanted && <Found key={JSON.stringify(wanted)} wanted={wanted} />}
    </Section>
  );
}

function Found({ wanted }: { wanted: Wanted }) {
  const { t } = useVocabulary();
  const query = useAnswer('searchHeldAssets', { body: wanted });
  const { patient } = wanted;
  return (
    <>
      <p className="muted" role="status">
        {query.data && t('held.found', { count: query.data.items.length, number: patient.value })}
      </p>
      <Loaded query={query}>
        {({ items }) =>
          items.length > 0 && (
            <Sliced items={items}>
              {(page) => (
                <ul className="items">
                  {page.map((held) => (
                    <Row key={held.id} {...{ held, patient }} />
                  ))}
                </ul>
              )}
            </Sliced>
          )
        }
      </Loaded>
    </>
  );
}

function Row({ held, patient }: { held: ItemOf<'searchHeldAssets'>; patient: Identifier }) {
  const { t, day, timeZone } = useVocabulary();
  const { id, state, version, date, cause, reason, record: name = id } = held;
  const titleId = `held-${id}`;
  const details = [
    date?.from && day(date.from, timeZone),
    t('held.version', { version, day: day(held.changedAt) }),
    cause && t(`cause.${cause}`),
  ];
  const lift = (
    <Confirmed
      icon={Undo2}
      label={t('held.lift')}
      title={t('held.lift')}
      about={name}
      text={t('held.liftText')}
      describedBy={titleId}
      run={() => call('liftRetraction', { params: { id }, body: { patient } })}
      done={t('held.liftedIt')}
    />
  );
  const retract = <RetractButton {...{ id, name }} describedBy={titleId} />;
  return (
    <Item
      icon={cause ? FileX : FileText}
      title={name}
      titleId={titleId}
      badge={state !== 'current' && <Badge tone={TONES[state]}>{t(`held.${state}`)}</Badge>}
      actions={state === 'retracted' ? lift : state !== 'lifted' && retract}
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
      {reason && <p className="prose">{reason}</p>}
    </Item>
  );
}

interface RetractProps {
  readonly id: string;
  readonly name: string;
  readonly describedBy: string;
}

export function RetractButton({ id, name, describedBy }: RetractProps) {
  const { t } = useVocabulary();
  const [reason, setReason] = useState('');
  return (
    <Opener icon={FileX} label={t('held.retract')} aria-describedby={describedBy}>
      {(close) => (
        <ActionDialog
          title={t('held.retract')}
          submit={t('held.retract')}
          look="danger"
          run={() => call('retractAsset', { params: { id }, body: { reason } })}
          done={t('held.retractedIt')}
          onClose={close}
        >
          <p className="quote">{name}</p>
          <p>{t('held.retractText')}</p>
          <TextInput
            isRequired
            lines={2}
            maxLength={2_000}
            label={t('held.reason')}
            hint={t('held.reasonHint')}
            value={reason}
            onChange={setReason}
          />
        </ActionDialog>
      )}
    </Opener>
  );
}
