// Enrolling processors, and shutting out those who leave.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { madeWith, personName, secret } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { cancelInvitation, invite, revokeCredentials } from '../credentials/credentials.js';
import { lastInvitations, staffShutOuts } from '../credentials/tables.js';
import { outboxes, storeOutbox } from '../notices/outbox.js';
import { adoptObligation, reviewLostRole } from '../obligations/holdings.js';
import { obligationLists, obligations } from '../obligations/tables.js';
import { appoint, processorById, sameAppointment } from './roles.js';
import { processors, staff, staffByKey } from './tables.js';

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

export const enrolProcessor = transaction({
  callers: ['institution'],
  input: z.strictObject({ name: personName, secret, madeWith }),
  run(context, input) {
    const id = employ(context, input.name);
    return { id, ...invite(context, { kind: 'processor', id }, input) };
  },
});

function employ(context: Context, name: string): string {
  const { state, me } = context;
  const id = context.newId();
  state.put(processors, id, '', { id, name, home: me, roles: [] });
  state.put(staff, institutionParty(me), id, id);
  context.record({ processor: id, action: 'enrolProcessor' });
  context.tell(id, { processor: id, action: 'enrolProcessor' });
  return id;
}

/**
 * Finds or enrols someone from the institution's list of staff, and gives the roles that they lack.
 */
export const importProcessor = transaction({
  callers: ['institution'],
  input: z.strictObject({ key: z.string().max(600), name: personName, roles: z.array(nodeId) }),
  run(context, { key, name, roles }) {
    const { state, me } = context;
    const known = state.get(staffByKey, institutionParty(me), key);
    const processor = processorById(state, known ?? employ(context, name));
    // A number that was given to someone else would give its last holder their roles.
    if (processor.name.toLowerCase() !== name.toLowerCase()) {
      throw invalid('name', `this number is that of "${processor.name}"`, 'conflict');
    }
    // A list that still has a leaver on it must not bring them back.
    if (processor.isShutOut) return 'shutOut';
    if (!known) state.put(staffByKey, institutionParty(me), key, processor.id);
    const added = [...new Set(roles)].filter(
      (role) => !processor.roles.some((held) => sameAppointment(held, { role, institution: me })),
    );
    for (const role of added) appoint(context, processor.id, role);
    return { id: processor.id, changed: !known || added.length > 0 };
  },
});
