import { createHash } from 'node:crypto';
import { isObject } from '../resources/json.js';
import type { CodeTable } from './table-format.js';

/**
 * Raise this with any change of the code that could label a record otherwise: the reading of
 * codes, text or attachments (PDFs too), or spreading. Release 0.1.0 was 1.
 */
export const LABELLER_VERSION = 3;

/** The same wherever records get the same labels, in whatever order the table was written. */
export function labellingDigest({ description, ...table }: CodeTable): string {
  return createHash('sha256')
    .update(`${LABELLER_VERSION} ${canonical(table)}`)
    .digest('hex');
}

/** Every list in a table is a set. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${[...new Set(value.map(canonical))].sort().join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${JSON.stringify(key)}:${canonical(member)}`);
  return `{${members.sort().join()}}`;
}
