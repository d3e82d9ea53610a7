import { textsAt, valuesAt } from '../resources/json.js';
import type { Resource } from '../resources/resource.js';
import { DOCUMENT_TYPES, PAPERWORK_TYPES, VISIT_TYPES } from '../resources/resource-types.js';
import { codeKey, readCoding } from './code-systems.js';
import { conceptName, type Vocabulary } from './vocabulary.js';

/** What a resource is about, in the codes and names by which others could repeat it. */
export interface OwnConcepts {
  readonly codes: string[];
  readonly names: string[];
  /** It is one of the things, such as a blood pressure, that everybody's record has. */
  readonly isRoutine: boolean;
}

const COMMON_PATHS = ['code', 'medicationCodeableConcept', 'medication.concept', 'vaccineCode'];

const PATHS_BY_TYPE = new Map([
  ['AdverseEvent', ['event']],
  ['CarePlan', ['activity.detail.code']],
  ['Device', ['type']],
  ['DeviceRequest', ['codeCodeableConcept']],
  ['FamilyMemberHistory', ['condition.code']],
  ['Goal', ['description']],
  ['ImagingStudy', ['procedureCode']],
  // Their `code` says what kind of container or step they are.
  ['Basic', []],
  ['List', []],
  ['Task', []],
]);

/** A long text is recognised by its beginning. */
const MAX_NAME_WORDS = 12;

export function ownConceptsOf(
  resource: Resource,
  hasSecurityLabel: boolean,
  vocabulary: Vocabulary,
): OwnConcepts {
  const concepts = conceptElements(resource, hasSecurityLabel).map(readConcept);
  // Whoever puts a label on a diagnosis means that diagnosis, however common it is.
  const isMeant = hasSecurityLabel && resource.resourceType === 'Condition';
  const isVitalSign = textsAt(resource, 'category.coding.code').includes('vital-signs');
  const telling = concepts.filter(
    ({ codes, names }) =>
      isMeant ||
      !(
        isVitalSign ||
        codes.some((code) => vocabulary.isRoutineCode(code)) ||
        (names.length > 0 && names.every((name) => vocabulary.isRoutineName(name)))
      ),
  );
  return {
    codes: telling.flatMap(({ codes }) => codes),
    names: telling
      .flatMap(({ names }) => names)
      .filter((name) => isMeant || !vocabulary.isRoutineName(name))
      .map((name) => name.split(' ', MAX_NAME_WORDS).join(' ')),
    isRoutine: concepts.length > 0 && telling.length === 0,
  };
}

function conceptElements(resource: Resource, hasSecurityLabel: boolean): unknown[] {
  const type = resource.resourceType;
  // The types of visits, bills and documents are generic ("Follow-up"): those spread by reference.
  const isGeneric = VISIT_TYPES.has(type) || PAPERWORK_TYPES.has(type) || DOCUMENT_TYPES.has(type);
  const paths = isGeneric ? [] : (PATHS_BY_TYPE.get(type) ?? COMMON_PATHS);
  const medications = valuesAt(resource, 'contained').filter(
    (inner) => !isGeneric && textsAt(inner, 'resourceType').includes('Medication'),
  );
  return [
    ...paths.flatMap((path) => valuesAt(resource, path)),
    ...medications.flatMap((medication) => valuesAt(medication, 'code')),
    ...valuesAt(resource, 'medicationReference'),
    ...(hasSecurityLabel ? valuesAt(resource, 'reasonCode') : []),
  ];
}

function readConcept(concept: unknown): { codes: string[]; names: string[] } {
  const codings = [concept, ...valuesAt(concept, 'coding')].flatMap((one) => readCoding(one) ?? []);
  const displays = ['text', 'display', 'coding.display'].flatMap((path) => textsAt(concept, path));
  return {
    // "Unknown" and "other" are the same code in unrelated resources.
    codes: codings
      .filter(({ system = '' }) => !/NullFlavor|absent/.test(system))
      .map((coding) => codeKey(coding)),
    names: [...(typeof concept === 'string' ? [concept] : []), ...displays]
      .map(conceptName)
      .filter((name) => /\p{L}.*\p{L}/u.test(name.slice(0, 200))),
  };
}
