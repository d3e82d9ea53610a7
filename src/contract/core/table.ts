import { hash } from 'node:crypto';

/**
 * A party is whatever has a version and a marker: a patient, a processor, an institution, or one
 * of the two that stand for shared state. Its id tells which.
 */
export const PATIENT_PREFIX = 'pat_';
export const isPatient = (party: string) => party.startsWith(PATIENT_PREFIX);
export const institutionParty = (institution: string) => `institution:${institution}`;
/** One party guards all identifiers. A marker for each would confirm a guess after an erasure. */
export const REGISTRY = 'registry';
export const GOVERNANCE = 'governance';

/**
 * - `single`: one row in a group
 * - `keyed`: rows by a key, in the order of its hash, which says nothing
 * - `ordered`: rows in the order of their keys, which are stored in clear
 */
type Layout = 'single' | 'keyed' | 'ordered';

/** A kind of row. Rows lie in groups, and a group can be read in order. */
export class Table<Row> {
  /** Carries the row type; never set. */
  declare readonly row: Row;

  private constructor(
    readonly name: string,
    readonly layout: Layout,
    readonly owned: boolean,
  ) {}

  /** Each group is a party's id. Touching a row claims that party's marker. */
  static ofParty<Row>(name: string, layout: Layout) {
    return new Table<Row>(name, layout, true);
  }

  /** Groups are found by something else. Rows claim nothing, so they only ever point the way. */
  static lookup<Row>(name: string, layout: Layout) {
    return new Table<Row>(name, layout, false);
  }

  /** Where the row with this key lies in its group. */
  slot(group: string, key: string): string {
    return this.layout === 'keyed' ? hash('sha256', `${group}\0${key}`).slice(0, 32) : key;
  }
}

/** One change to one row; `null` removes it. This is all that the ledger stores of a command. */
export type Write = readonly [table: string, group: string, slot: string, row: unknown];

/** State as the contract and the views read it. Rows are shared: never change one. */
export abstract class Rows {
  abstract at(table: Table<unknown>, group: string, slot: string): unknown;

  /** The rows of a group with their slots, in order, beginning past the slot `after`. */
  abstract scan<Row>(table: Table<Row>, group: string, after?: string): Iterable<[string, Row]>;

  get<Row>(table: Table<Row>, group: string, key = ''): Row | undefined {
    return this.at(table, group, table.slot(group, key)) as Row | undefined;
  }

  list<Row>(table: Table<Row>, group: string, limit = Infinity): Row[] {
    const rows: Row[] = [];
    for (const [, row] of this.scan(table, group)) {
      if (rows.push(row) >= limit) break;
    }
    return rows;
  }
}

/** Joins values into one group or key, such that no two lists give the same text. */
export const compound = (...parts: readonly string[]) => JSON.stringify(parts);

/** A number as a key of an ordered table. */
export const sortable = (value: number) => value.toString(16).padStart(14, '0');
