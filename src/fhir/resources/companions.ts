// The resources that are nobody's record, and that records refer to.
import { field, isObject, textField, valuesAt } from './json.js';
import {
  identifiersInQuery,
  parseReference,
  readIdentifier,
  serverOf,
  type Identifier,
} from './reference.js';
import { normaliseReference, recordName, type Resource } from './resource.js';
import { IMPERSONAL_TYPES } from './resource-types.js';
import { namingsIn } from './subject.js';

/** These are about whoever their record is about, so her erasure must take them too. */
export const isPersonal = (type = '') => type === 'Binary' || type === 'Provenance';

/** Whether it goes with other records although it is about someone. A Provenance of her herself does not. */
export const isCompanion = (resource: Resource) =>
  resource.resourceType === 'Binary' ||
  (resource.resourceType === 'Provenance' &&
    !namingsIn(resource).some(namesPatient) &&
    targetsOf(resource).length > 0);

const namesPatient = (one: ReturnType<typeof namingsIn>[number]) =>
  one.kind === 'reference' || one.kind === 'identifier';

/** The patient whom a Binary says that it is about. */
export const patientIn = (resource: Resource) => namingsIn(resource).find(namesPatient);

/** A reference, as it is written and as its target may be found. */
export interface Mention {
  readonly text?: string;
  /** A type and id, a URN, or an identifier. */
  readonly name: string;
  readonly server?: string;
}

const nameOfIdentifier = ({ system, value }: Identifier) => `?${system}|${value}`;

export function mentionOf(reference: string): (Mention & { type?: string }) | undefined {
  const text = normaliseReference(reference);
  const target = parseReference(text);
  if (target.form === 'urn') return { text, name: text };
  if (target.form === 'literal') {
    return { text, type: target.type, name: `${target.type}/${target.id}`, server: serverOf(text) };
  }
  const [identifier] = target.form === 'conditional' ? identifiersInQuery(target.query) : [];
  const type = 'type' in target ? target.type : undefined;
  return identifier && { text, type, name: nameOfIdentifier(identifier) };
}

const mayBeCompanion = (type?: string) =>
  type === undefined || type === 'Binary' || IMPERSONAL_TYPES.has(type);

/** Its references and attachments that may lead to a companion. */
export function mentionsIn(resource: Resource): Mention[] {
  const found = new Map<string, Mention>();
  function visit(value: unknown): void {
    if (Array.isArray(value)) for (const item of value) visit(item);
    if (!isObject(value)) return;
    const { reference, url, identifier } = value;
    const isAttachment = typeof url === 'string' && /^urn:|(^|\/)Binary\//.test(url);
    const text = typeof reference === 'string' ? reference : isAttachment ? url : undefined;
    const mention = text === undefined ? undefined : mentionOf(text);
    if (mention && mayBeCompanion(mention.type)) found.set(mention.text ?? '', mention);
    const logical = text === undefined && !('resourceType' in value) && readIdentifier(identifier);
    if (logical && mayBeCompanion(textField(value, 'type'))) {
      found.set(nameOfIdentifier(logical), { name: nameOfIdentifier(logical) });
    }
    for (const inner of Object.values(value)) if (typeof inner === 'object') visit(inner);
  }
  // What a Provenance is about leads to it, and not the other way round.
  const others =
    resource.resourceType === 'Provenance' ? ['subject', 'target'] : ['subject', 'patient'];
  for (const [element, value] of Object.entries(resource))
    if (!others.includes(element)) visit(value);
  return [...found.values()];
}

/** All that a {@link Mention} of it may have for its name. The first is its own. */
export function namesOfCompanion(resource: Resource, fullUrl?: string): string[] {
  const identifiers = valuesAt(resource, 'identifier').flatMap((one) => readIdentifier(one) ?? []);
  const address = fullUrl === undefined ? undefined : mentionOf(fullUrl)?.name;
  const all = [recordName(resource), address, ...identifiers.slice(0, 8).map(nameOfIdentifier)];
  return [...new Set(all.filter((name) => name !== undefined))];
}

/** The names of the records that a Provenance is about. */
export const targetsOf = (resource: Resource) =>
  (resource.resourceType === 'Provenance' ? valuesAt(resource, 'target') : []).flatMap(
    (target) => mentionOf(String(field(target, 'reference')))?.name ?? [],
  );

const STAND_INS: Partial<Record<string, string>> = {
  Binary: 'DocumentReference',
  Medication: 'MedicationRequest',
};

/** The resource whose data type it is listed under. */
export function standInFor(resource: Resource): Resource {
  const resourceType = STAND_INS[resource.resourceType];
  return resourceType === undefined ? resource : { resourceType };
}
