// What a mirror can find by something other than its patient. Each node works this out from the rows
// that it applies, so it costs the ledger nothing. An entry only points the way: it may be stale,
// and whoever follows one reads the row.
import { journals, type Entry } from '../../contract/core/audit.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { compound, isPatient, type Table } from '../../contract/core/table.js';
import { obligations, type Obligation } from '../../contract/obligations/tables.js';
import { identifierKey } from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { corrections } from '../../contract/records/corrections.js';
import { retractions } from '../../contract/records/retractions.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { termsOf } from '../desk/search-terms.js';
import { answeringFor } from './reads.js';

/** A mirror whose index is of another version makes it anew. */
export const INDEX_VERSION = 3;

/** The names under which rows are found. */
export const INDEX = {
  /** A patient, an asset, retracted or not, a request for a correction, or the entry of a merge. */
  id: (id: string) => `id ${id}`,
  /** `name` is a type and id, or what {@link INDEX.identifier} gives. */
  record: (holder: string, name: string) => `record ${compound(holder, name)}`,
  identifier: (type: string, hashed: string) => `${type}?identifier=${hashed}`,
  /** One row for each patient with a record that refers to it. */
  leads: (holder: string, key: string) => `leads ${compound(holder, key)}`,
  retired: (identifier: Identifier) => `retired ${identifierKey(identifier)}`,
  merges: (party: string) => `merges ${party}`,
  /** `term` is one that a search can have. */
  patient: (home: string, term: string) => `patient ${compound(home, term)}`,
  /** By time: the audit entries of the reads that an institution answers for. */
  reads: (institution: string) => `reads ${institution}`,
  /** Those of them that are known to be of one patient. */
  readsOf: (institution: string, patient: string) => `reads ${compound(institution, patient)}`,
  /** By time: the obligations of those who acted in a role at an institution. */
  owed: (institution: string) => `owed ${institution}`,
};

/**
 * The row's key within its group, and its names. Those of `timeline` have their entries in the order
 * of its time, which the disk shows, so none of them may stand for a person.
 */
export type Indexed = readonly [
  key: string,
  names: readonly string[],
  timeline?: { readonly time: number; readonly names: readonly string[] },
];

function ofRecord({ id, holder, fhir }: Pick<Asset, 'id' | 'holder' | 'fhir'>): Indexed {
  const { type = '', record, source, identifiers = [] } = fhir ?? {};
  const names = [record ?? [], identifiers.map((one) => INDEX.identifier(type, one))].flat();
  const imported = source === undefined ? [] : names.map((name) => INDEX.record(holder, name));
  return [id, [INDEX.id(id), ...imported]];
}

/** Apart from {@link INDEXED}, since all of a patient's records share each of these entries. */
export const leadsIn = ({ holder, leadsTo = [] }: Asset) =>
  leadsTo.map((key) => INDEX.leads(holder, key));

function ofPatient(patient: Patient): Indexed {
  const { publicId, home, identifiers, retired = [], parted = {} } = patient;
  const gone = retired.flatMap((at) => (parted[at] ? [] : (identifiers[at] ?? [])));
  const terms = termsOf(patient).map((term) => INDEX.patient(home, term));
  return ['', [INDEX.id(publicId), ...gone.map(INDEX.retired), ...terms]];
}

function ofEntry(entry: Entry, party: string, slot: string): Indexed {
  const { action, outcome, merge, time, subject } = entry;
  const isMerge = action === 'mergePatients' && outcome === 'allowed' && !isPatient(party);
  if (isMerge && merge) return [slot, [INDEX.id(merge), INDEX.merges(party)]];
  const answering = answeringFor(entry, party);
  const hers = subject ? answering.map((one) => INDEX.readsOf(one, subject.patient)) : [];
  return [slot, hers, { time, names: answering.map(INDEX.reads) }];
}

const ofObligation = ({ id, createdAt: time, requester }: Obligation): Indexed => [
  id,
  [],
  { time, names: [INDEX.owed(requester.institution)] },
];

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
  by(obligations, ofObligation),
]);
