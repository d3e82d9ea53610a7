import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DEMO_MRN_SYSTEM, mrnOf, syntheticBundles } from './patients.js';

/** Fixed, so that a second sample is the same patients and imports as unchanged. */
const SEED = 1;

/** Writes a Bundle for each invented patient, and gives the identifier of the first. */
export async function writeSample(folder: string, patients: number) {
  await mkdir(folder, { recursive: true });
  let number = 0;
  for (const bundle of syntheticBundles(patients, SEED)) {
    const file = join(folder, `sample-${mrnOf(++number)}.json`);
    await writeFile(file, `${JSON.stringify(bundle, null, 2)}\n`);
  }
  return { system: DEMO_MRN_SYSTEM, value: mrnOf(1) };
}
