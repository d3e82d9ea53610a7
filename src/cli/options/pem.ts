import { readFile } from 'node:fs/promises';
import { invalid } from '../../errors.js';
import { decodeText } from '../../input/bytes/text.js';
import { isSystemError, systemCause } from '../output/failure.js';

export async function readPem<T>(
  flag: string,
  file: string,
  what: string,
  parse: (pem: string) => T,
) {
  try {
    // As UTF-8, however it was saved.
    const bytes = Buffer.from(decodeText(await readFile(file)));
    return { bytes, parsed: parse(bytes.toString()) };
  } catch (error) {
    const cause = isSystemError(error) ? systemCause(error) : `is not ${what} in PEM`;
    throw invalid(flag, `${file}: ${cause}`);
  }
}
