// A demo is made in a workshop folder and moved into place whole, so that an interrupted first run
// leaves nothing in the data folder, and nothing there ever has to be deleted.
import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { invalid } from '../errors.js';
import { readJsonFile } from '../input/file.js';
import { createFile, syncFolder } from '../ledger/files.js';
import { DataFolder } from '../service/storage/folder.js';
import { personas, type Personas } from './personas.js';
import { populate } from './populate.js';

/** Kept beside the key file, since the data folder holds no plaintext. */
const personaFile = z.object({
  /** Ties the file to one consortium: another may later be founded at the same path. */
  keyHash: z.string(),
  personas,
});

const personaPath = ({ root }: DataFolder) => `${root}.personas.json`;

/** The personas of the demo in a data folder. An absent or empty folder gets a new demo. */
export async function prepareDemo(data: string, onFirstRun: () => void): Promise<Personas> {
  const folder = new DataFolder({ data });
  const known = await findDemo(folder);
  if (known) return known;

  const workshop = new DataFolder({ data: `${folder.root}.unfinished-demo` });
  await mkdir(workshop.root, { recursive: true, mode: 0o700 });
  const lock = await workshop.lock();
  try {
    // Another first run may have finished just before the lock was taken.
    const finished = await findDemo(folder);
    if (finished) return finished;
    onFirstRun();
    return await build(new DataFolder({ data: join(workshop.root, 'data') }), folder);
  } finally {
    await rm(workshop.root, { recursive: true, force: true }).finally(() => lock.close());
  }
}

/** Undefined if there is room for a new demo. Refuses whatever is not a demo's. */
async function findDemo(folder: DataFolder): Promise<Personas | undefined> {
  const { root, keyFile } = folder;
  const path = personaPath(folder);
  const saved = existsSync(path) ? await readJsonFile(path, personaFile) : undefined;
  const hasKey = existsSync(keyFile);
  const own = hasKey && saved?.keyHash === (await hashOf(keyFile)) ? saved.personas : undefined;
  if (existsSync(root) && (await readdir(root)).length > 0) {
    if (own) return own;
    throw invalid('--data', `${root} is not empty, and is not a demo's folder`, 'conflict');
  }
  if (hasKey && !own) throw invalid('--data', `${keyFile} is not a demo's key`, 'conflict');
  return undefined;
}

async function build(draft: DataFolder, folder: DataFolder): Promise<Personas> {
  for (const left of [draft.root, draft.keyFile, personaPath(draft)]) {
    await rm(left, { recursive: true, force: true });
  }
  const made = { personas: await populate(draft.root), keyHash: await hashOf(draft.keyFile) };
  await createFile(personaPath(draft), `${JSON.stringify(made, undefined, 2)}\n`);
  // In this order, a key file is never there without the personas that show it to be a demo's.
  await rm(folder.keyFile, { force: true });
  await rename(personaPath(draft), personaPath(folder));
  await rename(draft.keyFile, folder.keyFile);
  await rename(draft.root, folder.root);
  await syncFolder(dirname(folder.root));
  return made.personas;
}

const hashOf = async (path: string) => hash('sha256', await readFile(path));
