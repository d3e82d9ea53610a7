import { Download, RefreshCw } from 'lucide-react';
import { call, urlOf } from '../api/call.js';
import { useAction, useAnswer } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Enrolment } from '../studies/enrolment.js';
import { describedBy, StudyList } from '../studies/study-list.js';
import { Button, DownloadLink } from '../ui/button.js';
import { Failure } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { WithRole } from './terms.js';

const POLL_MS = 500;

export default function StudiesPage() {
  const { t } = useVocabulary();
  const me = useMe();
  return (
    <Page narrow title={t('studies.title')} lead={t('feed.lead')}>
      <WithRole>
        <StudyList
          only={({ team }) => team.some(({ id }) => id === me.id)}
          actionsFor={(study) => study.state === 'open' && <Feed study={study} />}
        >
          {(study) => <Enrolment study={study} />}
        </StudyList>
      </WithRole>
    </Page>
  );
}

function Feed({ study }: { study: Study }) {
  const { t, trees } = useVocabulary();
  const { roles = [] } = useMe();
  const capacity =
    roles.find(({ role }) => trees.role.contains('research-staff', role)) ?? roles[0];
  const open = useAction(() => call('openFeed', { params: { id: study.id }, body: capacity }));
  const feed = open.data?.id ?? '';
  const progress = useAnswer(
    'getCohort',
    { params: { id: feed } },
    {
      enabled: feed !== '',
      refetchInterval: ({ state }) => state.data?.state !== 'done' && POLL_MS,
    },
  );
  const isReady = progress.data?.state === 'done';
  return (
    <>
      <Button
        icon={RefreshCw}
        aria-describedby={describedBy(study)}
        isPending={open.isPending || (feed !== '' && !isReady)}
        onPress={() => open.mutate()}
      >
        {t('feed.prepare')}
      </Button>
      {isReady && (
        <DownloadLink
          look="primary"
          icon={Download}
          name={`feed-${feed}.ndjson`}
          describedBy={describedBy(study)}
          href={urlOf('downloadFeed', { params: { id: study.id, feed } })}
        >
          {t('cohort.download')}
        </DownloadLink>
      )}
      <Failure error={open.error ?? progress.error} />
    </>
  );
}
