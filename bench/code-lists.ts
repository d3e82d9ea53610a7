// Public code lists and records, from a folder outside the project. See docs/design/labelling.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { z } from 'zod';
import { isResource, type Resource } from '../src/fhir/resources/resource.js';

export const ORDINARY = 'ordinary';

const listedCode = z.object({
  system: z.string(),
  code: z.string(),
  display: z.string(),
  category: z.string().min(1),
});

export type ListedCode = z.infer<typeof listedCode>;

export interface List {
  /** Its path within the folder. */
  readonly name: string;
  readonly codes: readonly ListedCode[];
  /** All are ordinary. */
  readonly records: readonly Resource[];
}

export function* listsIn(folder: string): Generator<List> {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!/\.(csv|ndjson)$/.test(name)) continue;
    const text = readFileSync(join(folder, name), 'utf8');
    try {
      yield name.endsWith('.csv')
        ? { name, codes: codesIn(text), records: [] }
        : { name, codes: [], records: recordsIn(text) };
    } catch (cause) {
      throw new Error(`${name} does not have the shape of a list`, { cause });
    }
  }
}

function codesIn(csv: string): ListedCode[] {
  return z.array(listedCode).parse(parse(csv, { columns: true, bom: true, skipEmptyLines: true }));
}

function recordsIn(ndjson: string): Resource[] {
  const lines = ndjson.split('\n').filter((line) => line.trim() !== '');
  return z
    .array(z.custom<Resource>(isResource))
    .parse(lines.map((line): unknown => JSON.parse(line)));
}
