import { Download, Eye } from 'lucide-react';
import { useSearchParams } from 'react-router';
import { urlOf } from '../api/call.js';
import { usePages } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { wholeDay } from '../i18n/days.js';
import { useVocabulary } from '../shell/account.js';
import { DownloadLink } from '../ui/button.js';
import { TextInput } from '../ui/fields.js';
import { Grouped } from '../ui/grouped.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { PatientFilter, PersonFilter } from './filters.js';

export default function AccessLogPage() {
  const { t, date } = useVocabulary();
  const [search] = useSearchParams();
  const [filters, field] = useFields({
    person: '',
    patient: search.get('patient') ?? '',
    from: '',
    to: '',
  });
  const query = { ...filters, from: wholeDay(filters.from), to: wholeDay(filters.to) };
  const pages = usePages('listReads', { query: { ...query, limit: 30 } });
  const csv = (
    <DownloadLink icon={Download} href={urlOf('exportReads', { query })}>
      {t('activity.csv')}
    </DownloadLink>
  );
  return (
    <Page narrow title={t('log.title')} lead={t('log.lead')} actions={csv}>
      <div className="card columns">
        <PersonFilter
          {...field('person')}
          seen={pages.query.data?.items.map(({ person }) => person) ?? []}
        />
        <PatientFilter {...field('patient')} />
        <TextInput {...field('from')} type="date" label={t('activity.from')} />
        <TextInput {...field('to')} type="date" label={t('activity.to')} />
      </div>
      {filters.patient && <p className="muted">{t('log.noCohorts')}</p>}
      <Paged
        pages={pages}
        empty={<Empty icon={Eye} title={t('activity.none')} text={t('activity.noneText')} />}
      >
        {(reads) => (
          <Grouped items={reads} heading={({ time }) => date(time, { dateStyle: 'full' })}>
            {(read) => <Row key={read.id} {...read} />}
          </Grouped>
        )}
      </Paged>
    </Page>
  );
}

function Row(read: ItemOf<'listReads'>) {
  const { t, label, date } = useVocabulary();
  const { time, action, person, institution, purpose, patient, cohort, emergency, count } = read;
  const known = [patient?.name, patient?.identifier?.value].filter(Boolean).join(', ');
  const whose = cohort ? 'log.cohort' : patient?.erased ? 'log.erased' : 'log.elsewhere';
  const details = [label('institution', institution), purpose && label('purpose', purpose)];
  return (
    <Item
      icon={Eye}
      tone={emergency ? 'warn' : undefined}
      title={t('log.read', { person: person.name, action, count: count ?? 0 })}
      badge={emergency && <Badge tone="warn">{t('emergency.access')}</Badge>}
    >
      {(patient ?? cohort) && <p>{known || t(whose)}</p>}
      <p className="small muted">
        <time dateTime={time}>{date(time, { timeStyle: 'short' })}</time>
        {details.map((detail) => detail && ` · ${detail}`)}
      </p>
    </Item>
  );
}
