// The records that a holder has, or had, as an import meets them.
import type { Rows } from '../../contract/core/table.js';
import { patients } from '../../contract/patients/tables.js';
import { sourcesOf, versionsOf } from '../../contract/records/assets.js';
import { locationOf, retractions, type Retraction } from '../../contract/records/retractions.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { serverOf } from '../../fhir/resources/reference.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { isUniqueName, revisionOf } from '../../fhir/resources/versions.js';
import { INDEX } from '../storage/mirror-index.js';
import type { Replica } from '../storage/replica.js';

/** Where ids are only a Bundle's own, everyone has the same. A few are enough to show that. */
const MOST_FOUND = 3;
const MOST_LOOKED_AT = 64;

export class StoredRecord {
  readonly id: string;
  readonly fhir: NonNullable<Asset['fhir']>;
  /** Its last version, unless its content is gone. */
  readonly asset: Asset | undefined;
  /** Set unless it is hers now. */
  readonly gone: Retraction | undefined;

  constructor(
    private readonly replica: Replica,
    readonly patient: string,
    row: Asset | Retraction,
  ) {
    this.id = row.id;
    this.fhir = row.fhir ?? {};
    this.gone = 'cause' in row ? row : undefined;
    this.asset = 'cause' in row ? row.versions?.at(-1) : row;
  }

  get server(): string | undefined {
    return serverOf(this.fhir.fullUrl);
  }

  /** Undefined once it is retracted, and where a restore has lost it. */
  get resource(): Resource | undefined {
    const { blob = '', origin = this.patient } = this.asset ?? {};
    const content = this.asset && this.replica.vault.find(origin, blob);
    return content && (JSON.parse(content.toString()) as Resource);
  }

  get digest(): string | undefined {
    return this.asset && this.replica.vault.digestOf(locationOf(this.patient, this.asset));
  }

  /** Of its last version. Release 0.1.0 noted neither this nor `identifiers`. */
  get revision() {
    const resource = this.fhir.identifiers ? undefined : this.resource;
    return resource ? revisionOf(resource) : this.fhir.revision;
  }

  /** Whether this very text was one of its versions with her. */
  hasBeen(digest: string): boolean {
    const { mirror, vault } = this.replica;
    const { patient, asset, gone } = this;
    const versions = gone ? (gone.versions ?? []) : asset ? versionsOf(mirror, patient, asset) : [];
    const { purged = [] } = mirror.get(retractions, patient, this.id) ?? {};
    const all = [...versions.map((one) => locationOf(patient, one)), ...purged];
    return all.some((location) => vault.digestOf(location) === digest);
  }

  /** Whether a name that it has means this record, in this source or on this server. */
  isOf(source: string, server?: string): boolean {
    if (server && this.server) return server === this.server;
    const isUnique = this.fhir.type !== 'Patient' && isUniqueName(this.fhir.record);
    return isUnique || sourcesOf(this.fhir).includes(source);
  }
}

const rowOf = (rows: Rows, patient: string, id: string) =>
  rows.get(assets, patient, id) ?? rows.get(retractions, patient, id);

/** All that a holder has imported for one patient, with those that are hers now first. */
export function importedFor(replica: Replica, patient: string, holder: string): StoredRecord[] {
  const live = replica.mirror.list(assets, patient);
  const ids = new Set(live.map(({ id }) => id));
  const gone = replica.mirror.list(retractions, patient).filter(({ id }) => !ids.has(id));
  return [...live, ...gone]
    .filter((row) => row.holder === holder && row.fhir?.source !== undefined)
    .map((row) => new StoredRecord(replica, patient, row));
}

interface Search {
  readonly holder: string;
  readonly source: string;
  readonly server?: string;
  /** A patient to pass over. */
  readonly except?: string;
}

/** The records that go by a name, whoever's they are. It stops at the third patient who has one. */
export function recordsNamed(replica: Replica, name: string, search: Search): StoredRecord[] {
  const { mirror } = replica;
  const found: StoredRecord[] = [];
  const bearers = new Set<string>();
  let others = 0;
  for (const { group, key } of mirror.find(INDEX.record(search.holder, name))) {
    const row = group !== search.except && mirror.get(patients, group) && rowOf(mirror, group, key);
    const record = row && new StoredRecord(replica, group, row);
    const isNamed = record && record.isOf(search.source, search.server) && goesBy(record, name);
    if (isNamed) found.push(record);
    if (isNamed && record.asset) bearers.add(group);
    else others += 1;
    if (bearers.size === MOST_FOUND || others === MOST_LOOKED_AT) break;
  }
  return found;
}

/** The index also has what its earlier versions went by. */
const goesBy = ({ fhir: { type = '', record, identifiers = [] } }: StoredRecord, name: string) =>
  record === name || identifiers.some((one) => INDEX.identifier(type, one) === name);
