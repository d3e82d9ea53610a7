// Copies a data folder while its node may be serving. The mirror is left out: it can be rebuilt.
import { createHash, randomUUID } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { copyFile, link, open, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { invalid, PlacetError } from '../../errors.js';
import { OWNER_ONLY, syncFolder } from '../../ledger/files.js';
import { Store } from '../../ledger/store.js';
import { Cleanup } from '../cleanup.js';
import { DataFolder, type LedgerKind } from '../storage/folder.js';
import { decode, encode, type FILES, type Piece } from './format.js';

const CHUNK_BYTES = 1 << 20;
const ATTEMPTS = 100;

type Name = (typeof FILES)[number];
type Rows = Iterator<[Buffer, Buffer]>;

export async function backUp(data: string, out: string) {
  const folder = new DataFolder({ data });
  const { ledger } = await folder.readManifest();
  if (existsSync(out)) throw invalid('--out', `${out} exists`, 'conflict');
  if (existsSync(folder.path('archive')) || existsSync(folder.path('moved'))) {
    throw invalid('--data', `${folder.root} is moving or has moved to Fabric`, 'conflict');
  }
  const cleanup = new Cleanup();
  const temporary = (path = `${out}.${randomUUID()}`) => {
    cleanup.add({ close: () => rm(path, { force: true }) });
    return path;
  };
  try {
    const vault = cleanup.add(new Store(folder.path('vault'), { readOnly: true }));
    const unfinished = temporary();
    const file = cleanup.add(await open(unfinished, 'wx+', OWNER_ONLY));
    await writeFile(file, encode(piecesOf(folder, ledger, vault, temporary())));
    await file.sync();
    let rows = 0;
    for await (const piece of decode(file)) if ('key' in piece) rows += 1;
    await link(unfinished, out);
    await syncFolder(dirname(out));
    return { ledger, bytes: (await file.stat()).size, vaultRows: rows };
  } finally {
    await cleanup.close();
  }
}

/** On Fabric the ledger and the patients' keys stay out: the channel has them, less the erased. */
async function* piecesOf(folder: DataFolder, ledger: LedgerKind, vault: Store, keys: string) {
  const cut = ledger === 'embedded' ? await cutOf(folder, vault, keys) : undefined;
  const rows = cut?.rows ?? snapshotOf(vault);
  try {
    for (const file of ['placet.json', 'escrow.json'] as const) {
      if (existsSync(folder.path(file))) yield { file, bytes: await readFile(folder.path(file)) };
    }
    if (cut) {
      yield* partsOf('patient-keys', keys, cut.keyBytes);
      yield { file: 'ledger/head', bytes: cut.head } satisfies Piece;
      yield* partsOf('ledger/blocks', join(folder.root, 'ledger/blocks'), cut.length);
    }
    for (let row = rows.next(); !row.done; row = rows.next()) {
      yield { key: row.value[0], value: row.value[1] };
    }
  } finally {
    rows.return?.();
  }
}

/**
 * A moment at which ledger, keys and vault agree. Content and keys are written before their block,
 * so taking the ledger first misses none. Only an erasure takes things away, and it begins with a
 * key: if none changed meanwhile, nothing is gone that the ledger does not account for.
 */
async function cutOf(folder: DataFolder, vault: Store, copy: string) {
  const keys = folder.path('patient-keys');
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const earlier = await hashOf(keys, Infinity);
    // Nothing is awaited from here to the snapshot, so that hardly any time passes.
    const recent = readFileFrom(keys, earlier.length);
    const head = readFileSync(join(folder.root, 'ledger/head'));
    const { size: length } = statSync(join(folder.root, 'ledger/blocks'));
    const rows = snapshotOf(vault);
    const { size } = statSync(keys);
    await copyFile(keys, copy);
    const known = earlier.length + recent.length;
    const same = (await hashOf(copy, known)).digest
      .digest()
      .equals(earlier.digest.update(recent).digest());
    if (same && size === known) return { head, length, rows, keyBytes: known };
    rows.return?.();
  }
  throw new PlacetError('unavailable', "Patients' keys changed all the while; try again");
}

/** The rows as they are at this moment, however much later they are read. */
function snapshotOf(vault: Store): Rows {
  const rows = vault.range(Buffer.alloc(0));
  let first: IteratorResult<[Buffer, Buffer]> | undefined = rows.next();
  return {
    next() {
      const row = first ?? rows.next();
      first = undefined;
      return row;
    },
    return: () => rows.return(undefined),
  };
}

function readFileFrom(path: string, offset: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(Math.max(0, fstatSync(file).size - offset));
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, offset));
  } finally {
    closeSync(file);
  }
}

async function* chunksOf(path: string, length: number): AsyncGenerator<Buffer> {
  if (length > 0) yield* createReadStream(path, { end: length - 1, highWaterMark: CHUNK_BYTES });
}

async function* partsOf(file: Name, path: string, length: number): AsyncGenerator<Piece> {
  yield { file, bytes: Buffer.alloc(0) };
  for await (const bytes of chunksOf(path, length)) yield { file, bytes };
}

async function hashOf(path: string, most: number) {
  const digest = createHash('sha256');
  let length = 0;
  for await (const chunk of chunksOf(path, most)) {
    digest.update(chunk);
    length += chunk.length;
  }
  return { digest, length };
}
