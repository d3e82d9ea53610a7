import { consortia } from '../governance/tables.js';
import { isPatient, Rows, sortable, type Table, type Write } from './table.js';
import { versions } from './tables.js';

/** What a batch did. */
export interface Effects {
  /** Of the key that seals it: the one in force when it began. */
  readonly epoch: number;
  /** The version that each party touched has afterwards. Each gives one marker. */
  readonly claims: ReadonlyMap<string, number>;
  readonly shared: readonly Write[];
  readonly byPatient: ReadonlyMap<string, readonly Write[]>;
  /** Patients who need a key, and patients whose key must be destroyed. */
  readonly enrolled: readonly string[];
  readonly erased: readonly string[];
  /** What names someone who is erased. It goes into no segment: nodes keep a hash of each. */
  readonly traces: readonly string[];
}

interface Change {
  readonly write: Write;
  readonly patient: string | undefined;
}

/** The state while a batch runs: committed rows, under the changes of its commands so far. */
export class Draft extends Rows {
  readonly #changes = new Map<Table<unknown>, Map<string, Map<string, Change>>>();
  readonly #claims = new Map<string, number>();
  readonly #erased = new Set<string>();
  readonly #traces: string[] = [];
  #undo: (() => void)[] = [];
  #appended = 0;
  #touched = new Set<string>();

  constructor(private readonly committed: Rows) {
    super();
  }

  /** Runs one command. If it throws, nothing that it wrote is kept. */
  attempt<T>(command: () => T): T {
    this.#undo = [];
    try {
      return command();
    } catch (error) {
      for (const undo of this.#undo.reverse()) undo();
      throw error;
    }
  }

  /** Starts a new list of the parties that are claimed from here on, and returns it. */
  track(): ReadonlySet<string> {
    return (this.#touched = new Set());
  }

  /** The patient whom the current command concerns, if there is exactly one. */
  get solePatient(): string | undefined {
    const [first, second] = [...this.#touched].filter(isPatient);
    return second === undefined ? first : undefined;
  }

  /** Makes the batch depend on this party's state being current. Returns its next version. */
  claim(party: string): number {
    this.#touched.add(party);
    let version = this.#claims.get(party);
    if (version === undefined) {
      version = (this.#versionOf(party) ?? 0) + 1;
      this.#claims.set(party, version);
      if (version === 1) this.#undo.push(() => this.#claims.delete(party));
    }
    return version;
  }

  /** @param patient whose key seals a row of a lookup table, so that it goes when she is erased */
  put<Row>(table: Table<Row>, group: string, key: string, row: Row, patient?: string): void {
    this.#change(table, group, table.slot(group, key), row, patient);
  }

  remove(table: Table<unknown>, group: string, key: string, patient?: string): void {
    this.#change(table, group, table.slot(group, key), null, patient);
  }

  /**
   * Adds a row after all others of the party, and returns its key. With a `prefix`, it sorts by
   * that.
   */
  append<Row>(table: Table<Row>, party: string, row: Row, prefix = ''): string {
    // The party's own version, not the block's number, which would link its blocks on disk.
    const key = prefix + sortable(this.claim(party)) + sortable(this.#appended++).slice(-6);
    this.put(table, party, key, row);
    return key;
  }

  erase(patient: string): void {
    this.claim(patient);
    this.#erased.add(patient);
    this.#undo.push(() => this.#erased.delete(patient));
  }

  leaveTraces(traces: readonly string[]): void {
    const { length } = this.#traces;
    this.#traces.push(...traces);
    this.#undo.push(() => this.#traces.splice(length));
  }

  override *scan<Row>(table: Table<Row>, group: string, after = ''): Generator<[string, Row]> {
    if (!this.#enter(table, group)) return;
    const changed = this.#changes.get(table)?.get(group);
    if (!changed) {
      yield* this.committed.scan(table, group, after);
      return;
    }
    const changes = new Map(changed);
    const pending = [...changes.keys()].filter((slot) => slot > after).sort();
    let next = 0;
    function* changedUpTo(last?: string): Generator<[string, Row]> {
      for (let slot; (slot = pending[next]) !== undefined && slot <= (last ?? slot); next++) {
        const row = changes.get(slot)?.write[3];
        if (row !== null) yield [slot, row as Row];
      }
    }
    for (const entry of this.committed.scan(table, group, after)) {
      yield* changedUpTo(entry[0]);
      if (!changes.has(entry[0])) yield entry;
    }
    yield* changedUpTo();
  }

  override at(table: Table<unknown>, group: string, slot: string): unknown {
    if (!this.#enter(table, group)) return undefined;
    const change = this.#changes.get(table)?.get(group)?.get(slot);
    return change ? (change.write[3] ?? undefined) : this.committed.at(table, group, slot);
  }

  /** Undefined if nothing was written, in which case there is nothing to commit. */
  finish(): Effects | undefined {
    const changes = [...this.#changes.values()]
      .flatMap((groups) => [...groups.values()])
      .flatMap((group) => [...group.values()]);
    if (changes.length === 0 && this.#erased.size === 0) return undefined;
    for (const [party, version] of this.#claims) {
      const patient = isPatient(party) ? party : undefined;
      changes.push({ write: [versions.name, party, '', version], patient });
    }
    const shared: Write[] = [];
    const byPatient = new Map<string, Write[]>();
    for (const { write, patient } of changes) {
      if (patient === undefined) shared.push(write);
      else if (byPatient.has(patient)) byPatient.get(patient)?.push(write);
      else if (!this.#erased.has(patient)) byPatient.set(patient, [write]);
    }
    const enrolled = [...byPatient.keys()].filter((patient) => this.#claims.get(patient) === 1);
    const epoch = this.committed.get(consortia, '')?.epoch ?? 0;
    const [erased, traces] = [[...this.#erased], [...new Set(this.#traces)]];
    return { epoch, claims: this.#claims, shared, byPatient, enrolled, erased, traces };
  }

  #versionOf(party: string) {
    return this.committed.get(versions, party);
  }

  /** Claims the party whose rows are about to be read. False if there is no such party. */
  #enter(table: Table<unknown>, group: string): boolean {
    if (!table.owned) return true;
    if (this.#erased.has(group)) return false;
    if (!this.#claims.has(group) && this.#versionOf(group) === undefined) return false;
    this.claim(group);
    return true;
  }

  #change(table: Table<unknown>, group: string, slot: string, row: unknown, owner?: string): void {
    const patient = table.owned && isPatient(group) ? group : owner;
    const party = table.owned ? group : patient;
    if (party !== undefined) this.claim(party);

    const changes = inner(inner(this.#changes, table), group);
    const before = changes.get(slot);
    changes.set(slot, { write: [table.name, group, slot, row], patient });
    this.#undo.push(() => (before ? changes.set(slot, before) : changes.delete(slot)));
  }
}

function inner<Key, Value>(maps: Map<Key, Map<string, Value>>, key: Key): Map<string, Value> {
  let map = maps.get(key);
  if (!map) maps.set(key, (map = new Map<string, Value>()));
  return map;
}
