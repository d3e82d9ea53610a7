import { constants } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';

const FHIR_FILE = /\.(json|ndjson|jsonl)(\.gz)?$/i;

export interface FoundFiles {
  readonly files: { path: string; size: number }[];
  readonly passedOver: string[];
}

/**
 * The FHIR files in and below folders, each once. A file that is named outright is taken whatever
 * it is called. One that cannot be read is an error here, before anything is sent.
 */
export async function findFiles(paths: readonly string[]): Promise<FoundFiles> {
  const found: FoundFiles = { files: [], passedOver: [] };
  const seen = new Set<string>();

  async function visit(path: string, named: boolean): Promise<void> {
    const wanted = named || FHIR_FILE.test(path);
    // Hidden files are the system's, such as the ._Patient.json that macOS leaves in archives.
    const hidden = !named && basename(path).startsWith('.');
    const stats = hidden ? undefined : await stat(path).catch(wanted ? undefined : () => undefined);
    if (!stats || !(named || stats.isDirectory() || (wanted && stats.isFile()))) {
      found.passedOver.push(path);
      return;
    }
    // Links may lead in a circle. A pipe has no real path.
    const real = await realpath(path).catch(() => path);
    if (seen.has(real)) return;
    seen.add(real);
    if (stats.isDirectory()) {
      for (const name of (await readdir(path)).sort()) await visit(join(path, name), false);
    } else {
      await access(path, constants.R_OK);
      found.files.push({ path, size: stats.size });
    }
  }

  for (const path of paths) await visit(path, true);
  return found;
}
