import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import type { Account } from '../caller.js';
import { invite } from '../credentials.js';
import { reviewLostRole } from '../holdings.js';
import { erasedAt, identifier, madeWith, personName, secret } from '../inputs.js';
import { findSubject, processorById, register, sameAppointment } from '../people.js';
import { homeOf } from '../consortium.js';
import { institutionParty } from '../table.js';
import { processors, staff, staffByKey } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

const identifiers = z.array(identifier).min(1).max(64);
const appointment = z.strictObject({ processor: opaqueId, role: nodeId });

export const assignRole = transaction({
  callers: ['institution'],
  input: appointment,
  run: (context, { processor, role }) => appoint(context, processor, role),
});

function appoint(context: Context, id: string, role: string) {
  const { state, me } = context;
  const assigned = { role: context.hierarchies.role.leaf(role).id, institution: me };
  const processor = processorById(state, id);
  if (processor.isShutOut) {
    throw invalid(
      'processor',
      'has been shut out; their institution must invite them again',
      'conflict',
    );
  }
  const others = processor.roles.filter((held) => !sameAppointment(held, assigned));
  state.put(processors, id, '', { ...processor, roles: [...others, assigned] });
  state.put(staff, institutionParty(me), id, id);
  const note = { processor: id, ...assigned };
  context.record({ ...note, action: 'assignRole' });
  context.tell(id, { ...note, action: 'assignRole' });
  return note;
}

export const revokeRole = transaction({
  callers: ['institution'],
  input: appointment,
  run(context, { processor: id, role }) {
    const { state, me } = context;
    const note = { processor: id, role, institution: me };
    const processor = processorById(state, id);
    const roles = processor.roles.filter((held) => !sameAppointment(held, note));
    if (roles.length === processor.roles.length) {
      throw invalid('role', 'the processor does not hold it at your institution', 'not-found');
    }
    state.put(processors, id, '', { ...processor, roles });
    context.record(note);
    context.tell(id, note);
    reviewLostRole(context, note);
    return note;
  },
});

export const enrolPatient = transaction({
  callers: ['institution'],
  input: z.strictObject({ identifiers, name: personName, secret, madeWith, erasedAt }),
  run(context, input) {
    const { id, publicId } = register(context, input, input.identifiers);
    return { id: publicId, ...invite(context, { kind: 'patient', id }, input) };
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

export const issueInvitation = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: identifier.optional(),
    processor: opaqueId.optional(),
    staff: personName.optional().describe('The name of someone who is to act as the institution'),
    secret,
    madeWith,
  }),
  run(context, { patient, processor, staff, ...given }) {
    if ([patient, processor, staff].filter((one) => one !== undefined).length !== 1) {
      throw invalid('patient', 'give either a patient, a processor or a member of staff');
    }
    if (staff !== undefined) {
      context.record({ invitee: staff });
      return invite(context, { kind: 'institution', id: context.me, staff }, given);
    }
    const subject = patient && findSubject(context.state, patient);
    const account: Account = patient
      ? { kind: 'patient', id: subject?.patient ?? '' }
      : { kind: 'processor', id: processor ?? '' };
    // Another institution's person looks like nobody.
    if (homeOf(context.state, account) !== context.me) {
      throw invalid(account.kind, 'is not enrolled at your institution', 'not-found');
    }
    if (processor !== undefined) {
      const { isShutOut, ...admitted } = processorById(context.state, processor);
      if (isShutOut) context.state.put(processors, processor, '', admitted);
    }
    context.record({ subject, processor });
    context.tell(account.id, { processor });
    return invite(context, account, given);
  },
});
