import iconv from 'iconv-lite';
import { PlacetError } from '../errors.js';

/** For text whose encoding has been declared. */
export function decodeAs(bytes: Buffer, encoding: string): string {
  const isKnown: boolean = iconv.encodingExists(encoding);
  const text = isKnown ? iconv.decode(bytes, encoding) : undefined;
  if (text !== undefined && !text.includes('\ufffd')) return text;
  const why = isKnown ? `the text is not in ${encoding}` : `${encoding} is no known encoding`;
  throw new PlacetError('invalid-input', why);
}
