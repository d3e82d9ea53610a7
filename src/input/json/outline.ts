/**
 * Finds where JSON values begin and end in UTF-8 bytes without building them, so that a Bundle
 * can be parsed one entry at a time. Only the punctuation between the values is checked here.
 */
import { isUtf8 } from 'node:buffer';
import { NOT_UNICODE } from '../bytes/text.js';
import { giveWay } from '../give-way.js';
import { parseJson } from './json.js';
import { expected, JsonError, type JsonFault } from './json-error.js';

const STEP_BYTES = 1024 * 1024;
const MAX_KEY_BYTES = 64 * 1024;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SCALAR_ENDS = new Set(Buffer.from(',]} \t\r\n'));

/** A stretch of `bytes`. Offsets count from the start of the line or document. */
export interface Span {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

/** Something wrong at a byte offset. Working out line and column is left to who reports it. */
export class Flaw extends Error {
  constructor(
    readonly fault: JsonFault,
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

export function isSpace(byte: number | undefined): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** The span without white space, or the byte-order marks that concatenated files bring along. */
export function trim({ bytes, start, end }: Span): Span {
  const isMark = (at: number) =>
    bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
  while (start < end && (isSpace(bytes[start]) || isMark(start))) start += isMark(start) ? 3 : 1;
  while (start < end && (isSpace(bytes[end - 1]) || isMark(end - 3))) {
    end -= isSpace(bytes[end - 1]) ? 1 : 3;
  }
  return { bytes, start, end };
}

export function sizeOf({ start, end }: Span): number {
  return end - start;
}

export function firstCharacter({ bytes, start, end }: Span): string {
  return start < end ? String.fromCharCode(bytes[start] ?? 0) : '';
}

export function parseSpan({ bytes, start, end }: Span, maxDepth: number): unknown {
  const slice = bytes.subarray(start, end);
  const text = slice.toString();
  const offsetOf = (index: number) => start + Buffer.byteLength(text.slice(0, index));
  if (!isUtf8(slice)) throw new Flaw('syntax', NOT_UNICODE, offsetOf(text.indexOf('\ufffd')));
  try {
    return parseJson(text, maxDepth);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw new Flaw(error.fault, error.reason, offsetOf(error.offset));
  }
}

/** Where the value at the start of the span ends; undefined if it is still open at the end. */
export async function endOfValue({ bytes, start, end }: Span): Promise<number | undefined> {
  if (!'{["'.includes(firstCharacter({ bytes, start, end }))) {
    let at = start;
    while (at < end && !SCALAR_ENDS.has(bytes[at] ?? 0)) {
      if (++at % STEP_BYTES === 0) await giveWay();
    }
    return at;
  }
  const scan = { at: start, depth: 0, inString: false };
  while (scan.at < end) {
    await giveWay();
    if (advance(scan, bytes, Math.min(end, scan.at + STEP_BYTES))) return scan.at;
  }
  return undefined;
}

/** Moves the scan to `stop`, or says that it has just passed the end of the value. */
function advance(
  scan: { at: number; depth: number; inString: boolean },
  bytes: Uint8Array,
  stop: number,
): boolean {
  let { at, depth, inString } = scan;
  let closed = false;
  while (at < stop && !closed) {
    const byte = bytes[at++];
    if (inString) {
      if (byte === BACKSLASH) at++;
      else if (byte === QUOTE) {
        inString = false;
        closed = depth === 0;
      }
    } else if (byte === QUOTE) inString = true;
    else if (byte === 0x7b /* { */ || byte === 0x5b /* [ */) depth++;
    else if (byte === 0x7d /* } */ || byte === 0x5d /* ] */) closed = --depth === 0;
  }
  Object.assign(scan, { at, depth, inString });
  return closed;
}

/**
 * The members of an object, in order. A value that never closes is given as all the rest, so
 * that its reader meets the real mistake before this meets the end.
 */
export async function* members(object: Span): AsyncGenerator<[string, Span]> {
  const cursor = new Cursor(object);
  cursor.expect('{', 'a JSON object');
  if (!cursor.take('}')) {
    do {
      const key = await cursor.key();
      cursor.expect(':', "':'");
      yield [key, await cursor.value()];
    } while (cursor.take(','));
    cursor.expect('}', "',' or '}'");
  }
  cursor.expectEnd();
}

export async function checkPunctuation(object: Span): Promise<void> {
  const walk = members(object);
  while (!(await walk.next()).done);
}

/** The elements of an array, as `members` gives those of an object. */
export async function* elements(array: Span): AsyncGenerator<Span> {
  const cursor = new Cursor(array);
  cursor.expect('[', 'an array');
  if (!cursor.take(']')) {
    do yield await cursor.value();
    while (cursor.take(','));
    cursor.expect(']', "',' or ']'");
  }
}

class Cursor {
  private at: number;

  constructor(private readonly span: Span) {
    this.at = span.start;
  }

  take(character: string): boolean {
    if (firstCharacter(this.rest()) !== character) return false;
    this.at++;
    return true;
  }

  expect(character: string, what: string): void {
    if (!this.take(character)) throw this.unexpected(what);
  }

  expectEnd(): void {
    if (sizeOf(this.rest()) > 0) throw this.unexpected('the end of the JSON');
  }

  async key(): Promise<string> {
    if (firstCharacter(this.rest()) !== '"') throw this.unexpected('a key in double quotes');
    const key = await this.value();
    return parseSpan({ ...key, end: Math.min(key.end, key.start + MAX_KEY_BYTES) }, 0) as string;
  }

  async value(): Promise<Span> {
    const rest = this.rest();
    const end = (await endOfValue(rest)) ?? rest.end;
    if (end === rest.start) throw this.unexpected('a JSON value');
    this.at = end;
    return { ...rest, end };
  }

  private rest(): Span {
    const { bytes, end } = this.span;
    while (this.at < end && isSpace(bytes[this.at])) this.at++;
    return { bytes, start: this.at, end };
  }

  private unexpected(what: string): Flaw {
    const { bytes, start, end } = this.rest();
    const found = bytes.toString('utf8', start, Math.min(end, start + 4));
    return new Flaw('syntax', expected(what, found), start);
  }
}
