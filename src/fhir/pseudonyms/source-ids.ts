import { isObject } from '../resources/json.js';
import { identifiersInQuery, parseReference } from '../resources/reference.js';
import { isResource, type Resource } from '../resources/resource.js';
import { isStandardUri } from '../resources/standard-systems.js';
import { hasUnit, WRITTEN_DATE } from './id-shapes.js';
import { holdsSourceId, placeIn, placeOf, scalarText, type Place } from './identifying-elements.js';
import { Redactor, type Found, type Token } from './redactor.js';

/** A shorter value, such as 250, is far more likely to be something else where it occurs. */
const MIN_LENGTH = 5;
/** Nobody quotes a longer one, and every find would cost its length. */
const MAX_LENGTH = 512;

/** Every id, number and UID that a resource gives for itself or for what it refers to. */
export function sourceIdsOf(resource: Resource): string[] {
  const ids = new Set<string>();
  const visit = (value: unknown, place: Place): void => {
    if (Array.isArray(value)) for (const item of value) visit(item, place);
    if (!isObject(value)) return;
    const here = isResource(value) ? placeOf(value) : place;
    for (const name of Object.keys(value)) {
      const inner = value[name];
      for (const item of Array.isArray(inner) ? (inner as unknown[]) : [inner]) {
        if (scalarText(item) === undefined) visit(item, placeIn(here, name));
        else if (name === 'reference' || name === 'fullUrl')
          for (const id of idsIn(item)) ids.add(id);
        else if (holdsSourceId(name, value, here)) ids.add(bare(item));
      }
    }
  };
  visit(resource, placeOf(resource));
  ids.delete('');
  return [...ids];
}

function idsIn(reference: unknown): string[] {
  if (typeof reference !== 'string') return [];
  const target = parseReference(reference);
  if ('id' in target) return [target.id];
  if (target.form === 'unknown') return [reference];
  return identifiersInQuery(target.query).map(({ value }) => value);
}

function bare(value: unknown): string {
  return (scalarText(value) ?? '').trim().replace(/^urn:(uuid|oid):/i, '');
}

/** Finds ids that are known, wherever they are quoted. */
export class SourceIds {
  readonly #all: ReadonlySet<string>;
  readonly #redactor: Redactor;

  constructor(ids: readonly string[]) {
    this.#all = new Set(ids);
    const quotable = ids.filter(({ length }) => length <= MAX_LENGTH);
    // People leave out what stands around the number in ORD-4471902.
    const numbers = quotable.flatMap((id) => /^\D*(0*[1-9]\d{6,})\D*$/.exec(id)?.[1] ?? []);
    this.#redactor = new Redactor([...numbers, ...quotable.filter(isDistinctive)]);
  }

  has(id: string): boolean {
    return this.#all.has(id);
  }

  find(text: string, tokens: readonly Token[]): Found[] {
    return this.#redactor.find(tokens).filter(({ start, end, value }) => {
      const written = text.slice(start, end);
      if (/^\d{1,7}$/.test(written) && hasUnit(text, end)) return false;
      // The id covid-19 is not meant by "COVID-19", nor 20240311 by a date.
      return isNumber(value) ? !WRITTEN_DATE.test(written) : value.includes(written);
    });
  }
}

const isNumber = (id: string) => id.replace(/\D/g, '').length >= MIN_LENGTH;

/** A word, such as the id `asthma`, identifies nobody and must stay in her diagnosis. */
const isDistinctive = (id: string) =>
  id.length >= MIN_LENGTH &&
  !isStandardUri(id) &&
  (/\d/.test(id) || id.split(/[a-z][A-Z]/).length > 3);
