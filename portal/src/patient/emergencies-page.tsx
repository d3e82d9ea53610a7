import { ShieldCheck } from 'lucide-react';
import { call } from '../api/call.js';
import { useAnswer, useList } from '../api/queries.js';
import { EmergencyRow, PolicyText } from '../emergencies/emergency-row.js';
import { useWords } from '../i18n/language.js';
import { usePowers } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { ItemList } from '../ui/item-list.js';
import { Notice } from '../ui/notice.js';
import { Page, Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { signatureFor } from './change.js';

async function choose(optOut: boolean) {
  const body = { optOut };
  const signature = optOut ? undefined : await signatureFor('setEmergencyChoice', body);
  return call('setEmergencyChoice', { body, signature });
}

export default function EmergenciesPage() {
  const { t } = useWords();
  const { mayRead, decides } = usePowers();
  return (
    <Page narrow title={t('emergencies.title')} lead={t('emergencies.lead')}>
      <Loaded query={useAnswer('getEmergencyPolicy')}>
        {({ policy, optOut = false }) => {
          const next = optOut ? 'optIn' : 'optOut';
          return (
            <Section card title={t('emergency.rules')}>
              <PolicyText policy={policy} />
              {optOut ? (
                <Notice tone="warn">{t('emergency.optedOut')}</Notice>
              ) : (
                policy && <p>{t('emergency.blocksHold')}</p>
              )}
              {decides() && (
                <div className="row">
                  <Confirmed
                    label={t(`emergency.${next}`)}
                    title={t(`emergency.${next}`)}
                    text={t(`emergency.${next}Text`)}
                    run={() => choose(!optOut)}
                    done={t('share.saved')}
                  />
                </div>
              )}
            </Section>
          );
        }}
      </Loaded>
      {mayRead && <Past />}
    </Page>
  );
}

function Past() {
  const { t } = useWords();
  const { isWhole } = usePowers();
  return (
    <Section title={t('emergencies.past')}>
      <ItemList
        query={useList('listEmergencies')}
        empty={
          <Empty icon={ShieldCheck} title={t(isWhole ? 'emergencies.none' : 'activity.none')} />
        }
      >
        {(one) => (
          <EmergencyRow
            key={one.id}
            emergency={one}
            detail={one.optedOut && t('emergency.gotNothing')}
          />
        )}
      </ItemList>
    </Section>
  );
}
