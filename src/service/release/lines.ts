// Released content as NDJSON.
import type { Disclosed } from '../../contract/access/access.js';
import { PlacetError } from '../../errors.js';
import { stringifyJson } from '../../input/json/json.js';
import type { Content } from '../pointers/content.js';
import type { Linker } from '../whole-record/companion-links.js';
import type { ContentReader } from './content-reader.js';

const NEWLINE = Buffer.from('\n');

/** Gives the fields that stand beside `content` in a line. Without it, a line is the content. */
export type Describe = (released: Disclosed) => object;

export interface Read {
  readonly content: Content | PlacetError;
  readonly of: Disclosed;
}

/** She was erased, or took her consent back, a moment after the decision. */
export const isGone = ({ code }: PlacetError) => code === 'access-denied';

/** Throws for a part that is unavailable. */
export function whole(reads: readonly Read[]) {
  return reads.flatMap(({ of, content }) => {
    if (!(content instanceof PlacetError)) return { of, content };
    if (isGone(content)) return [];
    throw content;
  });
}

export function asLines(
  reader: ContentReader,
  reads: readonly Read[],
  beside?: { describe: Describe; link: Linker },
): Buffer {
  const lines = reads.flatMap((read) => {
    const json = jsonOf(reader, read);
    if (!json) return [];
    if (!beside) return [json, NEWLINE];
    const described = { ...beside.describe(read.of), ...beside.link(read.of, json) };
    const fields = JSON.stringify(described).slice(0, -1);
    return [Buffer.from(`${fields},"content":`), json, Buffer.from('}\n')];
  });
  return Buffer.concat(lines);
}

function jsonOf(reader: ContentReader, { content, of }: Read): Buffer | undefined {
  if (content instanceof PlacetError) {
    // A gap must not pass for there being no data.
    if (isGone(content)) return undefined;
    return Buffer.from(JSON.stringify(asOutcome(content)));
  }
  if (of.asset.file) return Buffer.from(JSON.stringify(asBinary(content)));
  if (!of.asset.pointer) return content.bytes;
  return Buffer.from(stringifyJson(reader.asJson(content) ?? asBinary(content)));
}

const asBinary = ({ type, bytes }: Content) => ({
  resourceType: 'Binary',
  contentType: type,
  data: bytes.toString('base64'),
});

const asOutcome = ({ code, message }: PlacetError) => ({
  resourceType: 'OperationOutcome',
  issue: [{ severity: 'error', code: 'incomplete', details: { text: message }, diagnostics: code }],
});
