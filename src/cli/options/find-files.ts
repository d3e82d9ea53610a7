import { constants, createReadStream } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Companion } from '../../input/resources/export-files.js';

const FHIR_FILE = /\.(json|ndjson|jsonl|xml)(\.gz)?$/i;

export interface FoundFiles {
  readonly files: { path: string; size: number }[];
  readonly passedOver: string[];
  /** Why, by path, for those that were passed over for their content and not for their name. */
  readonly companions: Map<string, Companion>;
}

/**
 * The FHIR files in and below folders, each once. A file that is named outright is taken whatever
 * it is called, unless it is an export's log or the like, which `export/*` names too. One that
 * cannot be read is an error here, before anything is sent.
 */
export async function findFiles(paths: readonly string[]): Promise<FoundFiles> {
  const { companionOf } = await import('../../input/resources/export-files.js');
  const found: FoundFiles = { files: [], passedOver: [], companions: new Map() };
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
      return;
    }
    await access(path, constants.R_OK);
    const isAttachment = basename(dirname(path)) === 'attachments';
    const open = () => createReadStream(path);
    // A pipe can be read only once.
    const companion = stats.isFile() && (await companionOf(open, isAttachment));
    if (companion) {
      found.passedOver.push(path);
      found.companions.set(path, companion);
    } else {
      found.files.push({ path, size: stats.size });
    }
  }

  for (const path of paths) await visit(path, true);
  return found;
}
