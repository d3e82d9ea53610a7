import { lazy, useMemo } from 'react';
import { useAnswer } from '../api/queries.js';
import type { SignedIn } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { createVocabulary } from '../trees/vocabulary.js';
import { Announcer } from '../ui/announcer.js';
import { Loaded } from '../ui/states.js';
import { AccountContext } from './account.js';
import { IdleWarning } from './idle-warning.js';
import { Waiting } from './waiting.js';

/** Nobody loads another role's code. */
const PORTALS = {
  patient: lazy(() => import('../patient/portal.js')),
  processor: lazy(() => import('../staff/portal.js')),
  institution: lazy(() => import('../institution/portal.js')),
};

/** Everything behind the sign-in. */
export default function Workplace({ signedIn }: { signedIn: SignedIn }) {
  const words = useWords();
  const meQuery = useAnswer('whoAmI');
  const treesQuery = useAnswer('getHierarchies');
  const [me, trees] = [meQuery.data, treesQuery.data];
  const account = useMemo(
    () => me && trees && { me, vocabulary: createVocabulary(words, trees, me.timeZone) },
    [words, me, trees],
  );
  if (!account) {
    return (
      <Waiting>
        <Loaded<unknown> query={me ? treesQuery : meQuery}>{() => null}</Loaded>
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
