// Registering an institution's programs, and letting one in. It is revoked by shutting it out.
import { z } from 'zod';
import { purposeMeant } from '../../consent/default-trees.js';
import { nodeId } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import { transaction } from '../core/context.js';
import { identifier, madeWith, personName, secret } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { addCredential, lifetimeUnder, noteOnCredential } from '../credentials/credentials.js';
import { credentials } from '../credentials/tables.js';
import { appoint, employ } from '../staff/roles.js';
import { programLists, programs, usedAssertions } from './tables.js';

/** Within their five minutes. A program that keeps its tokens needs one. */
const MOST_ASSERTIONS = 200;

export const registerProgram = transaction({
  callers: ['institution'],
  input: z.strictObject({
    name: personName,
    role: nodeId,
    purpose: nodeId.optional().describe('The only one for which it may ask'),
    actors: z.array(identifier).max(16).optional().describe('What it calls itself in CDS Hooks'),
    scopes: z.array(z.string().max(100)).min(1).max(200),
    keys: z.array(z.record(z.string(), z.string().max(2_048))).optional(),
    keySetUrl: z.string().max(2_048).optional(),
    token: secret,
    madeWith,
  }),
  run(context, { name, role, purpose, scopes, token, madeWith, ...rest }) {
    const { state, me, now: registeredAt, account, hierarchies } = context;
    const id = employ(context, name);
    const terms = {
      role: appoint(context, id, role).role,
      institution: me,
      purpose: purpose && purposeMeant(hierarchies.purpose, purpose, 'purpose'),
    };
    const { expiresAt } = lifetimeUnder(context, madeWith);
    const given = { kind: 'token', hash: token.hash, name, terms, scopes, expiresAt } as const;
    const { id: credential } = addCredential(context, { kind: 'processor', id }, given);
    state.put(programs, id, '', {
      id,
      credential,
      ...rest,
      registeredAt,
      registeredBy: account.staff,
    });
    state.append(programLists, institutionParty(me), id);
    return { id, sealedToken: token.sealed };
  },
});

/** Records that its node has verified a program's secret or assertion, and gives it a token. */
export const admitProgram = transaction({
  callers: ['processor'],
  input: z.strictObject({
    assertion: z.strictObject({ hash: z.string().max(64), endsAt: z.number() }).optional(),
  }),
  run(context, { assertion }) {
    const { state, me, now } = context;
    const credential = state.get(credentials, me, state.get(programs, me)?.credential);
    if (!credential) throw new PlacetError('sign-in-failed', 'This program has been revoked');
    if (assertion) {
      const { hash, endsAt } = assertion;
      const used = Object.entries(state.get(usedAssertions, me) ?? {}).filter(
        ([, end]) => end > now,
      );
      if (endsAt <= now || used.some(([one]) => one === hash)) {
        throw new PlacetError('sign-in-failed', 'This assertion has been used, or has expired');
      }
      if (used.length >= MOST_ASSERTIONS) {
        throw new PlacetError(
          'rate-limited',
          'Too many tokens were asked for; use one until it ends',
        );
      }
      state.put(usedAssertions, me, '', Object.fromEntries([...used, [hash, endsAt]]));
    }
    context.record({ action: 'signIn', ...noteOnCredential(credential) });
    return null;
  },
});
