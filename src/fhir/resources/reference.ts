import { textField } from './json.js';
import { normaliseReference } from './resource.js';

export interface Identifier {
  readonly system: string;
  readonly value: string;
}

/** What the text of a reference says about its target. */
export type Target =
  | { readonly form: 'contained'; readonly id: string }
  | { readonly form: 'urn'; readonly id: string }
  | { readonly form: 'literal'; readonly type: string; readonly id: string }
  | { readonly form: 'conditional'; readonly type: string; readonly query: string }
  | { readonly form: 'unknown' };

export function parseReference(reference: string): Target {
  const text = normaliseReference(reference);
  if (text.startsWith('#')) return { form: 'contained', id: text.slice(1) };
  const urn = /^urn:(?:uuid|oid):(.+)$/i.exec(text)?.[1];
  if (urn !== undefined) return { form: 'urn', id: urn };

  const mark = text.indexOf('?');
  const steps = (mark < 0 ? text : text.slice(0, mark)).split('/');
  const [type = '', id = ''] = [steps.at(-2), steps.at(-1)];
  if (mark >= 0 && isTypeName(id)) {
    return { form: 'conditional', type: id, query: text.slice(mark + 1) };
  }
  return isTypeName(type) && id !== '' ? { form: 'literal', type, id } : { form: 'unknown' };
}

/** Longer than FHIR allows, as Epic's are. Dots alone would climb out of a path. */
export const isId = (text: string) => /^(?!\.+$)[A-Za-z\d.-]{1,256}$/.test(text);

/** The base of a Bundle entry's `fullUrl`, with its last slash, if that is a server's. */
export function serverOf(fullUrl = ''): string | undefined {
  return /^(https?:\/\/.+\/)[A-Z][A-Za-z]+\/[^/]+$/.exec(normaliseReference(fullUrl))?.[1];
}

/** The identifiers that a search asks for. One given without a system has the system ''. */
export function identifiersInQuery(query: string): Identifier[] {
  // A plus sign is a blank only in forms, and identifiers may contain one.
  const tokens = new URLSearchParams(query.replaceAll('+', '%2B')).getAll('identifier');
  return tokens
    .flatMap((token) => token.split(/(?<!\\),/))
    .map((token) => {
      const bar = token.search(/(?<!\\)\|/);
      return {
        system: unescapeToken(token.slice(0, Math.max(bar, 0))),
        value: unescapeToken(token.slice(bar + 1)),
      };
    })
    .filter(({ value }) => value !== '');
}

/** An Identifier element, if it has both the parts that make it unique. */
export function readIdentifier(element: unknown): Identifier | undefined {
  const system = textField(element, 'system');
  const value = textField(element, 'value');
  return system === undefined || value === undefined ? undefined : { system, value };
}

function isTypeName(text: string): boolean {
  return /^[A-Z][A-Za-z]+$/.test(text);
}

/** FHIR search escapes its separators with a backslash. */
function unescapeToken(text: string): string {
  return text.replace(/\\([\\|,$])/g, '$1').trim();
}
