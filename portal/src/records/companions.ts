// What records refer to: a drug, a letter's content, a person or a place. The node gives these as
// assets of their own, and says beside each resource which of them its references mean.
import { readIdentifier } from '../../../src/fhir/resources/reference.js';
import { normaliseReference } from '../../../src/fhir/resources/resource.js';
import { IMPERSONAL_TYPES } from '../../../src/fhir/resources/resource-types.js';
import { stringAt, valuesAt } from './values.js';

/** A resource as the node gives it. */
export interface Linked {
  readonly content: unknown;
  /** By reference: the key or the id of a companion. */
  readonly companions?: Readonly<Record<string, string>>;
}

/** What a Reference or an Attachment leads to, and how to go on from there. */
export type LookUp = (element: unknown) => { content: unknown; lookUp: LookUp } | undefined;

const textOf = (element: unknown) => stringAt(element, 'reference') ?? stringAt(element, 'url');

/** The key or the id of the companion that a Reference or an Attachment in a resource means. */
export function companionOf({ companions = {} }: Linked, element: unknown): string | undefined {
  const text = textOf(element);
  const identifier = readIdentifier(valuesAt(element, 'identifier')[0]);
  const logical = identifier && `?${identifier.system}|${identifier.value}`;
  const reference = text === undefined ? logical : normaliseReference(text);
  return reference && Object.hasOwn(companions, reference) ? companions[reference] : undefined;
}

/** Also finds what the resource contains, which its references call `#id`. */
export function lookUpFrom(from: Linked, find: (key: string) => Linked | undefined): LookUp {
  const lookUp: LookUp = (element) => {
    const text = textOf(element);
    if (text?.startsWith('#')) {
      const contained = valuesAt(from.content, 'contained');
      const [content, other] = contained.filter((one) => stringAt(one, 'id') === text.slice(1));
      return content === undefined || other !== undefined ? undefined : { content, lookUp };
    }
    const key = companionOf(from, element);
    const target = key === undefined ? undefined : find(key);
    return target && { content: target.content, lookUp: lookUpFrom(target, find) };
  };
  return lookUp;
}

/** An obligation names its copies by type and id alone. One of only companions counts those. */
export function countRecords(copies: readonly { record?: string }[]): number {
  const isRecord = (type = '') =>
    type !== 'Binary' && type !== 'Provenance' && !IMPERSONAL_TYPES.has(type);
  return copies.filter(({ record }) => isRecord(record?.split('/')[0])).length || copies.length;
}
