import { readFile } from 'node:fs/promises';
import type { ZodType } from 'zod';
import { PlacetError } from '../errors.js';
import { decodeText } from './bytes/text.js';
import { parseJson } from './json/json.js';
import { printable } from './printable.js';
import { parseInput } from './schema.js';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission to read it is denied',
};

/** Reads a configuration file. Any failure is one line that names file, field and cause. */
export async function readJsonFile<T>(path: string, schema: ZodType<T>): Promise<T> {
  const name = printable(path, 300);
  const bytes = await readFile(path).catch((cause: unknown) => {
    const { code = 'unknown cause' } = cause as NodeJS.ErrnoException;
    const reason = CAUSES[code] ?? `cannot be read (${code})`;
    throw new PlacetError('invalid-input', `${name}: ${reason}`, { cause });
  });
  try {
    const text = decodeText(bytes);
    if (text.trim() === '') throw new PlacetError('invalid-input', 'the file is empty');
    return parseInput(schema, parseJson(text));
  } catch (cause) {
    if (!(cause instanceof PlacetError)) throw cause;
    throw new PlacetError(cause.code, `${name}: ${cause.message}`, { cause });
  }
}
