import { Download, History } from 'lucide-react';
import { urlOf } from '../api/call.js';
import { usePages } from '../api/queries.js';
import type { QueryOf } from '../api/types.js';
import { wholeDay } from '../i18n/days.js';
import { ContactField } from '../patient/contact-field.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { ROOT } from '../trees/tree.js';
import { TreeField } from '../trees/tree-field.js';
import { DownloadLink } from '../ui/button.js';
import { Select, TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { Page } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { EntryList } from './entry-list.js';
import { endsInRun } from './runs.js';

const TOPICS = ['access', 'consent', 'data', 'deletion', 'account'] as const;
const PAGE = 30;

export default function ActivityPage() {
  const { t } = useVocabulary();
  const { kind } = useMe();
  const isPatient = kind === 'patient';
  const [filters, field] = useFields({
    topic: isPatient ? 'access' : '',
    outcome: '',
    processor: '',
    purpose: ROOT,
    from: '',
    to: '',
  });
  const query = {
    ...filters,
    purpose: filters.purpose === ROOT ? '' : filters.purpose,
    from: wholeDay(filters.from),
    to: wholeDay(filters.to),
    limit: PAGE,
  } as QueryOf<'listAudit'>;
  const pages = usePages('listAudit', { query }, { goesOn: endsInRun });
  const topics = TOPICS.filter((topic) => isPatient || topic !== 'consent');

  return (
    <Page
      narrow
      title={t('activity.title', { kind })}
      lead={t('activity.lead', { kind })}
      actions={
        <DownloadLink icon={Download} href={urlOf('exportAudit')}>
          {t('activity.csv')}
        </DownloadLink>
      }
    >
      <div className="card stack tight">
        <div className="columns">
          <Select
            {...field('topic')}
            label={t('activity.topic')}
            options={[
              ['', t('activity.everything')],
              ...topics.map((topic) => [topic, t(`topic.${topic}`)] as const),
            ]}
          />
          <Select
            {...field('outcome')}
            label={t('activity.outcome')}
            options={[
              ['', t('activity.both')],
              ['allowed', t('activity.allowed')],
              ['refused', t('activity.refused')],
            ]}
          />
        </div>
        <Fold summary={t('activity.moreFilters')}>
          <div className="columns">
            <TextInput {...field('from')} type="date" label={t('activity.from')} />
            <TextInput {...field('to')} type="date" label={t('activity.to')} />
            <TreeField {...field('purpose')} tree="purpose" label={t('tree.purpose')} />
            {isPatient && (
              <ContactField
                {...field('processor')}
                label={t('activity.person')}
                anyone={t('activity.anyone')}
              />
            )}
          </div>
        </Fold>
      </div>
      <Paged
        pages={pages}
        empty={<Empty icon={History} title={t('activity.none')} text={t('activity.noneText')} />}
      >
        {(entries) => <EntryList entries={entries} />}
      </Paged>
    </Page>
  );
}
