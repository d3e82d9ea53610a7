// Which audit entries are reads, and how many each institution has had. A mirror works this out by
// itself: on the ledger, every read would contend for the markers of its records' holders.
import { journals, type Entry } from '../../contract/core/audit.js';
import { isPatient, Table, type Rows, type Write } from '../../contract/core/table.js';
import { calendarOf } from '../../contract/governance/consortium.js';

const RELEASES = ['fetchAsset', 'downloadAssets', 'searchResources', 'releaseGuarded'];
const LOOKS = ['viewPatient', 'viewSignedForm', 'printForPatient'];

/** For an entry in the reader's own trail: the institution for which they read, and each holder. */
export function answeringFor(entry: Entry, party: string): string[] {
  const { action, outcome, actor, institution, held = [] } = entry;
  if (outcome !== 'allowed' || isPatient(party)) return [];
  if (LOOKS.includes(action)) return actor ? [actor.id] : [];
  if (!RELEASES.includes(action) || institution === undefined) return [];
  return [...new Set([institution, ...held.map(([holder]) => holder)])];
}

export interface ReadCount {
  /** Of patients' records, by the institution's own staff. */
  readonly byStaff: number;
  /** Of the records that it holds, by anyone else. */
  readonly byOthers: number;
}
/** By institution and month. Only mirrors have these. */
export const readCounts = Table.lookup<ReadCount>('readCount', 'keyed');

export const NO_READS: ReadCount = { byStaff: 0, byOthers: 0 };

/** Adds up reads, and gives the counters that they change. */
export class ReadCounter {
  readonly #counts = new Map<string, Write>();

  /** @param isAnew whether it is given all reads, so that what was counted before does not matter */
  constructor(
    private readonly rows: Rows,
    private readonly isAnew = false,
  ) {}

  add(writes: readonly Write[]): this {
    for (const [table, party, , row] of writes) {
      const entry = row as Entry;
      if (table !== journals.name || !RELEASES.includes(entry.action)) continue;
      for (const institution of answeringFor(entry, party)) {
        this.#count(
          institution,
          entry.time,
          institution === entry.institution ? 'byStaff' : 'byOthers',
        );
      }
    }
    return this;
  }

  get writes(): Write[] {
    return [...this.#counts.values()];
  }

  #count(institution: string, time: number, whose: keyof ReadCount): void {
    const month = calendarOf(this.rows).monthOf(time);
    const slot = readCounts.slot(institution, month);
    const stored = this.isAnew ? undefined : this.rows.get(readCounts, institution, month);
    const before = (this.#counts.get(slot)?.[3] as ReadCount | undefined) ?? stored ?? NO_READS;
    this.#counts.set(slot, [
      readCounts.name,
      institution,
      slot,
      { ...before, [whose]: before[whose] + 1 },
    ]);
  }
}
