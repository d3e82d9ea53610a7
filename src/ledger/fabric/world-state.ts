// What Placet keeps in Fabric's world state:
//
//   m<marker>   one byte, written once
//   s<name>     a segment, written once
//   a<number>   segments adopted from an embedded ledger, packed together
//   shared      a stamp of the members and trees: the only key that is written again
//   adopted     which embedded ledger the channel began with
//
// and, in the private collection, each patient's key, wrapped, and the traces of each erasure.
import { PlacetError } from '../../errors.js';
import { keyedHash } from '../../sealing/cipher.js';
import { PatientKey, type Keyring } from '../../sealing/keyring.js';
import { paddedJson, type Sealed } from '../../sealing/segment.js';
import type { Traces } from '../../sealing/traces.js';

export const SHARED = 'shared';
export const ADOPTED = 'adopted';
export const KEY_COLLECTION = 'patientKeys';
export const MARKER_VALUE = Buffer.of(1);

export const markerKey = (marker: string) => `m${marker}`;
export const segmentKey = (name: string) => `s${name}`;
export const packKey = (index: number) => `a${index}`;

export const stampOf = (keyring: Keyring, consortium: unknown) =>
  keyedHash(keyring.names, 'shared', JSON.stringify(consortium ?? null));

export const privateKeyName = (keyring: Keyring, patient: string) =>
  keyedHash(keyring.names, 'key', patient).toString('hex');

/** Without a key, it says that hers was destroyed before the ledger moved to Fabric. */
export const wrapKey = (
  keyring: Keyring,
  patient: string,
  key: PatientKey | undefined,
  epoch?: number,
) =>
  keyring.sharedKeys.sealJson(
    privateKeyName(keyring, patient),
    [patient, key?.bytes.toString('hex') ?? ''],
    epoch,
  );

export function unwrapKey(keyring: Keyring, name: string, wrapped: Uint8Array) {
  const [patient, hex] = keyring.sharedKeys.openJson(name, wrapped) as [string, string];
  return [patient, hex === '' ? undefined : new PatientKey(Buffer.from(hex, 'hex'))] as const;
}

export const tracesName = (keyring: Keyring, segment: string) =>
  `t${keyedHash(keyring.names, 'traces', segment).toString('hex')}`;

export const isTracesName = (name: string) => name.startsWith('t');

/**
 * Padded, so that a peer cannot count her numbers.
 *
 * @param salt keeps the hash of this value, which stays in the block, from confirming a guess
 */
export const wrapTraces = (
  keyring: Keyring,
  name: string,
  traces: Traces,
  salt: string,
  epoch: number,
) => keyring.sharedKeys.seal(name, paddedJson({ ...traces, salt }), epoch);

export const unwrapTraces = (keyring: Keyring, name: string, wrapped: Uint8Array) =>
  keyring.sharedKeys.openJson(name, wrapped) as Traces;

/** Each segment as its name (32 bytes), its length (4) and itself. */
export function pack(segments: readonly Sealed[]): Buffer {
  return Buffer.concat(
    segments.flatMap(({ name, segment }) => {
      const length = Buffer.alloc(4);
      length.writeUInt32BE(segment.length);
      return [Buffer.from(name, 'hex'), length, segment];
    }),
  );
}

/** The segments that one write to the world state holds. */
export function segmentsIn(key: string, value: Buffer): Sealed[] {
  if (/^s[\da-f]{64}$/.test(key)) return [{ name: key.slice(1), markers: [], segment: value }];
  const segments: Sealed[] = [];
  for (let at = 0; /^a\d+$/.test(key) && at < value.length;) {
    const end = at + 36 > value.length ? Infinity : at + 36 + value.readUInt32BE(at + 32);
    if (end > value.length) throw new PlacetError('damaged', `The pack ${key} is cut short`);
    const name = value.toString('hex', at, at + 32);
    segments.push({ name, markers: [], segment: value.subarray(at + 36, end) });
    at = end;
  }
  return segments;
}
