// How values read in a table.
import type { AnswerOf, ItemOf } from '../../client/index.js';

/** In UTC, to the second; midnight as its day alone. */
export const time = (iso: string | undefined) =>
  iso?.replace(/T00:00:00\.000Z$/, '').replace(/T(.{8}).*$/, ' $1Z');

/** As the options take it. */
export const identifier = (id: { system: string; value: string } | undefined) =>
  id && `${id.system}|${id.value}`;

export const appointment = ({ role, institution }: { role?: string; institution?: string }) =>
  [role, institution].filter((part) => part !== undefined).join(' at ');

interface Subject {
  readonly id?: string;
  readonly identifier?: Parameters<typeof identifier>[0];
  readonly erased?: true;
}

export const subject = (patient: Subject | undefined) =>
  patient?.erased ? '(erased)' : (identifier(patient?.identifier) ?? patient?.id);

export function numberingLines({ aliases, shared }: AnswerOf<'getNumbering'>): string[] {
  const lines = [
    ...aliases.map((names) => `one system: ${names.join('|')}`),
    ...shared.map((name) => `shared by people: ${name}`),
  ];
  return lines.length > 0 ? lines : ['no aliases of its own, and no shared systems'];
}

export function deletionState({ state, overdue, kept }: ItemOf<'listStaffDeletions'>): string {
  if (overdue) return 'overdue';
  return kept && state === 'open' ? `kept: ${kept.ground}` : state;
}
