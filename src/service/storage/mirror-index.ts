// What a mirror can find by something other than its patient. Each node works this out from the rows
// that it applies, so it costs the ledger nothing. An entry only points the way: it may be stale,
// and whoever follows one reads the row.
import { journals, type Entry } from '../../contract/core/audit.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { compound, isPatient, type Table } from '../../contract/core/table.js';
import { identifierKey } from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { corrections } from '../../contract/records/corrections.js';
import { retractions } from '../../contract/records/retractions.js';
import { assets, type Asset } from '../../contract/records/tables.js';

/** A mirror whose index is of another version makes it anew. */
export const INDEX_VERSION = 2;

/** The names under which rows are found. */
export const INDEX = {
  /** An asset, retracted or not, a request for a correction, or the entry of a merge. */
  id: (id: string) => `id ${id}`,
  /** `name` is a type and id, or what {@link INDEX.identifier} gives. */
  record: (holder: string, name: string) => `record ${compound(holder, name)}`,
  identifier: (type: string, hashed: string) => `${type}?identifier=${hashed}`,
  /** One row for each patient with a record that refers to it. */
  leads: (holder: string, key: string) => `leads ${compound(holder, key)}`,
  retired: (identifier: Identifier) => `retired ${identifierKey(identifier)}`,
  merges: (party: string) => `merges ${party}`,
};

/** The row's key within its group, and its names. */
type Indexed = readonly [key: string, names: readonly string[]];

function ofRecord({ id, holder, fhir }: Pick<Asset, 'id' | 'holder' | 'fhir'>): Indexed {
  const { type = '', record, source, identifiers = [] } = fhir ?? {};
  const names = [record ?? [], identifiers.map((one) => INDEX.identifier(type, one))].flat();
  const imported = source === undefined ? [] : names.map((name) => INDEX.record(holder, name));
  return [id, [INDEX.id(id), ...imported]];
}

/** Apart from {@link INDEXED}, since all of a patient's records share each of these entries. */
export const leadsIn = ({ holder, leadsTo = [] }: Asset) =>
  leadsTo.map((key) => INDEX.leads(holder, key));

const ofPatient = ({ identifiers, retired = [], parted = {} }: Patient): Indexed => [
  '',
  retired.flatMap((at) => (parted[at] ? [] : (identifiers[at] ?? []))).map(INDEX.retired),
];

function ofEntry({ action, outcome, merge }: Entry, party: string, slot: string): Indexed {
  const isMerge = action === 'mergePatients' && outcome === 'allowed' && !isPatient(party);
  return [slot, isMerge && merge ? [INDEX.id(merge), INDEX.merges(party)] : []];
}

const by = <Row>(table: Table<Row>, of: (row: Row, group: string, slot: string) => Indexed) =>
  [
    table.name,
    { table, of: of as (row: unknown, group: string, slot: string) => Indexed },
  ] as const;

export const INDEXED = new Map<string, ReturnType<typeof by<unknown>>[1]>([
  by(assets, ofRecord),
  by(retractions, ofRecord),
  by(corrections, ({ id }) => [id, [INDEX.id(id)]]),
  by(patients, ofPatient),
  by(journals, ofEntry),
]);
