import type { Steps } from '../../input/steps.js';
import {
  field,
  isObject,
  setOf,
  textField,
  textsAt,
  valuesAt,
  type JsonObject,
} from '../resources/json.js';
import { identifiersInQuery, parseReference } from '../resources/reference.js';
import { normaliseReference, recordName, type Resource } from '../resources/resource.js';
import { PERSON_TYPES } from '../resources/resource-types.js';
import { readCoding, type Coding } from './code-systems.js';
import { isPdf, textOfAttachment, textOfMarkup } from './readable-text.js';
import type { Name } from './terms.js';

/** Something found in a resource, with the top-level element that holds it. */
interface Found<T> {
  readonly element: string;
  readonly value: T;
}

export interface Link {
  /** The top-level element, and the innermost one, that hold the reference. */
  readonly element: string;
  readonly key: string;
  readonly names: readonly string[];
}

/** All that labelling reads in a resource, wherever it is nested. */
export interface Contents {
  readonly codings: Found<Coding>[];
  readonly texts: Found<string>[];
  /** Those of the texts that name a medication or a diagnosis. */
  readonly names: Found<Name>[];
  readonly links: Link[];
  /** In base64. */
  readonly pdfs: Found<string>[];
  /** Of attachments that lie elsewhere. */
  readonly attachmentUrls: string[];
  hasUnreadableAttachment: boolean;
}

/** Strings that are no statement about the patient. Every other string is read as text. */
const BOILERPLATE = setOf('contentType family given hash profile resourceType system');
const EXTENSIONS = setOf('extension modifierExtension');
const ATTACHMENT = /^(attachment|content|photo|presentedForm|\w+Attachment)$/;
const MEDICATION = setOf('medication medicationCodeableConcept medicationReference');

const VALUES_PER_STEP = 1_024;

export function* contentsOf(resource: Resource): Steps<Contents> {
  const contents: Contents = {
    codings: [],
    texts: [],
    names: [],
    links: [],
    pdfs: [],
    attachmentUrls: [],
    hasUnreadableAttachment: false,
  };

  const pending: [value: unknown, element: string, key: string][] = [[resource, '', '']];
  const encoded: Found<{ data: string; type?: string; isPortrait: boolean }>[] = [];

  function visitObject(object: JsonObject, element: string, key: string): void {
    const coding = readCoding(object);
    if (coding) contents.codings.push({ element, value: coding });

    for (const text of drugNamesIn(object, key)) {
      contents.names.push({ element, value: { of: 'medication', text } });
    }
    for (const text of diagnosesIn(object)) {
      contents.names.push({ element, value: { of: 'diagnosis', text } });
    }

    const names = namesInReference(object, key);
    if (names.length > 0) contents.links.push({ element, key, names });

    visitAttachment(object, element, key);

    for (const [name, value] of Object.entries(object)) {
      const isEncoded = typeof value === 'string' && /^(data|valueBase64Binary)$/.test(name);
      if (isEncoded || (name === 'url' && EXTENSIONS.has(key))) continue;
      // A code of another system may look like a quoted one. A local `HIV-VL` is still read.
      if (name === 'code' && coding?.system && !/[a-z]{2}/i.test(coding.code)) continue;
      pending.push([value, object === resource ? name : element, name]);
    }
  }

  function visitAttachment(object: JsonObject, element: string, key: string): void {
    const data = textField(object, 'data') ?? textField(object, 'valueBase64Binary');
    // A portrait is no letter, and would hide her identity behind every label.
    const isPortrait = key === 'photo' && PERSON_TYPES.has(resource.resourceType);
    if (data === undefined) {
      const isAttachment = ATTACHMENT.test(key) || field(object, 'contentType') !== undefined;
      const url = isAttachment && !isPortrait ? textField(object, 'url') : undefined;
      if (url !== undefined && !containsBinary(resource, url)) contents.attachmentUrls.push(url);
      if (field(object, 'resourceType') === 'Binary') contents.hasUnreadableAttachment = true;
    } else if (isPdf(data)) {
      contents.pdfs.push({ element, value: data });
    } else if (field(object, 'origin') === undefined) {
      encoded.push({
        element,
        value: { data, type: textField(object, 'contentType'), isPortrait },
      });
    }
  }

  let visited = 0;
  for (let next; (next = pending.pop());) {
    const [value, element, key] = next;
    if (typeof value === 'string') {
      if (BOILERPLATE.has(key)) continue;
      contents.texts.push({ element, value: key === 'div' ? yield* textOfMarkup(value) : value });
    } else if (Array.isArray(value)) {
      for (const item of value) pending.push([item, element, key]);
    } else if (isObject(value)) {
      visitObject(value, element, key);
    }
    if (++visited % VALUES_PER_STEP === 0) yield;
  }
  for (const { element, value } of encoded) {
    const { text, isWhole } = yield* textOfAttachment(value.data, value.type);
    contents.texts.push({ element, value: text });
    if (!isWhole && !value.isPortrait) contents.hasUnreadableAttachment = true;
  }
  return contents;
}

/** Every name under which a link may find this resource. */
export function namesOf(resource: Resource, aliases: readonly string[]): string[] {
  const id = textField(resource, 'id');
  const references = [...aliases, recordName(resource) ?? [], id ? `urn:uuid:${id}` : []].flat();
  const identifiers = ['identifier', 'masterIdentifier']
    .flatMap((key) => valuesAt(resource, key))
    .flatMap((identifier) => {
      const value = textField(identifier, 'value');
      if (value === undefined) return [];
      return [`${textField(identifier, 'system') ?? ''}|${value}`, `|${value}`];
    });
  return [...new Set([...references.flatMap(namesInText), ...identifiers])];
}

function containsBinary(resource: Resource, url: string): boolean {
  return valuesAt(resource, 'contained').some(
    (inner) =>
      field(inner, 'resourceType') === 'Binary' && url === `#${textField(inner, 'id') ?? ''}`,
  );
}

function drugNamesIn(object: JsonObject, key: string): string[] {
  const isMedication = field(object, 'resourceType') === 'Medication';
  if (!isMedication && !MEDICATION.has(key)) return [];
  const paths = isMedication
    ? ['code', 'ingredient.itemCodeableConcept', 'ingredient.itemReference']
    : ['concept', 'reference'];
  return [object, ...paths.flatMap((path) => valuesAt(object, path))].flatMap(displaysOf);
}

function diagnosesIn(object: JsonObject): string[] {
  return field(object, 'resourceType') === 'Condition' ? displaysOf(field(object, 'code')) : [];
}

function displaysOf(concept: unknown): string[] {
  return ['text', 'display', 'coding.display'].flatMap((path) => textsAt(concept, path));
}

function namesInReference(object: JsonObject, key: string): string[] {
  const text = textField(object, ATTACHMENT.test(key) && 'url' in object ? 'url' : 'reference');
  const names = text === undefined ? [] : namesInText(text);
  // A resource's own identifier is no reference, and neither is a list of them.
  const identifier = 'resourceType' in object ? undefined : field(object, 'identifier');
  const value = textField(identifier, 'value');
  if (value !== undefined) names.push(`${textField(identifier, 'system') ?? ''}|${value}`);
  return names;
}

/** Errs towards matching: the server in an absolute URL is ignored. */
function namesInText(reference: string): string[] {
  const target = parseReference(reference);
  if (target.form === 'contained') return [];
  if (target.form === 'literal') return [`${target.type}/${target.id}`];
  if (target.form === 'urn') return [`urn:${target.id.toLowerCase()}`];
  if (target.form === 'unknown') return [normaliseReference(reference)];
  const ids = new URLSearchParams(target.query).getAll('_id');
  return [
    ...ids.map((id) => `${target.type}/${id}`),
    ...identifiersInQuery(target.query).map(({ system, value }) => `${system}|${value}`),
  ];
}
