// A hospital's own FHIR ValueSets, on top of the code table.
import { readCodeTable } from './folder.js';
import { parsePair, repeatable, type Pair } from './options.js';

export const valueSetOption = () =>
  repeatable('--value-set <category=file>', 'a FHIR ValueSet of more sensitive codes', (text) =>
    parsePair(text, '=', 'CATEGORY=FILE'),
  );

/** The table in that file, or else the default one, with the ValueSets' codes added. */
export async function readEffectiveTable(file: string | undefined, pairs: readonly Pair[] = []) {
  const table = await readCodeTable(file);
  if (pairs.length === 0) return table;
  const { DEFAULT_CODE_TABLE } = await import('../../fhir/labelling/code-table.js');
  const { valueSetFile, withValueSets } = await import('../../fhir/labelling/value-sets.js');
  const { readJsonFile } = await import('../../input/file.js');
  const { printable } = await import('../../input/printable.js');
  const given = [];
  for (const [category, path] of pairs) {
    const source = printable(path, 300);
    for (const valueSet of await readJsonFile(path, valueSetFile)) {
      given.push({ category, source, valueSet });
    }
  }
  return withValueSets(table ?? DEFAULT_CODE_TABLE, given);
}
