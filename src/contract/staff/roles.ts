// The roles that a processor holds, and what keeps one from asking.
import { z } from 'zod';
import type { Requester } from '../../consent/decision.js';
import { nodeId, type Hierarchy } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { institutionParty, type Rows } from '../core/table.js';
import { consortiumOf } from '../governance/consortium.js';
import { findStudy, isOffTeam, notOnTeam, studyClosed } from '../studies/studies.js';
import { processors, staff, type Appointment, type Processor } from './tables.js';

const CARE_STAFF = 'care-staff';

export function processorById(rows: Rows, id: string, field = 'processor'): Processor {
  const processor = rows.get(processors, id);
  if (!processor) throw invalid(field, 'no processor has this id', 'not-found');
  return processor;
}

export const sameAppointment = (a: Appointment, b: Appointment) =>
  a.role === b.role && a.institution === b.institution;

export const rolesThatFit = ({ roles }: Processor, { role, institution }: Partial<Appointment>) =>
  roles.filter((one) =>
    sameAppointment(one, { role: role ?? one.role, institution: institution ?? one.institution }),
  );

/** A role ends when the member that gave it, or the one that enrolled its holder, is removed. */
export function holdsRole(rows: Rows, who: Appointment & { processor: string }): boolean {
  const { roles, home } = processorById(rows, who.processor);
  const { members } = consortiumOf(rows);
  const stands = members.includes(home) && members.includes(who.institution);
  return stands && roles.some((held) => sameAppointment(held, who));
}

/** In a consortium whose own tree does not tell care staff from others, everyone counts as that. */
export const isCareStaff = (tree: Hierarchy, roles: readonly Appointment[]) =>
  !tree.find(CARE_STAFF) || roles.some(({ role }) => tree.contains(CARE_STAFF, role));

const roleNotHeld = ({ role, institution }: Appointment) =>
  new PlacetError('role-not-held', `role: you do not hold "${role}" at "${institution}"`);

/** Why someone may not ask in this capacity, whatever any patient says. */
export function barTo(rows: Rows, requester: Requester): PlacetError | undefined {
  if (!holdsRole(rows, requester)) return roleNotHeld(requester);
  const study = findStudy(rows, requester.purpose);
  if (isOffTeam(study, requester)) return notOnTeam();
  return study?.closedAt === undefined ? undefined : studyClosed();
}

export function employ(context: Context, name: string): string {
  const { state, me } = context;
  const id = context.newId();
  state.put(processors, id, '', { id, name, home: me, roles: [] });
  state.put(staff, institutionParty(me), id, id);
  context.record({ processor: id, action: 'enrolProcessor' });
  context.tell(id, { processor: id, action: 'enrolProcessor' });
  return id;
}

export const appointment = z.strictObject({ processor: opaqueId, role: nodeId });

export function appoint(context: Context, id: string, role: string) {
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
