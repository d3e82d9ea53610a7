import { RefreshCw } from 'lucide-react';
import { call } from '../api/call.js';
import { useAction, useAnswer } from '../api/queries.js';
import { useVocabulary } from '../shell/account.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Facts } from '../ui/facts.js';
import { Failure } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';

export function Keys() {
  const { t, label, list, number } = useVocabulary();
  const announce = useAnnounce();
  const trust = useAnswer('getTrust');
  const rotate = useAction(
    () => call('rotateKeys'),
    () => announce(t('keys.rotated')),
  );
  const names = (nodes: readonly { member: string }[]) =>
    list(
      nodes.map(({ member }) => (member === 'any' ? t('keys.own') : label('institution', member))),
    ) || t('keys.nobody');
  const action = (
    <Button icon={RefreshCw} isPending={rotate.isPending} onPress={() => rotate.mutate()}>
      {t('keys.rotate')}
    </Button>
  );
  return (
    <Section card title={t('keys.title')} actions={action}>
      <Failure error={rotate.error} />
      <Loaded query={trust}>
        {({ epoch, softwareAllowed, pinned, attested, recoveryKey }) => (
          <Facts
            facts={[
              [t('keys.epoch'), number(epoch)],
              [t('ledger.software'), softwareAllowed ? names(pinned) : t('keys.forbidden')],
              [t('ledger.hardware'), names(attested)],
              [t('keys.recovery'), t(recoveryKey === undefined ? 'no' : 'yes')],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
