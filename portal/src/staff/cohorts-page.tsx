import { Download, Microscope, Users } from 'lucide-react';
import { useState } from 'react';
import { parseTokens } from '../../../src/fhir/search/tokens.js';
import { call, urlOf } from '../api/call.js';
import { useAction, usePages } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { useAnnounce } from '../ui/announcer.js';
import { DownloadLink } from '../ui/button.js';
import { Tick } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Badge, Notice } from '../ui/notice.js';
import { Page, Section } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Progress } from '../ui/progress.js';
import { Empty } from '../ui/states.js';
import { useTerms, WithRole } from './terms.js';

type Cohort = ItemOf<'listCohorts'>;

export default function CohortsPage() {
  const { t } = useVocabulary();
  const announce = useAnnounce();
  const { terms, fields } = useTerms();
  const [to, setTo] = useState('');
  const [diagnosis, setDiagnosis] = useState('');
  const [onlyCount, setOnlyCount] = useState(false);
  const codes = diagnosis
    .split(/[,;\s]+/)
    .filter(Boolean)
    .flatMap(parseTokens)
    .map(({ system, code = '' }) => ({ system, code }));
  const body = {
    ...terms,
    to: to || undefined,
    criteria: codes.length > 0 ? [{ codes }] : undefined,
  };
  const pages = usePages(
    'listCohorts',
    { query: { limit: 10 } },
    { isChanging: ({ state }) => state === 'running' },
  );
  const request = useAction(
    () => call(onlyCount ? 'countPatients' : 'requestAccessByDataType', { body }),
    () => announce(t('cohorts.requested')),
  );
  return (
    <Page narrow title={t('cohorts.title')} lead={t('cohorts.lead')}>
      <WithRole>
        <Section card title={t('cohorts.new')}>
          <Form submit={t('cohorts.request')} action={request} onSubmit={request.mutate}>
            <div className="columns">
              {fields}
              <LastDayField
                label={t('cohorts.until')}
                hint={t('cohorts.untilHint')}
                value={to}
                onChange={setTo}
              />
              <TextInput
                label={t('cohorts.codes')}
                hint={t('cohorts.codesHint')}
                value={diagnosis}
                onChange={setDiagnosis}
              />
            </div>
            <Tick label={t('cohorts.count')} value={onlyCount} onChange={setOnlyCount} />
          </Form>
        </Section>
      </WithRole>
      <Section title={t('cohorts.yours')}>
        <Paged pages={pages} empty={<Empty icon={Microscope} title={t('cohorts.none')} />}>
          {(cohorts) => (
            <ul className="items">
              {cohorts.map((cohort) => (
                <Row key={cohort.id} cohort={cohort} now={pages.query.dataUpdatedAt} />
              ))}
            </ul>
          )}
        </Paged>
      </Section>
    </Page>
  );
}

function Row({ cohort, now }: { cohort: Cohort; now: number }) {
  const { t, label, moment, lastDay } = useVocabulary();
  const {
    id,
    kind,
    state,
    purpose,
    dataType,
    patients: count = 0,
    fewerThan,
    to,
    createdAt,
  } = cohort;
  const size = fewerThan
    ? t('cohort.fewer', { count: fewerThan })
    : t(kind === 'count' ? 'cohort.about' : 'cohort.patients', { count });
  const hasEnded = to !== undefined && Date.parse(to) <= now;
  const isReady = kind === 'cohort' && state === 'done' && !hasEnded && count > 0;
  const details = [
    moment(createdAt),
    to && t('scope.until', { day: lastDay(to) }),
    cohort.criteria?.flatMap(({ codes }) => codes).join(', '),
    t('cohort.id', { id }),
  ];
  const download = (
    <DownloadLink
      icon={Download}
      name={`cohort-${id}.ndjson`}
      describedBy={id}
      href={urlOf('downloadAssets', { params: { id }, query: { described: 'true' } })}
    >
      {t('cohort.download')}
    </DownloadLink>
  );
  return (
    <Item
      icon={Users}
      tone={isReady ? 'good' : undefined}
      title={`${label('purpose', purpose)} · ${label('dataType', dataType)}`}
      titleId={id}
      badge={
        state === 'done' && (
          <Badge tone={isReady ? 'good' : undefined}>{hasEnded ? t('status.expired') : size}</Badge>
        )
      }
      below={isReady && download}
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
      {cohort.incomplete && <Notice tone="warn">{t('cohort.incomplete')}</Notice>}
      {state === 'running' && <Progress label={t('cohort.running', { count })} />}
    </Item>
  );
}
