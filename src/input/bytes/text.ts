import { invalid, PlacetError } from '../../errors.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** How many of the first bytes `detectEncoding` looks at. */
export const ENCODING_MARK_BYTES = 4;

export const NOT_UNICODE = 'the text is not valid UTF-8 or UTF-16; save it as UTF-8';

/** Goes by the byte-order mark, or by the zeros around JSON's ASCII start (RFC 4627, section 3). */
export function detectEncoding(start: Uint8Array): Encoding {
  const mark = Buffer.from(start.subarray(0, ENCODING_MARK_BYTES)).toString('hex');
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)$/.test(mark)) {
    throw new PlacetError('invalid-input', 'the text is UTF-32; save it as UTF-8');
  }
  if (/^(fffe|(?!00)..00)/.test(mark)) return 'utf-16le';
  if (/^(feff|00(?!00)..)/.test(mark)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16. A code page is refused: a wrong guess would silently change names. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = new TextDecoder(detectEncoding(bytes), { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    throw new PlacetError('invalid-input', NOT_UNICODE, { cause });
  }
}

/** Node's own decoder passes over what is not base64, and would store a damaged file. */
export function decodeBase64(field: string, text: string): Buffer {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.toString('base64') !== text) throw invalid(field, 'is not base64 with its padding');
  return bytes;
}
