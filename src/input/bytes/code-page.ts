import iconv from 'iconv-lite';
import { PlacetError } from '../../errors.js';

const STEP_BYTES = 64 * 1024;

/** For text whose encoding has been declared. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  return checked(iconv.decode(bytes, known(encoding)), encoding);
}

/** The same in pieces, for a large text. Without a code page the bytes must be valid UTF-8. */
export function* decodeInSteps(bytes: Buffer, codePage?: string): Generator<string> {
  const decoder = iconv.getDecoder(known(codePage ?? 'utf8'));
  const check = (text = '') => (codePage === undefined ? text : checked(text, codePage));
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    yield check(decoder.write(bytes.subarray(at, at + STEP_BYTES)));
  }
  yield check(decoder.end());
}

function known(encoding: string): string {
  const isKnown: boolean = iconv.encodingExists(encoding);
  if (isKnown) return encoding;
  throw new PlacetError('invalid-input', `${encoding} is no known encoding`);
}

function checked(text: string, encoding: string): string {
  if (!text.includes('\ufffd')) return text;
  throw new PlacetError('invalid-input', `the text is not in ${encoding}`);
}
