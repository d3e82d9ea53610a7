import { isLosslessNumber, stringify } from 'lossless-json';
import { ExactParser, survivesDouble } from './json-exact.js';

const QUOTE = 0x22;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const NUMBER_TAIL = /[\d.eE+-]*/y;

/**
 * Parses JSON without losing or hiding anything. A number whose text a double would change (in
 * FHIR, 1.50 states a precision) becomes a LosslessNumber. Conflicting duplicate keys, the key
 * `__proto__` and nesting beyond `maxDepth` are refused, with line and column.
 */
export function parseJson(text: string, maxDepth = 64): unknown {
  const keys = countKeysIfPlain(text, maxDepth);
  if (keys !== undefined) {
    try {
      const value: unknown = JSON.parse(text);
      // Fewer keys than the text has means that a duplicate was dropped.
      if (countKeys(value) === keys) return value;
    } catch {
      // The exact parser says where and why.
    }
  }
  return new ExactParser(text, maxDepth).parse();
}

/** One line of JSON, with each LosslessNumber as it was written. */
export function stringifyJson(value: unknown): string {
  const text: string | undefined = isExact(value) ? stringify(value) : JSON.stringify(value);
  return text ?? 'null';
}

/** Whether it has a number that only the library, which is the slower, writes as it was. */
function isExact(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  if (Array.isArray(value)) return value.some(isExact);
  if (isLosslessNumber(value)) return true;
  for (const key in value) if (isExact((value as Record<string, unknown>)[key])) return true;
  return false;
}

/** The number of keys in the text; undefined if it is too deep or has a number to preserve. */
function countKeysIfPlain(text: string, maxDepth: number): number | undefined {
  let keys = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x20) continue;
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === COLON) keys++;
    else if (code === 0x7b /* { */ || code === 0x5b /* [ */) depth++;
    else if (code === 0x7d /* } */ || code === 0x5d /* ] */) depth--;
    else if (code === 0x2d /* - */ || (code >= 0x30 && code <= 0x39)) {
      NUMBER_TAIL.lastIndex = at;
      NUMBER_TAIL.test(text);
      if (!survivesDouble(text.slice(at, NUMBER_TAIL.lastIndex))) return undefined;
      at = NUMBER_TAIL.lastIndex - 1;
    }
    if (depth > maxDepth) return undefined;
  }
  return keys;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** Leaves `__proto__` out, so that it fails the comparison as a duplicate does. */
function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let keys = 0;
  if (Array.isArray(value)) {
    for (const item of value) keys += countKeys(item);
    return keys;
  }
  for (const key in value) {
    if (key !== '__proto__') keys += 1 + countKeys((value as Record<string, unknown>)[key]);
  }
  return keys;
}
