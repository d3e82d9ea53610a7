import { LockKeyhole, Plus } from 'lucide-react';
import { useAnswer, useList } from '../api/queries.js';
import type { Rule } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { isPause } from '../rules/terms.js';
import { usePowers } from '../shell/account.js';
import { ButtonLink } from '../ui/button.js';
import { Fold } from '../ui/fold.js';
import { Notice } from '../ui/notice.js';
import { Page, Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Grid } from './grid.js';
import { KeyReplacement } from './key-replacement.js';
import { PauseButton, PausedNotice } from './pause.js';
import { RuleList } from './rule-list.js';

export function OverviewPage() {
  const { t } = useWords();
  const query = useList('listConsents');
  const { isActing, mayDecide, decides } = usePowers();
  const emergency = useAnswer('getEmergencyPolicy').data;
  const pause = query.data?.find(isPause);
  const actions = mayDecide && (
    <>
      <ButtonLink look="primary" icon={Plus} to="/sharing/new">
        {t('overview.share')}
      </ButtonLink>
      {query.data && !pause && decides() && <PauseButton />}
    </>
  );
  return (
    <Page title={t('overview.title')} lead={t('overview.lead')} actions={actions}>
      {!isActing && <KeyReplacement />}
      {pause && <PausedNotice pause={pause} />}
      <Loaded query={query}>
        {(rules) => (
          <div className="overview">
            <Choices rules={rules} />
            <Grid rules={rules} />
          </div>
        )}
      </Loaded>
      {emergency?.policy && !emergency.optOut && (
        <Notice action={<ButtonLink to="/emergencies">{t('emergency.rules')}</ButtonLink>}>
          {t('emergency.applies')}
        </Notice>
      )}
    </Page>
  );
}

function Choices({ rules }: { rules: readonly Rule[] }) {
  const { t } = useWords();
  const { isWhole } = usePowers();
  const grants = rules.filter(({ effect }) => effect === 'grant');
  // Joining a study first clears the way with a revoke, which is no choice of its own.
  const isPrelude = ({ study }: Rule) => study && grants.some((one) => one.study?.id === study.id);
  const limits = {
    private: rules.filter((rule) => rule.effect === 'block' && !isPause(rule)),
    stopped: rules.filter((rule) => rule.effect === 'revoke' && !isPrelude(rule)),
  };
  return (
    <div className="stack loose">
      <Section title={t('overview.shared')} lead={isWhole ? undefined : t('overview.partial')}>
        {grants.length > 0 ? (
          <RuleList shown={grants} inForce={rules} />
        ) : (
          <Empty
            icon={LockKeyhole}
            title={t(isWhole ? 'overview.nothing' : 'overview.nothingShown')}
            text={isWhole ? t('overview.nothingText') : undefined}
          />
        )}
      </Section>
      {(['private', 'stopped'] as const).map(
        (kind) =>
          limits[kind].length > 0 && (
            <Section key={kind} title={t(`overview.${kind}`)}>
              <RuleList shown={limits[kind]} inForce={rules} />
            </Section>
          ),
      )}
      <Fold summary={t('overview.earlier')}>
        <History />
      </Fold>
    </div>
  );
}

function History() {
  const { t } = useWords();
  const { isWhole } = usePowers();
  const query = useList('listConsents', { query: { history: 'true' } });
  return (
    <Loaded query={query}>
      {(all) => {
        const past = all.filter(({ status }) => status !== 'active' && status !== 'scheduled');
        if (past.length > 0) return <RuleList shown={past} />;
        return <p className="none">{t(isWhole ? 'overview.noEarlier' : 'activity.none')}</p>;
      }}
    </Loaded>
  );
}
