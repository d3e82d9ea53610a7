// Named administrators, and shutting out those who have left.
import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { personName } from '../../contract/core/inputs.js';
import { invitedStaffOf, standingOf, STANDINGS } from '../../contract/credentials/credentials.js';
import { credentials } from '../../contract/credentials/tables.js';
import { DUTIES, dutyOf } from '../../contract/staff/duties.js';
import { listOf } from '../paging.js';
import { OFFICER, byId, route } from '../route.js';

const endedView = z.object({
  credentials: z.number().int().describe('How many tokens and other ways to sign in were revoked'),
  webhook: z.boolean().describe('Whether a webhook was stopped'),
});

export const shutOutProcessor = route({
  method: 'DELETE',
  path: '/processors/:id',
  summary: 'Shut out a processor whom you enrolled',
  description:
    'Their roles, sign-ins, tokens, invitation and webhook end, and what they must delete shows ' +
    'at your `/obligations`. A new invitation lets them in again, without roles.',
  callers: ['institution'],
  params: byId,
  answer: endedView,
  handle: ({ submit }, { params }) => submit('shutOutProcessor', params),
});

export const listAdministrators = route({
  method: 'GET',
  path: '/administrators',
  summary: 'The members of your staff who can act as your institution, or are invited to',
  callers: ['institution'],
  duties: OFFICER,
  answer: listOf(
    z.object({
      id: z.string().describe('Their name'),
      standing: z.enum(STANDINGS),
      duty: z.enum(DUTIES),
    }),
  ),
  handle({ node: { mirror }, me }) {
    const party = partyOf(me);
    const held = mirror.list(credentials, party).map(({ staff }) => staff);
    const names = [...held, ...invitedStaffOf(mirror, party)].filter((name) => name !== undefined);
    const items = [...new Set(names)].sort().map((name) => {
      const duty = dutyOf(mirror, { id: me.id, staff: name });
      return { id: name, standing: standingOf(mirror, party, mirror.now(), name), duty };
    });
    return { items: items.filter(({ standing }) => standing !== 'none') };
  },
});

export const setDuty = route({
  method: 'POST',
  path: '/administrators/:id/duty',
  summary: 'Make an administrator a clerk, a privacy officer or a full administrator',
  description: 'One who is no longer a full one loses their open invitations and their webhook.',
  callers: ['institution'],
  params: z.object({ id: personName }),
  body: z.strictObject({ duty: z.enum(DUTIES) }),
  answer: z.object({ id: z.string(), duty: z.enum(DUTIES) }),
  async handle({ submit }, { params: { id }, body: { duty } }) {
    await submit('setDuty', { staff: id, duty });
    return { id, duty };
  },
});

export const shutOutAdministrator = route({
  method: 'DELETE',
  path: '/administrators/:id',
  summary: 'Shut out a member of your staff who acts as your institution',
  description:
    'Their sign-ins and tokens end, and so do the open invitations to them and from them, and ' +
    'the webhook if they set it.',
  callers: ['institution'],
  params: z.object({ id: personName }),
  answer: endedView,
  handle: ({ submit }, { params }) => submit('shutOutAdministrator', { staff: params.id }),
});
