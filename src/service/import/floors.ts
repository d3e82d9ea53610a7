// The last that is known of records which no patient has. Exports come in any order, and an older
// one must not bring in what a newer one has deleted or given to someone who is not here.
import { sourcesOf } from '../../contract/records/assets.js';
import { compareRevisions, type Revision } from '../../contract/records/revision.js';
import type { Asset } from '../../contract/records/tables.js';
import { serverOf } from '../../fhir/resources/reference.js';
import { isUniqueName } from '../../fhir/resources/versions.js';
import type { Change } from '../../ledger/store.js';
import { NoteKind, type Notes } from '../storage/notes.js';

/** From the weakest: at this version it was of someone unknown, of someone erased, or gone. */
const KINDS = ['elsewhere', 'erased', 'gone'] as const;

export interface Floor {
  readonly kind: (typeof KINDS)[number];
  readonly revision?: Revision;
}

/** A record as its source knows it. */
export interface RecordName {
  readonly source: string;
  /** Its type and id, or its type and an identifier. */
  readonly name: string;
  readonly server?: string;
  /** Set for an id that means something only among this patient's records. */
  readonly patient?: string;
}

/** Only a keyed hash of the record's name is kept, and nothing of whose it was. */
const FLOORS = new NoteKind<Floor & { server?: string }>('floor');

export class Floors {
  constructor(
    private readonly notes: Notes,
    private readonly holder: string,
  ) {}

  of(record: RecordName): Floor | undefined {
    const floor = this.notes.get(FLOORS.of(this.holder), this.#nameOf(record));
    const isOtherServers = floor?.server && record.server && floor.server !== record.server;
    return isOtherServers ? undefined : floor;
  }

  /** The change that it takes, if any. */
  raise(record: RecordName, floor: Floor): Change[] {
    const before = this.of(record);
    const order = compareRevisions(floor.revision, before?.revision);
    const isStronger = !before || KINDS.indexOf(floor.kind) > KINDS.indexOf(before.kind);
    if (order < 0 || (order === 0 && !isStronger)) return [];
    const value = { ...floor, server: record.server };
    return this.notes.put(FLOORS.of(this.holder), this.#nameOf(record), value, record.patient);
  }

  #nameOf({ source, name, patient = '' }: RecordName): string {
    return this.notes.nameOf('floor', isUniqueName(name) ? '' : source, name, patient);
  }
}

/** For a record whose patient is being erased. */
export function floorsOfErased(notes: Notes, { holder, fhir }: Asset): Change[] {
  const { type, record: name, fullUrl, local, identifiers, revision } = fhir ?? {};
  const server = serverOf(fullUrl);
  // Release 0.1.0 noted no identifiers, and not whether an id was only its Bundle's.
  const isSourceWide = !!server || isUniqueName(name) || (!local && identifiers !== undefined);
  if (name === undefined || type === 'Patient' || !isSourceWide) return [];
  return sourcesOf(fhir).flatMap((source) =>
    new Floors(notes, holder).raise({ source, name, server }, { kind: 'erased', revision }),
  );
}
