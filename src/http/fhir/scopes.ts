// What a program's scopes leave of a request. Anyone else has none, and so no such limit.
import { PlacetError } from '../../errors.js';
import { typesInScope, type Permission } from '../../fhir/search/scopes.js';
import type { Call } from '../route.js';

/** Undefined for every type. */
export const typesFor = ({ identity }: Call, ...needed: Permission[]) =>
  typesInScope(identity.scopes, ...needed);

export function checkScope(call: Call, type: string, ...needed: Permission[]): void {
  if (typesFor(call, ...needed)?.includes(type) ?? true) return;
  throw new PlacetError('forbidden', `This takes the scope system/${type}.${needed.join('')}`);
}
