// Reads a data folder as someone with the disk, or with the disk and its key, would.
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Store } from '../../src/ledger/store.js';
import { openSegment } from '../../src/sealing/segment.js';
import { keyringFrom } from '../../src/sealing/keyring.js';
import { readKeyFile } from '../../src/service/keys/key-file.js';
import { filesUnder } from './scratch.js';

export const keyringOf = async (data) => keyringFrom(await readKeyFile(`${data}.key`));

/** The blocks, parsed from the documented format and not by the code under test. */
export function blocksOf(data) {
  const file = readFileSync(join(data, 'ledger', 'blocks'));
  const blocks = [];
  for (let offset = 0; offset < file.length;) {
    const bytes = file.subarray(offset, offset + 14 + file.readUInt32BE(offset + 10) + 32);
    const markers = bytes.toString('hex', 50, 50 + 32 * bytes.readUInt32BE(46)).match(/.{64}/g);
    const segment = bytes.subarray(50 + 32 * markers.length, -32);
    blocks.push({ offset, bytes, name: bytes.toString('hex', 14, 46), markers, segment });
    offset += bytes.length;
  }
  return blocks;
}

/** What each block says to a holder of the key file who has no patient's key. */
export async function segmentsOf(data) {
  const keyring = await keyringOf(data);
  return blocksOf(data).map((block) => ({ name: block.name, ...openSegment(keyring, block) }));
}

/** The key store's slots, each with its bytes on disk, its patient and her key. */
export async function slotsOf(data) {
  const { keyStore } = await keyringOf(data);
  const file = readFileSync(join(data, 'patient-keys'));
  return Array.from({ length: file.length / 128 }, (_, slot) => {
    const bytes = file.subarray(slot * 128, (slot + 1) * 128);
    const content = keyStore.open(`slot ${slot}`, bytes);
    return { bytes, key: content.subarray(0, 32), patient: content.toString('utf8', 32).trim() };
  });
}

/** Runs `use` on the mirror or the vault of a stopped node. */
export async function withStore(data, name, use) {
  const store = new Store(join(data, name));
  try {
    return await use(store);
  } finally {
    await store.close();
  }
}

/** Of content and of notes alike. The node may be running. */
export async function vaultKeysOf(data) {
  const vault = new Store(join(data, 'vault'), { readOnly: true });
  const keys = Array.from(vault.range(Buffer.alloc(0)), ([key]) => key.toString('hex'));
  await vault.close();
  return keys;
}

/** A hash of each file. LMDB's lock files hold no data, and change whenever they are opened. */
export function fingerprintOf(data) {
  const files = filesUnder(data).filter(({ path }) => !path.endsWith('lock.mdb'));
  return Object.fromEntries(
    files.map(({ path, bytes }) => [relative(data, path), hash('sha256', bytes)]),
  );
}

/** The ways in which a secret could be written: as it is, in UTF-16, in hex and in base64. */
function spellingsOf(secret) {
  const bytes = Buffer.from(secret);
  const wide = typeof secret === 'string' ? Buffer.from(secret, 'utf16le') : undefined;
  // Base64 differs with the offset modulo three, and its ends depend on the neighbouring bytes.
  const base64 = [0, 1, 2].flatMap((skip) => {
    const whole = bytes.subarray(skip, bytes.length - ((bytes.length - skip) % 3));
    return [whole.toString('base64'), whole.toString('base64url')];
  });
  const hex = bytes.toString('hex');
  const texts = [hex, hex.toUpperCase(), ...base64].map((text) => Buffer.from(text));
  return [bytes, ...texts, ...(wide ? [wide, Buffer.from(wide).swap16()] : [])];
}

/** Which of the secrets are in which of the files, by path or by content. */
export function leaks(files, secrets) {
  return Object.entries(secrets).flatMap(([name, secret]) => {
    const spellings = spellingsOf(secret);
    const has = (bytes) => spellings.some((spelling) => bytes.includes(spelling));
    const found = files.filter(({ path, bytes }) => has(bytes) || has(Buffer.from(path)));
    return found.map(({ path }) => `${name} in ${path}`);
  });
}
