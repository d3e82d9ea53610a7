// A letter may be megabytes long, and is then read a passage at a time.
import type { Steps } from '../../input/steps.js';

export const PASSAGE_LENGTH = 1 << 16;
/** More than any phrase, or the eight lines of base64 by which a file within a text is known. */
const OVERLAP = 1 << 13;
/** The places at which to cut, best first: what excuses a term holds within its clause. */
const BREAKS = ['\n', '. ', ' '];
/** No amount of this between two words may keep them from meeting in one passage. */
const FILLER = /([^\p{L}\p{N}\p{M}\p{Cf}]{16})[^\p{L}\p{N}\p{M}\p{Cf}]+/gu;

/** They overlap, so that each phrase of the text is whole in at least one. */
export function* passagesOf(text: string): Generator<string> {
  let carried = '';
  let start = 0;
  while (text.length - start > PASSAGE_LENGTH) {
    const end = breakBefore(text, start + PASSAGE_LENGTH);
    const passage = carried + text.slice(start, end);
    yield passage;
    const tight = passage.replace(FILLER, '$1\n');
    carried = tight.slice(breakBefore(tight, tight.length - OVERLAP));
    start = end;
  }
  yield carried + text.slice(start);
}

function breakBefore(text: string, limit: number): number {
  const from = limit - OVERLAP;
  if (from <= 0) return 0;
  const near = text.slice(from, limit);
  const mark = BREAKS.find((one) => near.includes(one));
  return mark === undefined ? limit : from + near.lastIndexOf(mark) + mark.length;
}

/** For a replacement that no cut before `opening` can disturb. */
export function* replaceInSteps(
  text: string,
  opening: string,
  replace: (part: string) => string,
): Steps<string> {
  const parts: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(opening, start + PASSAGE_LENGTH)) >= 0; start = end) {
    parts.push(replace(text.slice(start, end)));
    yield;
  }
  return parts.join('') + replace(text.slice(start));
}
