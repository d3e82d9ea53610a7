// In which role, and why, a processor asks. Other standards' requests have no body to say so.
import type { Requester } from '../../consent/decision.js';
import { PURPOSE_OF_USE } from '../../consent/default-trees.js';
import type { Terms } from '../../contract/access/fhir-transactions.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { processorById } from '../../contract/staff/roles.js';
import { invalid } from '../../errors.js';
import type { Call } from '../route.js';

function header({ request }: Call, name: string): string | undefined {
  const value = request.headers[name.toLowerCase()];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** What is left out follows from the roles that the caller holds, if only one fits. */
export function termsOf(call: Call, given: Partial<Terms> = {}): Terms {
  const { mirror } = call.node;
  const trees = hierarchiesOf(mirror);
  const { role = header(call, 'Placet-Role'), institution = header(call, 'Placet-Institution') } =
    given;
  const stated = given.purpose ?? header(call, 'Placet-Purpose');
  if (stated === undefined) throw invalid('Placet-Purpose', 'this header must say why you ask');
  const purpose = trees.purpose.findByCode({ system: PURPOSE_OF_USE, code: stated })?.id ?? stated;

  const [held, other] = processorById(mirror, call.me.id).roles.filter(
    (one) =>
      one.role === (role ?? one.role) && one.institution === (institution ?? one.institution),
  );
  if (other) throw invalid('Placet-Role', 'you hold several; give it, and Placet-Institution');
  // With both named, the contract refuses a role that is not held, and records that.
  const capacity =
    held ?? (role !== undefined && institution !== undefined && { role, institution });
  if (!capacity) throw invalid('Placet-Role', 'you hold no such role', 'role-not-held');
  return {
    role: trees.role.leaf(capacity.role, 'Placet-Role').id,
    institution: trees.institution.leaf(capacity.institution, 'Placet-Institution').id,
    purpose: trees.purpose.leaf(purpose, 'Placet-Purpose').id,
  };
}

export const requesterOf = (call: Call): Requester => ({ processor: call.me.id, ...termsOf(call) });
