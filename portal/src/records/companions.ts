// What records refer to: a drug, a letter's content, a person or a place. The node gives these as
// assets of their own, and leaves the references as the source wrote them.
import { identifiersInQuery, parseReference, readIdentifier } from '../../../src/fhir/reference.js';
import { IMPERSONAL_TYPES } from '../../../src/fhir/resource-types.js';
import { isObject, stringAt, valuesAt } from './values.js';

export interface Companion {
  /** Its type and id, if the content is not there to say so. */
  readonly record?: string;
  readonly content?: unknown;
}

const typeOf = ({ record, content }: Companion) =>
  record?.split('/')[0] ?? stringAt(content, 'resourceType');

function keysOf(companion: Companion): string[] {
  const { record, content } = companion;
  const id = record?.split('/')[1] ?? stringAt(content, 'id');
  const identifiers = valuesAt(content, 'identifier').flatMap((one) => readIdentifier(one) ?? []);
  return [
    // The node does not tell an entry's `fullUrl`, so a URN finds the resource with that id.
    ...(id === undefined ? [] : [`${typeOf(companion) ?? ''}/${id}`, `urn:${id.toLowerCase()}`]),
    ...identifiers.map(({ system, value }) => `?${system}|${value}`),
  ];
}

/** What a Reference or an Attachment asks for. A key that starts with `?` is an identifier. */
function targetOf(element: unknown): { key: string; type?: string } | undefined {
  const text = stringAt(element, 'reference') ?? stringAt(element, 'url');
  const target = text === undefined ? undefined : parseReference(text);
  if (target?.form === 'literal') return { key: `${target.type}/${target.id}` };
  if (target?.form === 'urn') return { key: `urn:${target.id.toLowerCase()}` };
  const isSearch = target?.form === 'conditional';
  const identifier = isSearch
    ? identifiersInQuery(target.query)[0]
    : readIdentifier(valuesAt(element, 'identifier')[0]);
  const type = isSearch ? target.type : stringAt(element, 'type');
  return identifier && { key: `?${identifier.system}|${identifier.value}`, type };
}

/** The companions that one viewer has been given, by all that a reference may call them. */
export class Companions<One extends Companion = Companion> {
  readonly #byKey = new Map<string, One[]>();
  /** Identifiers are in the content, so until it is read any of these may have the one sought. */
  readonly #unread: readonly One[];

  constructor(all: readonly One[]) {
    this.#unread = all.filter((one) => one.content === undefined && typeOf(one) !== 'Binary');
    for (const one of all) {
      for (const key of keysOf(one)) this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), one]);
    }
  }

  /** All that a Reference or an Attachment may mean. Two sources may each have a Medication/1. */
  candidates(element: unknown): One[] {
    const { key, type } = targetOf(element) ?? {};
    if (key === undefined) return [];
    return [...(this.#byKey.get(key) ?? []), ...(key.startsWith('?') ? this.#unread : [])].filter(
      (one) => type === undefined || typeOf(one) === type,
    );
  }

  /** The content of each candidate, undefined where it is not known. */
  readonly lookUp: LookUp = (element) => this.candidates(element).map(({ content }) => content);
}

export type LookUp = (element: unknown) => readonly unknown[];

/** Also finds what a resource contains, which its references call `#id`. */
export const withContained =
  (resource: unknown, lookUp: LookUp): LookUp =>
  (element) => {
    const text = isObject(element) ? (element.reference ?? element.url) : undefined;
    if (typeof text !== 'string' || !text.startsWith('#')) return lookUp(element);
    return valuesAt(resource, 'contained').filter((one) => stringAt(one, 'id') === text.slice(1));
  };

/** What all candidates say, and nothing if they differ: the wrong drug is worse than none. */
export const agreed = <Value>(values: readonly Value[]): Value | undefined =>
  new Set(values).size === 1 ? values[0] : undefined;

/** An obligation names its copies by type and id alone. One of only companions counts those. */
export function countRecords(copies: readonly { record?: string }[]): number {
  const isRecord = (type = '') =>
    type !== 'Binary' && type !== 'Provenance' && !IMPERSONAL_TYPES.has(type);
  return copies.filter((copy) => isRecord(typeOf(copy))).length || copies.length;
}
