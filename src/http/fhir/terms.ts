// In which role, and why, a processor asks. Other standards' requests have no body to say so.
import type { Requester } from '../../consent/decision.js';
import { purposeMeant } from '../../consent/default-trees.js';
import type { Terms } from '../../contract/access/fhir-transactions.js';
import { credentials } from '../../contract/credentials/tables.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { processorById, rolesThatFit } from '../../contract/staff/roles.js';
import { invalid } from '../../errors.js';
import type { Call } from '../route.js';

function header({ request }: Call, name: string): string | undefined {
  const value = request.headers[name.toLowerCase()];
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** What is left out follows from a header, the token, or the one role of the caller's that fits. */
export function termsOf(call: Call, given: Partial<Terms> = {}): Terms {
  const { mirror } = call.node;
  const trees = hierarchiesOf(mirror);
  const { terms, scopes } = mirror.get(credentials, call.me.id, call.identity.credential) ?? {};
  const {
    role = header(call, 'Placet-Role') ?? terms?.role,
    institution = header(call, 'Placet-Institution') ?? terms?.institution,
    purpose = header(call, 'Placet-Purpose') ?? terms?.purpose,
  } = given;
  if (purpose === undefined) {
    throw invalid('Placet-Purpose', 'this header must say why you ask, unless your token does');
  }

  const [held, other] = rolesThatFit(processorById(mirror, call.me.id), { role, institution });
  if (other) throw invalid('Placet-Role', 'you hold several; give it, and Placet-Institution');
  // With both named, the contract refuses a role that is not held, and records that.
  const capacity =
    held ?? (role !== undefined && institution !== undefined && { role, institution });
  if (!capacity) throw invalid('Placet-Role', 'you hold no such role', 'role-not-held');
  const meant = {
    role: trees.role.leaf(capacity.role, 'Placet-Role').id,
    institution: trees.institution.leaf(capacity.institution, 'Placet-Institution').id,
    purpose: purposeMeant(trees.purpose, purpose, 'Placet-Purpose'),
  };
  const limits = scopes ? Object.entries(terms ?? {}) : [];
  const [name, only] =
    limits.find(([key, value]) => value && meant[key as keyof Terms] !== value) ?? [];
  if (name !== undefined)
    throw invalid(name, `this program is registered for "${only}"`, 'forbidden');
  return meant;
}

export const requesterOf = (call: Call): Requester => ({ processor: call.me.id, ...termsOf(call) });
