import { PlacetError } from '../../errors.js';
import { byteSet, LINE_BREAK, type ByteWindow } from '../bytes/byte-window.js';
import { endOfValue, firstCharacter, isSpace, sizeOf, trim, type Span } from '../json/outline.js';
import { isBundle, type ReadLimits } from './bundle.js';

export type Format = 'ndjson' | 'json';

const LINES_EXAMINED = 8;
const MIN_LOOKAHEAD_BYTES = 64 * 1024;
const NOT_SPACE = byteSet((byte) => !isSpace(byte));

/** Tells the format by the first lines. The hint settles what they do not. */
export async function detectFormat(
  window: ByteWindow,
  hint: Format | undefined,
  limits: ReadLimits,
): Promise<Format | 'xml'> {
  const lookahead = Math.max(limits.bundleBytes, MIN_LOOKAHEAD_BYTES);
  const { lines, cut } = await firstLines(window, lookahead);
  const [first, second] = lines;
  if (!first) {
    if (cut) return hint ?? 'json';
    throw new PlacetError('invalid-input', 'is empty');
  }
  if (firstCharacter(first) === '<') return 'xml';
  refuseArchive(first);

  if (await hasRecordLine(lines.slice(0, 2), 1)) return 'ndjson';
  const opensBundle = await isBundle({ ...first, end: (lines.at(-1) ?? first).end });
  // A damaged Bundle must fail as a whole, even if some of its lines look like records.
  if (opensBundle && (hint !== 'ndjson' || (!second && !cut))) return 'json';
  if (await hasRecordLine(lines, LINES_EXAMINED)) return 'ndjson';

  if (!second) return hint ?? (cut && firstCharacter(first) === '{' ? 'ndjson' : 'json');
  const laidOut =
    [first, second].some((line) => '{[,:'.includes(lastCharacter(line))) ||
    firstCharacter(second) === ',';
  return laidOut ? 'json' : (hint ?? 'json');
}

/** The first lines that are not blank. `cut` says that the last one goes on beyond `limit`. */
async function firstLines(window: ByteWindow, limit: number) {
  const lines: Span[] = [];
  let end: number | undefined = 0;
  while (end !== undefined && lines.length <= LINES_EXAMINED && (await window.has(end))) {
    const start: number = (await window.seek(NOT_SPACE, end, limit)) ?? limit + 1;
    end = await window.seek(LINE_BREAK, start, limit);
    const line = trim({ bytes: window.bytes, start, end: end ?? limit + 1 });
    if (sizeOf(line) > 0) lines.push(line);
  }
  const { bytes } = window;
  return { lines: lines.map((line) => ({ ...line, bytes })), cut: end === undefined };
}

/** Whether one of the first `count` lines holds a whole object where no document could. */
async function hasRecordLine(lines: readonly Span[], count: number): Promise<boolean> {
  for (const [index, line] of lines.slice(0, count).entries()) {
    const end = firstCharacter(line) === '{' ? await endOfValue(line) : undefined;
    if (end === undefined) continue;
    if (end < line.end) {
      if (firstCharacter(trim({ ...line, start: end })) === '{') return true;
      continue;
    }
    const [before, after] = [lines[index - 1], lines[index + 1]];
    if (!before && !after) return false;
    if (!before || !'[,:'.includes(lastCharacter(before))) return true;
    if (!after || !',]}'.includes(firstCharacter(after))) return true;
  }
  return false;
}

function lastCharacter(line: Span): string {
  return firstCharacter({ ...line, start: line.end - 1 });
}

function refuseArchive({ bytes, start }: Span): void {
  if (bytes.toString('latin1', start, start + 4) === 'PK\x03\x04') {
    throw new PlacetError('invalid-input', 'is a zip archive; unpack it and import its files');
  }
}
