// Shutting someone out, in one step.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import { cancelInvitation, revokeCredentials, staffShutOuts } from '../credentials.js';
import { adoptObligation, reviewLostRole } from '../holdings.js';
import { personName } from '../inputs.js';
import { outboxes, storeOutbox } from '../outbox.js';
import { institutionParty } from '../table.js';
import { lastInvitations, obligationLists, obligations, processors } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

/** They lose their roles everywhere, and their institution answers for what they must delete. */
export const shutOutProcessor = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const { state, me } = context;
    const processor = state.get(processors, id);
    if (processor?.home !== me) {
      throw invalid('id', 'is not a processor whom you enrolled', 'not-found');
    }
    const account = { kind: 'processor', id } as const;
    state.put(processors, id, '', { ...processor, roles: [], isShutOut: true });
    cancelInvitation(context, account);
    const credentials = revokeCredentials(context, account, () => true);
    const webhook = stopWebhook(context, id);
    for (const listed of state.list(obligationLists, id)) {
      const isOpen = state.get(obligations, id, listed.id)?.confirmedAt === undefined;
      if (isOpen) adoptObligation(context, me, id, listed.id);
    }

    const concerned = new Set([me, ...processor.roles.map(({ institution }) => institution)]);
    for (const party of [id, ...[...concerned].map(institutionParty)]) {
      context.tell(party, { processor: id });
    }
    for (const held of processor.roles) reviewLostRole(context, { processor: id, ...held });
    return { credentials, webhook };
  },
});

/** The invitations that they have issued end too, since they have seen each secret. */
export const shutOutAdministrator = transaction({
  callers: ['institution'],
  input: z.strictObject({ staff: personName }),
  run(context, { staff }) {
    const { state, me } = context;
    const party = institutionParty(me);
    if (state.get(lastInvitations, party, staff) === undefined) {
      throw invalid('staff', 'you have invited nobody by this name', 'not-found');
    }
    const account = { kind: 'institution', id: me, staff } as const;
    state.put(staffShutOuts, party, staff, (state.get(staffShutOuts, party, staff) ?? 0) + 1);
    cancelInvitation(context, account);
    const credentials = revokeCredentials(context, account, (one) => one.staff === staff);
    const { setBy = staff } = state.get(outboxes, party) ?? {};
    const webhook = setBy === staff && stopWebhook(context, party);
    context.record({ invitee: staff });
    return { credentials, webhook };
  },
});

/** Whether there was one. */
function stopWebhook(context: Context, party: string): boolean {
  const wasSet = context.state.get(outboxes, party) !== undefined;
  storeOutbox(context, party, undefined);
  return wasSet;
}
