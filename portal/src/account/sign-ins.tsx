import { MonitorSmartphone } from 'lucide-react';
import { call } from '../api/call.js';
import { useAction, useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Item } from '../ui/item.js';
import { Badge, Failure } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { deviceOf } from './device.js';

export function SignIns() {
  const { t, moment } = useWords();
  const announce = useAnnounce();
  const signIns = useList('listSignIns');
  const end = useAction(
    (id: string) => call('endSignIn', { params: { id } }),
    () => announce(t('signIns.ended')),
  );
  return (
    <Section title={t('signIns.title')} lead={t('signIns.lead')}>
      <Failure error={end.error} />
      <Loaded query={signIns}>
        {(items) => (
          <ul className="items">
            {items.map(({ id, userAgent, staff, lastSeenAt, current }) => (
              <Item
                key={id}
                icon={MonitorSmartphone}
                title={deviceOf(userAgent) || t('signIns.unknown')}
                badge={current && <Badge tone="good">{t('signIns.current')}</Badge>}
                actions={
                  !current && (
                    <Button
                      isPending={end.isPending && end.variables === id}
                      onPress={() => end.mutate(id)}
                    >
                      {t('signIns.end')}
                    </Button>
                  )
                }
              >
                <p className="small muted">
                  {staff && `${staff} · `}
                  {t('credential.used', { moment: moment(lastSeenAt) })}
                </p>
              </Item>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}
