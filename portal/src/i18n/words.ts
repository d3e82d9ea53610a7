import { IntlMessageFormat } from 'intl-messageformat';
import type { NodeNames } from '../../../src/wording/en/nodes.js';
import type { messages } from './en/index.js';
import type { office } from './en/office.js';

export const LANGUAGES = { en: 'English', nl: 'Nederlands' } as const;
export type Language = keyof typeof LANGUAGES;

export type Key = keyof typeof messages | keyof typeof office;
export type Values = Readonly<Record<string, string | number | boolean>>;

/** Another language's version of part of the English catalogue: the same keys, no more or fewer. */
export type Translation<English> = Record<keyof English, string>;

export interface Catalogue {
  readonly messages: Translation<typeof messages> & Partial<Translation<typeof office>>;
  readonly nodes: NodeNames;
}

/** A name with one of these in it could turn the rest of a sentence around. */
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

export type Words = ReturnType<typeof createWords>;

/** @param locale the language with the reader's region, which decides the form of dates */
export function createWords(locale: string, { messages, nodes }: Catalogue) {
  const formats = new Map<Key, IntlMessageFormat>();
  const dateFormats = new Map<string, Intl.DateTimeFormat>();

  function t(key: Key, values?: Values): string {
    const format =
      formats.get(key) ??
      new IntlMessageFormat(messages[key] ?? key, locale, {}, { ignoreTag: true });
    formats.set(key, format);
    return String(format.format(values)).replace(DIRECTION_CONTROLS, '');
  }

  function date(time: string | number, options: Intl.DateTimeFormatOptions): string {
    const name = JSON.stringify(options);
    const format = dateFormats.get(name) ?? new Intl.DateTimeFormat(locale, options);
    dateFormats.set(name, format);
    return format.format(new Date(time));
  }

  return {
    locale,
    nodes,
    t,
    /** For a key that is made from what the node sends, which may be newer than the catalogue. */
    has: (key: string): key is Key => Object.hasOwn(messages, key),
    list: (items: readonly string[]) => new Intl.ListFormat(locale).format(items),
    number: (value: number) => value.toLocaleString(locale, { maximumSignificantDigits: 15 }),
    date,
    day: (time: string | number, timeZone?: string) => date(time, { dateStyle: 'long', timeZone }),
    moment: (time: string | number, timeZone?: string) =>
      date(time, { dateStyle: 'long', timeStyle: 'short', timeZone }),
  };
}

export const capitalise = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
