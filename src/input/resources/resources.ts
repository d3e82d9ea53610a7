import { isAscii } from 'node:buffer';
import { PlacetError } from '../../errors.js';
import { ByteWindow, LINE_BREAK, NO_BYTE, type ByteSet } from '../bytes/byte-window.js';
import { unpack } from '../bytes/unpack.js';
import {
  checkPunctuation,
  endOfValue,
  firstCharacter,
  Flaw,
  sizeOf,
  trim,
  type Span,
} from '../json/outline.js';
import { printable } from '../printable.js';
import { xmlAsJson } from '../xml/document.js';
import {
  BundleReader,
  isBundle,
  overAssetLimit,
  type ReadItem,
  type ReadLimits,
} from './bundle.js';
import { detectFormat, type Format } from './format.js';

export type { ReadItem, ReadLimits };

export interface Source {
  /** Begins every place and error, unless it is empty. */
  readonly name: string;
  /** What the media type or file extension claims. The content overrules it. */
  readonly format?: Format;
  readonly bytes: AsyncIterable<Uint8Array>;
}

const CR = 0x0d;
const LF = 0x0a;

/**
 * Reads one FHIR upload (a Bundle or a resource in JSON or XML, or NDJSON; gzipped or not) and
 * gives one item for each resource in it. Throws if the source cannot be read as a whole, perhaps
 * after some items.
 */
export async function* readResources(source: Source, limits: ReadLimits): AsyncGenerator<ReadItem> {
  const name = printable(source.name, 300);
  const chunks = unpack(source.bytes);
  try {
    const window = new ByteWindow(chunks);
    const format = await detectFormat(window, source.format, limits);
    yield* { json: readDocument, ndjson: readLines, xml: readXml }[format](window, name, limits);
  } catch (cause) {
    if (!(cause instanceof PlacetError)) throw cause;
    throw new PlacetError(cause.code, `${name || 'upload'}: ${cause.message}`, { cause });
  } finally {
    await chunks.return();
  }
}

async function* readDocument(window: ByteWindow, name: string, limits: ReadLimits) {
  const end = await hold(window, NO_BYTE, limits);
  if (end === undefined) {
    const bundleLimit = `a Bundle may have ${limits.bundleBytes} bytes (limit bundleBytes)`;
    throw new PlacetError('too-large', `${overAssetLimit(limits)}, and ${bundleLimit}`);
  }
  const span = trim({ bytes: window.bytes, start: 0, end });
  if (firstCharacter(span) === '[') {
    throw new PlacetError(
      'invalid-input',
      'is a JSON array; send a Bundle, or one resource a line',
    );
  }
  if (firstCharacter(span) !== '{') {
    const start = span.bytes.toString('utf8', span.start, Math.min(span.end, span.start + 99));
    const reason = `expected JSON, NDJSON or XML, but it begins with '${printable(start, 20)}'`;
    throw new PlacetError('invalid-input', reason);
  }
  const reader = new BundleReader(limits, (flaw) => flaw.fault === 'syntax');
  const bundle = await isBundle(span);
  const place = name || 'resource';
  try {
    if (bundle) {
      yield* reader.expand(span, name);
      return;
    }
    // A Bundle damaged ahead of its type must not pass for one oversized resource.
    if (sizeOf(span) > limits.assetBytes) await checkPunctuation(span);
    yield { place, value: reader.parse(span) };
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    if (bundle || error.fault === 'syntax') {
      const position = lineAndColumn(span.bytes.subarray(0, error.offset));
      throw new PlacetError('invalid-input', `${position}: ${error.message}`);
    }
    yield { place, problem: error.message };
  }
}

async function* readXml(window: ByteWindow, name: string, limits: ReadLimits) {
  const bytes = await xmlAsJson(window, limits);
  const span = { bytes, start: 0, end: bytes.length };
  const reader = new BundleReader(limits, () => false);
  const place = name || 'resource';
  const bundle = await isBundle(span);
  try {
    const items = bundle ? reader.expand(span, name) : [{ place, value: reader.parse(span) }];
    for await (const item of items) yield withXmlProblem(item);
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    // Its offset is in the JSON, and would mislead.
    if (bundle) throw new PlacetError('invalid-input', error.message);
    yield { place, problem: error.message };
  }
}

/** A string stands in the place of a resource whose XML could not be converted, and says why. */
function withXmlProblem(item: ReadItem): ReadItem {
  if (!('value' in item) || typeof item.value !== 'string') return item;
  const { value, ...rest } = item;
  return { ...rest, problem: value };
}

async function* readLines(window: ByteWindow, name: string, limits: ReadLimits) {
  const reader = new BundleReader(limits, () => false);
  for (let number = 1; await window.has(0); number++) {
    const place = `${name} line ${number}`.trimStart();
    let end = await hold(window, LINE_BREAK, limits, `line ${number}: `);
    if (end === undefined) {
      yield { place, problem: overAssetLimit(limits) };
      end = await skipLine(window);
    } else {
      yield* readLine(reader, trim({ bytes: window.bytes, start: 0, end }), place);
    }
    if (!(await window.has(end + 1))) return;
    const { bytes } = window;
    window.drop(end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
  }
}

/** A line holds two resources where a file without a final newline was joined to another. */
async function* readLine(reader: BundleReader, line: Span, place: string) {
  for (let rest = line; sizeOf(rest) > 0;) {
    const end = await endOfValue(rest);
    const next = trim({ ...rest, start: end ?? rest.end });
    const joined = firstCharacter(rest) === '{' && firstCharacter(next) === '{';
    const span = joined ? { ...rest, end: end ?? rest.end } : rest;
    try {
      // No entry is taken from a Bundle that is cut short or closes early.
      if (end === span.end && (await isBundle(span))) yield* reader.expand(span, place);
      else yield { place, value: reader.parse(span) };
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      const before = span.bytes.subarray(span.start, error.offset);
      const position = error.fault === 'syntax' ? `column ${column(before)}: ` : '';
      yield { place, problem: position + error.message };
    }
    if (!joined) return;
    rest = next;
  }
}

/** Reads up to the first of `stops`. Undefined if that is too far even for a Bundle. */
async function hold(window: ByteWindow, stops: ByteSet, limits: ReadLimits, where = '') {
  const { bundleBytes, assetBytes } = limits;
  const end = await window.seek(stops, 0, bundleBytes);
  if (end !== undefined) return end;
  if (await isBundle(trim({ bytes: window.bytes, start: 0, end: bundleBytes + 1 }))) {
    const reason = `the Bundle is larger than ${bundleBytes} bytes (limit bundleBytes)`;
    throw new PlacetError('too-large', `${where}${reason}; split it, or send NDJSON`);
  }
  return window.seek(stops, bundleBytes + 1, assetBytes);
}

async function skipLine(window: ByteWindow): Promise<number> {
  const step = 64 * 1024;
  for (;;) {
    const end = await window.seek(LINE_BREAK, 0, step);
    if (end !== undefined) return end;
    window.drop(step);
  }
}

function lineAndColumn(before: Buffer): string {
  const lineBreak = before.includes(LF) ? LF : CR;
  let line = 1;
  for (let at = before.indexOf(lineBreak); at !== -1; at = before.indexOf(lineBreak, at + 1))
    line++;
  return `line ${line}, column ${column(before.subarray(before.lastIndexOf(lineBreak) + 1))}`;
}

/** Counts characters without decoding, since a line may be a whole Bundle. */
function column(before: Buffer): number {
  if (isAscii(before)) return before.length + 1;
  let characters = 0;
  for (let at = before[0] === 0xef && before[1] === 0xbb ? 3 : 0; at < before.length; at++) {
    if (((before[at] ?? 0) & 0xc0) !== 0x80) characters++;
  }
  return characters + 1;
}
