import { field, setOf, textField, textsAt, valuesAt } from './json.js';
import {
  identifiersInQuery,
  parseReference,
  readIdentifier,
  type Identifier,
} from './reference.js';
import { isResource, normaliseReference, recordName, type Resource } from './resource.js';
import { IMPERSONAL_TYPES } from './resource-types.js';

export type Subject =
  | { kind: 'none' }
  /** `identifiers` are those given beside the reference, which must be the same person's. */
  | { kind: 'reference'; reference: string; identifiers?: Identifier[] }
  | { kind: 'identifier'; identifier: Identifier }
  | { kind: 'unclear'; reason: string };

const SUBJECT_ELEMENTS = ['subject', 'patient', 'beneficiary', 'for', 'individual', 'candidate'];

/** Elements that list parties of any type, among whom the patient has to be found. */
const PARTY_ELEMENTS = new Map([
  ['Appointment', ['participant.actor']],
  ['AppointmentResponse', ['actor']],
  ['AuditEvent', ['entity.what', 'agent.who']],
  ['Binary', ['securityContext']],
  ['Group', ['member.entity']],
  ['Linkage', ['item.resource']],
  ['List', ['entry.item']],
  ['MeasureReport', ['evaluatedResource']],
  ['Person', ['link.target']],
  ['Provenance', ['target']],
  ['Schedule', ['actor']],
]);

/** v3 ParticipationType codes of staff and places. */
const STAFF_PARTICIPATIONS = setOf('ADM ATND CON DIS LOC PPRF REF SPRF translator');

const NONE: Subject = { kind: 'none' };

/** Whose record a resource is. A doubt gives `unclear`: it must not land in another's record. */
export function subjectOf(resource: Resource): Subject {
  const type = resource.resourceType;
  if (type === 'Bundle') return unclear('a Bundle within the input may hold several patients');
  if (type === 'Patient') {
    const reference = recordName(resource);
    return reference ? { kind: 'reference', reference } : unclear('the Patient has no id');
  }

  const stated = statedSubjects(resource);
  const own = [...stated, ...partySubjects(resource, stated.length > 0)];
  if (own.every(isNone)) {
    return own.length > 0 || IMPERSONAL_TYPES.has(type)
      ? NONE
      : unclear(`this ${type} names no patient`);
  }

  const inner = valuesAt(resource, 'contained').filter(isResource).flatMap(statedSubjects);
  const all = [...own, ...inner.filter(namesPatient)].filter((subject) => !isNone(subject));
  const doubt = all.find((subject) => subject.kind === 'unclear');
  if (doubt) return doubt;
  const [first = NONE] = all;
  if (all.some((subject) => nameOf(subject) !== nameOf(first))) {
    return unclear(`this ${type} is about several patients`);
  }
  const identifiers = all.flatMap((one) => ('identifiers' in one ? (one.identifiers ?? []) : []));
  return first.kind === 'reference' && identifiers.length > 0 ? { ...first, identifiers } : first;
}

/** Every way in which it names a patient, with the Patient that it contains for that. */
export function namingsIn(
  resource: Resource,
): (Subject | { kind: 'patient'; resource: Resource })[] {
  const contained = valuesAt(resource, 'contained').filter(isResource);
  const stated = statedSubjects(resource);
  const parties = (PARTY_ELEMENTS.get(resource.resourceType) ?? [])
    .flatMap((path) => valuesAt(resource, path))
    .filter((party) => targetType(party, resource) === 'Patient')
    .map((party) => followReference(party, resource));
  const people = contained.filter(({ resourceType }) => resourceType === 'Patient');
  const all = [...stated, ...parties, ...contained.flatMap(statedSubjects)];
  const mayBeAnyones =
    resource.resourceType === 'Binary' || !IMPERSONAL_TYPES.has(resource.resourceType);
  const isWrapper = ['Bundle', 'Parameters'].includes(resource.resourceType);
  const named = [
    ...all.filter((one) => (people.length > 0 ? namesPatient(one) : !isNone(one))),
    ...people.map((one) => ({ kind: 'patient' as const, resource: one })),
  ];
  return named.length === 0 && mayBeAnyones && !isWrapper
    ? [unclear('it names no patient')]
    : named;
}

function nameOf(subject: Subject): string {
  return subject.kind === 'reference' ? subject.reference : JSON.stringify(subject);
}

function statedSubjects(resource: Resource): Subject[] {
  // In definitions, `subject` says what kind of thing they apply to.
  const elements = IMPERSONAL_TYPES.has(resource.resourceType) ? ['patient'] : SUBJECT_ELEMENTS;
  return elements
    .flatMap((element) => valuesAt(resource, element))
    .map((reference) => followReference(reference, resource));
}

function partySubjects(resource: Resource, hasSubject: boolean): Subject[] {
  const staff = new Set(
    valuesAt(resource, 'participant')
      .filter((party) =>
        textsAt(party, 'type.coding.code').some((c) => STAFF_PARTICIPATIONS.has(c)),
      )
      .map((party) => field(party, 'actor')),
  );
  const parties = (PARTY_ELEMENTS.get(resource.resourceType) ?? []).flatMap((path) =>
    valuesAt(resource, path),
  );
  const patients = parties.filter((party) => targetType(party, resource) === 'Patient');
  // A urn:uuid does not say what it names, so it may be a patient, or a second one.
  const untyped = parties.filter(
    (party) =>
      !hasSubject &&
      !staff.has(party) &&
      targetType(party, resource) === undefined &&
      (field(party, 'reference') ?? field(party, 'identifier')) !== undefined,
  );
  if (untyped.length > 0 && untyped.length + patients.length > 1) {
    return [unclear(`this ${resource.resourceType} does not say which reference is the patient`)];
  }
  return [...patients, ...untyped].map((party) => followReference(party, resource));
}

export function followReference(reference: unknown, container: Resource): Subject {
  const type = targetType(reference, container);
  if (type !== undefined && type !== 'Patient') {
    return IMPERSONAL_TYPES.has(type) ? NONE : unclear('the subject is not a Patient');
  }

  const text = textField(reference, 'reference');
  const beside = readIdentifier(field(reference, 'identifier'));
  if (text === undefined) {
    return beside
      ? { kind: 'identifier', identifier: beside }
      : unclear('the subject has neither a reference nor an identifier with system and value');
  }

  const target = parseReference(text);
  if (target.form === 'contained') return unclear('the subject is a contained resource');
  if (target.form === 'unknown') return unclear('the subject is not a valid reference');
  if (target.form !== 'conditional') {
    return {
      kind: 'reference',
      reference: normaliseReference(text),
      identifiers: beside && [beside],
    };
  }
  const [identifier, ...others] = identifiersInQuery(target.query);
  if (beside && beside.system === identifier?.system && beside.value !== identifier.value) {
    return unclear('the subject searches for one identifier, and gives another');
  }
  return identifier?.system && others.length === 0 && !target.query.includes('&')
    ? { kind: 'identifier', identifier }
    : unclear('the subject is a search other than Patient?identifier=system|value');
}

function targetType(reference: unknown, container: Resource): string | undefined {
  const target = parseReference(textField(reference, 'reference') ?? '');
  if ('type' in target) return target.type;
  if (target.form === 'contained') {
    const inner = valuesAt(container, 'contained').find((one) => field(one, 'id') === target.id);
    return textField(inner, 'resourceType');
  }
  return textField(reference, 'type')?.split('/').at(-1);
}

function unclear(reason: string): Subject {
  return { kind: 'unclear', reason };
}

function isNone(subject: Subject): boolean {
  return subject.kind === 'none';
}

function namesPatient(subject: Subject): boolean {
  return subject.kind === 'reference' || subject.kind === 'identifier';
}
