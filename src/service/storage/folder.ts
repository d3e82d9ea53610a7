import { existsSync } from 'node:fs';
import { mkdir, open, readdir, type FileHandle } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { z } from 'zod';
import { invalid, PlacetError } from '../../errors.js';
import { readJsonFile } from '../../input/file.js';
import { parseJson } from '../../input/json/json.js';
import { parseInput } from '../../input/schema.js';
import { createFile, OWNER_ONLY, replaceFile } from '../../ledger/files.js';
import { keyringFrom, type Keyring, type OwnKeys, type RootKeys } from '../../sealing/keyring.js';
import { keyFileText, readKeyFile } from '../keys/key-file.js';

/** Format 2 has rows that release 0.1.0 would pass over, and so allow what they withhold. */
const FORMAT = 2;

const manifestSchema = z.object({
  format: z.number(),
  keyCheck: z.base64(),
  ledger: z.enum(['embedded', 'fabric']),
});
type Manifest = z.output<typeof manifestSchema>;
export type LedgerKind = Manifest['ledger'];

/** A newer manifest need not have the other fields. */
const anyFormat = z.looseObject({ format: z.number() });

function readable(manifest: z.output<typeof anyFormat>, of: string): Manifest {
  if ([1, FORMAT].includes(manifest.format)) return parseInput(manifestSchema, manifest);
  const problem = `${of} has format ${manifest.format}; this Placet reads format ${FORMAT}`;
  throw new PlacetError('unsupported-format', problem);
}

export const parseManifest = (bytes: Buffer) =>
  readable(parseInput(anyFormat, parseJson(bytes.toString())), 'The backup');

export function checkManifest({ keyCheck }: Manifest, keys: OwnKeys, of: string, given: string) {
  if (keys.folder.tryOpen('key check', Buffer.from(keyCheck, 'base64'))) return;
  throw new PlacetError('wrong-key', `${given} is not the key of ${of}`);
}

type Part = 'placet.json' | 'escrow.json' | 'lock' | 'patient-keys' | 'mirror' | 'vault' | 'spool';
type EmbeddedPart = 'ledger' | 'moved';
type FabricPart = 'archive' | 'replica-check';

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
  async create(keys: RootKeys): Promise<void> {
    await this.checkEmpty();
    await this.createKeyFile(keys);
    await this.#lay();
  }

  async createKeyFile(keys: RootKeys): Promise<void> {
    if (existsSync(this.keyFile)) {
      throw invalid('--key-file', `${this.keyFile} exists, and may be another node's`, 'conflict');
    }
    await mkdir(dirname(this.keyFile), { recursive: true, mode: 0o700 });
    await createFile(this.keyFile, keyFileText(keys));
  }

  /** Makes the folder of a Fabric node that has its keys and an empty disk. */
  async recreate(keys: OwnKeys): Promise<void> {
    await this.checkEmpty();
    await this.#lay();
    await this.complete(keys, 'fabric');
  }

  /** The last step of making a folder: without it, the folder does not count as one. */
  async complete(keys: OwnKeys, ledger: LedgerKind = 'embedded'): Promise<void> {
    const keyCheck = keys.folder.seal('key check', Buffer.alloc(0)).toString('base64');
    const manifest = { format: FORMAT, ledger, keyCheck };
    await createFile(this.path('placet.json'), `${JSON.stringify(manifest)}\n`);
  }

  async raiseFormat(): Promise<void> {
    const manifest = await this.readManifest();
    if (manifest.format === FORMAT) return;
    const text = `${JSON.stringify({ ...manifest, format: FORMAT })}\n`;
    await replaceFile(this.path('placet.json'), Buffer.from(text));
  }

  async readManifest(expected?: LedgerKind): Promise<Manifest> {
    if (!this.isInitialised) {
      throw invalid('--data', `${this.root} is not a Placet data folder; run \`placet init\``);
    }
    const manifest = readable(await readJsonFile(this.path('placet.json'), anyFormat), this.root);
    if (manifest.ledger === (expected ?? manifest.ledger)) return manifest;
    const embedded = `${this.root} has an embedded ledger; \`placet migrate\` moves it to Fabric`;
    throw invalid('--fabric', expected === 'fabric' ? embedded : `is required for ${this.root}`);
  }

  /** From the key file, which must have the consortium's. */
  async readKeys(): Promise<RootKeys> {
    const keys = await readKeyFile(this.keyFile);
    if (keys.consortium.length > 0) return keys;
    throw invalid('--keys-from', "is required, as this node has not had the consortium's keys yet");
  }

  async readKeyring(expected: LedgerKind = 'embedded'): Promise<Keyring> {
    const manifest = await this.readManifest(expected);
    const keyring = keyringFrom(await this.readKeys());
    checkManifest(manifest, keyring, this.root, this.keyFile);
    return keyring;
  }

  /** Takes the folder for this process. The system lets go of it however the process ends. */
  async lock(): Promise<FileHandle> {
    const file = await open(this.path('lock'), 'a', OWNER_ONLY);
    if (tryLock(file.fd)) return file;
    await file.close();
    throw new PlacetError('folder-in-use', `${this.root} is in use by another Placet process`);
  }

  async checkEmpty(): Promise<void> {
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
