import { lazy, useMemo } from 'react';
import { useAnswer } from '../api/queries.js';
import type { SignedIn } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { powersOf } from '../people/powers.js';
import { createVocabulary } from '../trees/vocabulary.js';
import { Announcer } from '../ui/announcer.js';
import { Loaded } from '../ui/states.js';
import { AccountContext } from './account.js';
import { IdleWarning } from './idle-warning.js';
import { OfficeWords } from './office-words.js';
import { useDelegation } from './use-delegation.js';
import { Waiting } from './waiting.js';

/** Nobody loads another role's code. */
const PORTALS = {
  patient: lazy(() => import('../patient/portal.js')),
  processor: lazy(() => import('../staff/portal.js')),
  institution: lazy(() => import('../institution/portal.js')),
};

/** Everything behind the sign-in. */
export default function Workplace({ signedIn }: { signedIn: SignedIn }) {
  const portal = <OwnPortal signedIn={signedIn} />;
  return signedIn.kind === 'institution' ? <OfficeWords>{portal}</OfficeWords> : portal;
}

function OwnPortal({ signedIn }: { signedIn: SignedIn }) {
  const words = useWords();
  const meQuery = useAnswer('whoAmI');
  const treesQuery = useAnswer('getHierarchies');
  const [me, trees] = [meQuery.data, treesQuery.data];
  const { query: delegationQuery, current, isKnown } = useDelegation();
  const readAt = delegationQuery.dataUpdatedAt;
  const account = useMemo(() => {
    if (!me || !trees || !isKnown) return undefined;
    const vocabulary = createVocabulary(words, trees, me.timeZone);
    return { me, vocabulary, powers: powersOf(vocabulary.trees.dataType, current, readAt) };
  }, [words, me, trees, isKnown, current, readAt]);
  if (!account) {
    const awaited = !me ? meQuery : !trees ? treesQuery : delegationQuery;
    return (
      <Waiting>
        <Loaded<unknown> query={awaited}>{() => null}</Loaded>
      </Waiting>
    );
  }
  const Portal = PORTALS[account.me.kind];
  return (
    <AccountContext value={account}>
      <Announcer>
        <Portal />
        <IdleWarning idleSeconds={signedIn.idleSeconds} />
      </Announcer>
    </AccountContext>
  );
}
