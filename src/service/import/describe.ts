// Keeps a patient's name, birth date and death as her own institution's records have them.
import { distinct } from '../../contract/patients/details.js';
import type { Details } from '../../contract/patients/inputs.js';
import { NAME_UNKNOWN } from '../../contract/patients/names.js';
import type { Patient } from '../../contract/patients/tables.js';
import { compareRevisions } from '../../contract/records/revision.js';
import { describePatient, linksOf, nameToEnrol } from '../../fhir/resources/patient.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Candidate } from './candidate.js';
import type { StoredRecord } from './stored.js';

export interface Described {
  readonly name: string;
  readonly details: Details;
}

type Facts = Omit<Details, 'names' | 'formerBirthDates'> & { name?: string };

function factsOf(resource: Resource): Facts {
  const description = describePatient(resource);
  const { birthDate, birthOrder, deceased } = description.details;
  const name = nameToEnrol(description);
  return { name: name === NAME_UNKNOWN ? undefined : name, birthDate, birthOrder, deceased };
}

/**
 * Undefined if nothing changes. Her institution has several systems, of which some lag. So only
 * what a record changes against its own last version counts, unless it is her first or her newest.
 *
 * @param arrivals her Patient resources that are current, each with its stored version
 */
export function describedBy(
  patient: Patient,
  arrivals: readonly (readonly [Candidate, StoredRecord | undefined])[],
  stored: readonly StoredRecord[],
): Described | undefined {
  const { names = [], formerBirthDates, ...known } = patient.details ?? {};
  const before: Facts = { name: patient.name, ...known };
  let facts = before;
  let allNames = names;
  let isFirst = patient.details === undefined;
  for (const [candidate, own] of arrivals) {
    const resource = candidate.load();
    if (linksOf(resource).some(({ isReplaced }) => isReplaced)) continue;
    const last = own?.resource;
    const others = stored.filter(({ fhir, gone }) => fhir.type === 'Patient' && !gone);
    const isNewest = others.every((one) => compareRevisions(candidate.revision, one.revision) > 0);
    const [next, previous] = [factsOf(resource), last && factsOf(last)];
    const pick = <Key extends keyof Facts>(key: Key): Facts[Key] => {
      if (isFirst || (!previous && isNewest)) return next[key] ?? facts[key];
      if (!previous) return facts[key] ?? next[key];
      // A death can be recorded in error. Anything else that a version leaves out is still so.
      const changed = key === 'deceased' ? next[key] : (next[key] ?? facts[key]);
      return next[key] === previous[key] ? facts[key] : changed;
    };
    facts = {
      name: pick('name'),
      birthDate: pick('birthDate'),
      birthOrder: pick('birthOrder'),
      deceased: pick('deceased'),
    };
    allNames = distinct([...allNames, ...describePatient(resource).details.names]);
    if (facts.name === next.name) {
      allNames = distinct([...describePatient(resource).details.names, ...allNames]);
    }
    isFirst = false;
  }
  const isSame =
    (['name', 'birthDate', 'birthOrder', 'deceased'] as const).every(
      (key) => facts[key] === before[key],
    ) && allNames.length === names.length;
  if (isFirst || (isSame && patient.details)) return undefined;
  const { name = patient.name, ...rest } = facts;
  return { name, details: { ...rest, names: allNames } };
}
