import { LockKeyhole, Plus } from 'lucide-react';
import { useList } from '../api/queries.js';
import type { Rule } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { isPause } from '../rules/terms.js';
import { ButtonLink } from '../ui/button.js';
import { Fold } from '../ui/fold.js';
import { Page, Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Grid } from './grid.js';
import { KeyReplacement } from './key-replacement.js';
import { PauseButton, PausedNotice } from './pause.js';
import { RuleList } from './rule-list.js';

export function OverviewPage() {
  const { t } = useWords();
  const query = useList('listConsents');
  const pause = query.data?.find(isPause);
  const actions = (
    <>
      <ButtonLink look="primary" icon={Plus} to="/sharing/new">
        {t('overview.share')}
      </ButtonLink>
      {query.data && !pause && <PauseButton />}
    </>
  );
  return (
    <Page title={t('overview.title')} lead={t('overview.lead')} actions={actions}>
      <KeyReplacement />
      {pause && <PausedNotice pause={pause} />}
      <Loaded query={query}>
        {(rules) => (
          <div className="overview">
            <Choices rules={rules} />
            <Grid rules={rules} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Choices({ rules }: { rules: readonly Rule[] }) {
  const { t } = useWords();
  const grants = rules.filter(({ effect }) => effect === 'grant');
  const limits = rules.filter((rule) => rule.effect !== 'grant' && !isPause(rule));
  return (
    <div className="stack loose">
      <Section title={t('overview.shared')}>
        {grants.length > 0 ? (
          <RuleList shown={grants} inForce={rules} />
        ) : (
          <Empty
            icon={LockKeyhole}
            title={t('overview.nothing')}
            text={t('overview.nothingText')}
          />
        )}
      </Section>
      {limits.length > 0 && (
        <Section title={t('overview.private')}>
          <RuleList shown={limits} inForce={rules} />
        </Section>
      )}
      <Fold summary={t('overview.earlier')}>
        <History />
      </Fold>
    </div>
  );
}

function History() {
  const { t } = useWords();
  const query = useList('listConsents', { query: { history: 'true' } });
  return (
    <Loaded query={query}>
      {(all) => {
        const past = all.filter(({ status }) => status !== 'active' && status !== 'scheduled');
        if (past.length === 0) return <p className="none">{t('overview.noEarlier')}</p>;
        return <RuleList shown={past} />;
      }}
    </Loaded>
  );
}
