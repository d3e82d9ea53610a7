// PLACET_SETS names a folder with one folder of FHIR files for each public set.
import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readResources } from '../../src/input/resources/resources.js';

const root = process.env.PLACET_SETS;
const LIMITS = { bundleBytes: 1 << 28, assetBytes: 1 << 26, jsonDepth: 64 };

export const NO_SETS = 'PLACET_SETS names no folder of public record sets';

export const publicSets = root ? readdirSync(root) : [];

/** What an import would read in each file of a set. */
export async function* filesOf(set, wanted = /\.(xml|(nd)?json)$/) {
  for (const name of readdirSync(join(root, set)).filter((one) => wanted.test(one))) {
    const items = [];
    const bytes = createReadStream(join(root, set, name));
    for await (const item of readResources({ name, bytes }, LIMITS)) items.push(item);
    yield items;
  }
}
