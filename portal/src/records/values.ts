// FHIR's data types as text. Content is whatever someone sent, so nothing here trusts its shape.
import type { Words } from '../i18n/words.js';

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Every value at a dotted path, through any arrays on the way. */
export function valuesAt(value: unknown, path: string): unknown[] {
  return path
    .split('.')
    .reduce<unknown[]>(
      (found, name) => found.flatMap((one) => (isObject(one) ? (one[name] ?? []) : [])),
      [value],
    );
}

export const stringAt = (value: unknown, path: string) =>
  valuesAt(value, path).find((one): one is string => typeof one === 'string' && one !== '');

/** A date as exact as it was written: a year, a month, a day or a moment. Other text stays. */
export function dateText({ date, day, moment }: Words, text: string): string {
  if (!/^\d{4}-\d{2}(-\d{2}(T.+)?)?$/.test(text) || Number.isNaN(Date.parse(text))) return text;
  if (text.length === 7) return date(text, { year: 'numeric', month: 'long', timeZone: 'UTC' });
  return text.length === 10 ? day(text, 'UTC') : moment(text);
}

/** Undefined for what has no reading of its own, such as a bare reference. */
export function textOf(words: Words, value: unknown): string | undefined {
  if (typeof value === 'string') return dateText(words, value);
  if (typeof value === 'number') return words.number(value);
  if (typeof value === 'boolean') return words.t(value ? 'yes' : 'no');
  if (!isObject(value)) return undefined;
  const parts = (separator: string, ...paths: string[]) =>
    paths
      .flatMap((path) => valuesAt(value, path).flatMap((part) => textOf(words, part) ?? []))
      .join(separator) || undefined;

  if ('value' in value) {
    const unit = typeof value.value === 'number' && !('unit' in value) ? 'code' : 'unit';
    return parts(' ', 'comparator', 'value', unit, 'currency');
  }
  return (
    stringAt(value, 'text') ??
    stringAt(value, 'coding.display') ??
    stringAt(value, 'display') ??
    stringAt(value, 'coding.code') ??
    parts(' – ', 'start', 'end') ??
    oneSidedRange(parts('', 'low'), parts('', 'high')) ??
    parts(' / ', 'numerator', 'denominator') ??
    parts(' ', 'given', 'family') ??
    parts(', ', 'line', 'postalCode', 'city', 'country')
  );
}

function oneSidedRange(low?: string, high?: string): string | undefined {
  if (low && high) return `${low} – ${high}`;
  return (low && `≥ ${low}`) ?? (high && `≤ ${high}`);
}

/** The text of an attachment that is plain text. */
export function attachedText(attachment: unknown): string | undefined {
  const data = stringAt(attachment, 'data');
  if (!data || !stringAt(attachment, 'contentType')?.startsWith('text/plain')) return undefined;
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(data), (char) => char.charCodeAt(0)));
  } catch {
    return undefined;
  }
}
