import { journals, type Entry } from '../../contract/core/audit.js';
import { isPatient } from '../../contract/core/table.js';
import { recordsOf } from '../../contract/patients/merged-records.js';
import { patients } from '../../contract/patients/tables.js';
import { inPages, type Mirror } from './mirror.js';

/**
 * The parties whose audit entries are this one's: a merged patient has those of all her records.
 */
export function authorsOf(mirror: Mirror, party: string): string[] {
  const patient = isPatient(party) ? mirror.get(patients, party) : undefined;
  return patient ? recordsOf(patient) : [party];
}

/** A party's whole audit trail by time, each entry with a position from which to go on. */
export function* trailOf(mirror: Mirror, party: string, after = '', reverse = false) {
  const positions = after.split(' ');
  const strands = authorsOf(mirror, party).map((author, index) => {
    const slot = positions[index] ?? '';
    const rest = mirror.scan(journals, author, slot, { reverse });
    return { slot, rest, head: rest.next().value as [string, Entry] | undefined };
  });
  const rank = ({ head }: (typeof strands)[number]) =>
    head ? head[1].time * (reverse ? -1 : 1) : Infinity;
  try {
    for (;;) {
      const first = strands.reduce((a, b) => (rank(b) < rank(a) ? b : a));
      if (!first.head) return;
      const [slot, entry] = first.head;
      first.slot = slot;
      yield [strands.map((strand) => strand.slot).join(' '), entry] as [string, Entry];
      first.head = first.rest.next().value as typeof first.head;
    }
  } finally {
    for (const { rest } of strands) rest.return?.();
  }
}

/** No snapshot is held between pages, so the caller may take its time. */
export const trailPages = (mirror: Mirror, party: string, size: number, reverse = false) =>
  inPages((after) => trailOf(mirror, party, after, reverse), size);
