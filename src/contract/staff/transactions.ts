// Enrolling processors, and shutting out those who leave.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import { transaction } from '../core/context.js';
import { madeWith, personName, secret } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { cancelInvitation, invite, revokeCredentials } from '../credentials/credentials.js';
import { adoptObligation, reviewLostRole } from '../obligations/holdings.js';
import { obligationLists, obligations } from '../obligations/tables.js';
import { assignDuty, checkInvited, endWhatTheyBegan, stopWebhook } from './administrators.js';
import { DUTIES } from './duties.js';
import { appoint, employ, processorById, sameAppointment } from './roles.js';
import { processors, staffByKey } from './tables.js';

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
    checkInvited(context, staff);
    const account = { kind: 'institution', id: context.me, staff } as const;
    cancelInvitation(context, account);
    const credentials = revokeCredentials(context, account, (one) => one.staff === staff);
    const webhook = endWhatTheyBegan(context, staff);
    context.record({ invitee: staff });
    return { credentials, webhook };
  },
});

export const setDuty = transaction({
  callers: ['institution'],
  input: z.strictObject({ staff: personName, duty: z.enum(DUTIES) }),
  run(context, { staff, duty }) {
    checkInvited(context, staff);
    assignDuty(context, staff, duty);
    context.record({ invitee: staff, answer: duty });
    return null;
  },
});

export const enrolProcessor = transaction({
  callers: ['institution'],
  input: z.strictObject({ name: personName, secret, madeWith }),
  run(context, input) {
    const id = employ(context, input.name);
    return { id, ...invite(context, { kind: 'processor', id }, input) };
  },
});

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
