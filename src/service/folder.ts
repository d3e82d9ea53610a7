import { existsSync } from 'node:fs';
import { mkdir, open, readdir, type FileHandle } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { z } from 'zod';
import { invalid, PlacetError } from '../errors.js';
import { readJsonFile } from '../input/file.js';
import { createFile, OWNER_ONLY } from '../ledger/files.js';
import { KEY_BYTES } from '../sealing/cipher.js';
import { keyringFrom, type Keyring, type RootKeys } from '../sealing/keyring.js';

const FORMAT = 1;

const rootKey = z
  .base64()
  .transform((text) => Buffer.from(text, 'base64'))
  .refine((key) => key.length === KEY_BYTES, `must be ${KEY_BYTES} bytes`);
const keyFileSchema = z.object({ format: z.literal(FORMAT), consortium: rootKey, node: rootKey });
const manifestSchema = z.object({
  format: z.number(),
  keyCheck: z.base64(),
  ledger: z.enum(['embedded', 'fabric']),
});
export type LedgerKind = z.output<typeof manifestSchema>['ledger'];

type Part = 'placet.json' | 'lock' | 'patient-keys' | 'mirror' | 'vault' | 'spool';
type EmbeddedPart = 'ledger' | 'moved';
type FabricPart = 'archive';

export interface Location {
  readonly data: string;
  /** Defaults to `data` with `.key` added. */
  readonly keyFile?: string;
}

/** Where a node keeps what. */
export class DataFolder {
  readonly root: string;
  readonly keyFile: string;

  constructor({ data, keyFile }: Location) {
    this.root = resolve(data);
    this.keyFile = resolve(keyFile ?? `${this.root}.key`);
  }

  path(part: Part | EmbeddedPart | FabricPart) {
    return join(this.root, part);
  }

  get isInitialised(): boolean {
    return existsSync(this.path('placet.json'));
  }

  /** Makes the folder and the key file. Overwrites nothing. */
  async create(keys: RootKeys): Promise<Keyring> {
    await this.#checkEmpty();
    if (existsSync(this.keyFile)) {
      throw invalid('--key-file', `${this.keyFile} exists, and may be another node's`, 'conflict');
    }
    await mkdir(dirname(this.keyFile), { recursive: true, mode: 0o700 });
    const [consortium, node] = [keys.consortium, keys.node].map((key) => key.toString('base64'));
    await createFile(this.keyFile, `${JSON.stringify({ format: FORMAT, consortium, node })}\n`);
    await this.#lay();
    return keyringFrom(keys);
  }

  /** Makes the folder of a Fabric node that has its key file and an empty disk. */
  async recreate(): Promise<void> {
    const keyring = keyringFrom(await readKeyFile(this.keyFile));
    await this.#checkEmpty();
    await this.#lay();
    await this.complete(keyring, 'fabric');
  }

  /** The last step of making a folder: without it, the folder does not count as one. */
  async complete(keyring: Keyring, ledger: LedgerKind = 'embedded'): Promise<void> {
    const keyCheck = keyring.folder.seal('key check', Buffer.alloc(0)).toString('base64');
    await createFile(
      this.path('placet.json'),
      `${JSON.stringify({ format: FORMAT, ledger, keyCheck })}\n`,
    );
  }

  async readKeyring(expected: LedgerKind = 'embedded'): Promise<Keyring> {
    if (!this.isInitialised) {
      throw invalid('--data', `${this.root} is not a Placet data folder; run \`placet init\``);
    }
    const manifest = this.path('placet.json');
    // The format alone first: a newer manifest need not have the other fields.
    const { format } = await readJsonFile(manifest, manifestSchema.pick({ format: true }));
    if (format !== FORMAT) {
      const problem = `${this.root} has format ${format}; this Placet reads format ${FORMAT}`;
      throw new PlacetError('unsupported-format', problem);
    }
    const { keyCheck, ledger } = await readJsonFile(manifest, manifestSchema);
    if (ledger !== expected) {
      const embedded = `${this.root} has an embedded ledger; \`placet migrate\` moves it to Fabric`;
      throw invalid('--fabric', ledger === 'fabric' ? `is required for ${this.root}` : embedded);
    }
    const keyring = keyringFrom(await readKeyFile(this.keyFile));
    if (!keyring.folder.tryOpen('key check', Buffer.from(keyCheck, 'base64'))) {
      throw new PlacetError('wrong-key', `${this.keyFile} is not the key of ${this.root}`);
    }
    return keyring;
  }

  /** Takes the folder for this process. The system lets go of it however the process ends. */
  async lock(): Promise<FileHandle> {
    const file = await open(this.path('lock'), 'a', OWNER_ONLY);
    if (tryLock(file.fd)) return file;
    await file.close();
    throw new PlacetError('folder-in-use', `${this.root} is in use by another Placet process`);
  }

  async #checkEmpty(): Promise<void> {
    const entries = existsSync(this.root) ? await readdir(this.root) : [];
    // A freshly formatted disk is not quite empty.
    if (entries.some((name) => name !== 'lost+found')) {
      throw invalid('--data', `${this.root} is not empty`, 'conflict');
    }
    const toKey = relative(this.root, this.keyFile);
    if (!toKey.startsWith(`..${sep}`) && !isAbsolute(toKey)) {
      throw invalid('--key-file', 'must lie outside the data folder, or a copy of it is readable');
    }
  }

  async #lay(): Promise<void> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    await createFile(this.path('patient-keys'), '');
  }
}

export const readKeyFile = (path: string): Promise<RootKeys> => readJsonFile(path, keyFileSchema);

/** A key file without its node's key: what a new member needs from an existing one. */
const consortiumKeySchema = keyFileSchema.omit({ node: true });

export async function exportConsortiumKey(keyFile: string, to: string): Promise<void> {
  const consortium = (await readKeyFile(keyFile)).consortium.toString('base64');
  if (existsSync(to)) throw invalid('--out', `${to} exists`, 'conflict');
  await createFile(to, `${JSON.stringify({ format: FORMAT, consortium })}\n`);
}

export const readConsortiumKey = async (path: string) =>
  (await readJsonFile(path, consortiumKeySchema)).consortium;
