import { journals, type Entry } from '../contract/core/audit.js';
import type { Effects } from '../contract/core/draft.js';
import type { Write } from '../contract/core/table.js';
import type { Batch } from '../contract/execute.js';
import { PlacetError } from '../errors.js';
import { keyedHash } from './cipher.js';
import { bytesOf, pack } from './compact.js';
import { HASH_BYTES, rootOf, treeOf, type EntryTree } from './entry-tree.js';
import { PatientKey, type KeyOf, type Keyring } from './keyring.js';
import { hashOfTrace, type Traces } from './traces.js';

/** Format 1 has JSON where this one is packed. */
const FORMAT = 2;
const SMALLEST_SEGMENT = 4_096;
const FEWEST_MARKERS = 4;

/** A batch as the ledger stores it: one value under a name of its own, and write-once markers. */
export interface Sealed {
  /** 32 bytes in hex, like each marker. */
  readonly name: string;
  readonly markers: readonly string[];
  readonly segment: Buffer;
}

/** A sealed batch, with the new keys that must go with it and what it stands for. */
export interface Submission extends Sealed {
  readonly newKeys: ReadonlyMap<string, PatientKey>;
  readonly traces?: Traces;
  readonly effects: Effects;
}

export interface Segment {
  readonly time: number;
  readonly member: string;
  readonly shared: readonly Write[];
  /** Each patient's writes, under her own key. */
  readonly parts: readonly (readonly [patient: string, sealed: Buffer | string])[];
  readonly erased: readonly string[];
  readonly entries: EntryTree;
  /** Never stored: what the parts hold, if this process made them. */
  readonly byPatient?: Effects['byPatient'];
}

/** By its sealed bytes: what this process has just sealed, and so need not open. */
const made = new WeakMap<Buffer, Segment>();

export function sealBatch(keyring: Keyring, keyOf: KeyOf, batch: Batch, effects: Effects) {
  const seed = Buffer.from(batch.seed, 'hex');
  const name = keyedHash(seed, 'segment').toString('hex');
  const newKeys = new Map(
    effects.enrolled.map((patient) => [patient, new PatientKey(keyedHash(seed, 'key', patient))]),
  );
  const parts = [...effects.byPatient].map(([patient, writes]) => {
    const key = newKeys.get(patient) ?? keyOf(patient);
    if (!key) throw new PlacetError('unavailable', 'An erasure is under way; try again');
    return [patient, key.seal(partName(name), pack(writes))] as const;
  });
  const { shared, erased, epoch } = effects;
  const entries = treeOf(entriesIn(effects), keyedHash(seed, 'filler').toString('base64'));
  const { time, member } = batch;
  const content: Segment = { time, member, shared, parts, erased, entries };

  const root = rootOf(entries);
  const sealed = keyring.segments.seal(sealName(FORMAT, name, root), padded(pack(content)), epoch);
  const segment = Buffer.concat([Buffer.of(FORMAT), root, sealed]);
  made.set(segment, { ...content, byPatient: effects.byPatient });
  const markers = markersFor(keyring.epochs.derive(epoch, 'markers'), seed, effects.claims);
  const hashes = effects.traces.map((text) => hashOfTrace(keyring, text));
  const traces = hashes.length > 0 ? { at: time, hashes } : undefined;
  return { name, markers, segment, newKeys, traces, effects } satisfies Submission;
}

export function openSegment(keyring: Keyring, { name, segment }: Sealed): Segment {
  const [format = 0] = segment;
  if (format !== 1 && format !== FORMAT) {
    throw new PlacetError('unsupported-format', `Segment format ${format} is unknown`);
  }
  const sealed = segment.subarray(1 + HASH_BYTES);
  return keyring.segments.openJson(sealName(format, name, rootIn(segment)), sealed) as Segment;
}

export const madeHere = ({ segment }: Sealed) => made.get(segment);

/** The root of its audit entries, which anyone who has the ledger can read. */
export const rootIn = (segment: Buffer) => segment.subarray(1, 1 + HASH_BYTES);

const entriesIn = ({ shared, byPatient }: Effects) =>
  [shared, ...byPatient.values()]
    .flat()
    .filter(([table]) => table === journals.name)
    .map(([, , , row]) => row as Entry);

export function openPart(key: PatientKey, name: string, part: Buffer | string): readonly Write[] {
  return key.openJson(partName(name), bytesOf(part)) as Write[];
}

const sealName = (format: number, name: string, root: Buffer) =>
  `segment ${format} ${name} ${root.toString('hex')}`;
const partName = (name: string) => `part ${name}`;

/** One marker for each party's next version, among dummies that look the same, sorted. */
function markersFor(key: Buffer, seed: Buffer, claims: Effects['claims']): string[] {
  const markers = [...claims].map(([party, version]) => keyedHash(key, party, version));
  const count = paddedSize(markers.length, FEWEST_MARKERS);
  while (markers.length < count) markers.push(keyedHash(seed, 'dummy', markers.length));
  return markers.map((marker) => marker.toString('hex')).sort();
}

/** JSON, like a packed value, can be followed by spaces, so the padding needs no length field. */
function padded(bytes: Buffer): Buffer {
  const whole = Buffer.alloc(paddedSize(bytes.length, SMALLEST_SEGMENT), ' ');
  bytes.copy(whole);
  return whole;
}

export const paddedJson = (value: unknown) => padded(Buffer.from(JSON.stringify(value)));

/** Doubles from the least size at first; later takes eight steps to a doubling, to waste less. */
export function paddedSize(size: number, least: number): number {
  const ceiling = 2 ** Math.ceil(Math.log2(Math.max(size, least)));
  if (ceiling <= 4 * least) return ceiling;
  const step = ceiling / 16;
  return Math.ceil(size / step) * step;
}
