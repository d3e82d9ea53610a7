// SMART's `system/` scopes. They only ever narrow what consent allows.
import { R4_TYPES } from '../resources/resource-types.js';

/** To read by id, and to search. */
export type Permission = 'r' | 's';

const SCOPE = /^system\/(\*|[A-Za-z]+)\.(read|\*|c?r?u?d?s?)$/;

/** Undefined for one that gives nothing here, such as a scope with a query, or for writing. */
function read(scope: string) {
  const [, type = '', given = ''] = SCOPE.exec(scope) ?? [];
  const permissions = ['read', '*'].includes(given) ? 'rs' : given.replace(/[cud]/g, '');
  const isKnown = type === '*' || R4_TYPES.has(type);
  return isKnown && permissions !== '' ? { type, permissions, isV1: given === 'read' } : undefined;
}

export const isScope = (scope: string) => read(scope) !== undefined;

/** What both lists allow, in the spelling of the first. */
export function scopesWithin(asked: readonly string[], registered: readonly string[]): string[] {
  const limits = registered.flatMap((scope) => read(scope) ?? []);
  const granted = asked
    .flatMap((scope) => read(scope) ?? [])
    .flatMap((one) =>
      limits.flatMap((limit) => {
        const type = one.type === '*' ? limit.type : one.type;
        const both = (['r', 's'] as const)
          .filter((each) => one.permissions.includes(each) && limit.permissions.includes(each))
          .join('');
        if (both === '' || ![type, '*'].includes(limit.type)) return [];
        return `system/${type}.${one.isV1 && both === 'rs' ? 'read' : both}`;
      }),
    );
  return [...new Set(granted)];
}

/** The types for which the scopes give all these permissions. Undefined for every type. */
export function typesInScope(scopes: readonly string[] | undefined, ...needed: Permission[]) {
  const all = scopes?.flatMap((scope) => read(scope) ?? []);
  const allows = (type: string) =>
    needed.every((permission) =>
      all?.some((one) => [type, '*'].includes(one.type) && one.permissions.includes(permission)),
    );
  if (!all || allows('*')) return undefined;
  return [...new Set(all.map(({ type }) => type))].filter(allows);
}
