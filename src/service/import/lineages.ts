// What makes a resource a version of a record that a patient has.
import { compound } from '../../contract/core/table.js';
import { sourcesOf } from '../../contract/records/assets.js';
import { serverOf } from '../../fhir/resources/reference.js';
import type { Resource } from '../../fhir/resources/resource.js';
import {
  essenceOf,
  identifiersOfRecord,
  isUniqueName,
  topicOf,
} from '../../fhir/resources/versions.js';
import { giveWay } from '../../input/give-way.js';
import { groupBy } from '../../input/group-by.js';
import { keyedHash } from '../../sealing/cipher.js';
import type { Candidate } from './candidate.js';
import type { StoredRecord } from './stored.js';

/** What all versions of one record from one source share. */
export interface Lineage {
  readonly key: string;
  readonly fullUrl?: string;
}

/** Gives one patient's resources of one import their keys. */
export class Lineages {
  readonly #fullUrls: Map<string | undefined, string | undefined>;
  readonly #byFullUrl = new Map<string | undefined, string>();
  /** By Bundle and name: the texts that have had it. */
  readonly #namesakes = new Map<string, string[]>();

  /** @param secret keeps a name that is made from content from telling of that on the ledger */
  constructor(
    private readonly source: string,
    stored: readonly StoredRecord[],
    private readonly secret: Buffer,
  ) {
    this.#fullUrls = new Map(stored.map(({ fhir }) => [fhir.source, fhir.fullUrl]));
  }

  /** The same type and id make the same resource, unless they are known to be two servers'. */
  of(candidate: Candidate, resource: Resource): Lineage {
    const { fullUrl: given, server } = candidate;
    const name = candidate.record ?? this.#nameFor(candidate, resource);
    const plain = compound(this.source, name);
    const first = serverOf(this.#fullUrls.get(plain));
    const key = server && first && server !== first ? compound(this.source, name, server) : plain;
    // A version that comes without its server's address still is that server's.
    const fullUrl = first && !server ? this.#fullUrls.get(key) : (given ?? this.#fullUrls.get(key));
    this.#fullUrls.set(key, fullUrl);
    return { key, fullUrl };
  }

  /** Without an id, it goes by its identifiers or else by what it says. Two in one Bundle are two. */
  #nameFor(
    { type, identifiers, fullUrl, bundle, digest, revision }: Candidate,
    resource: Resource,
  ) {
    const known = fullUrl && this.#byFullUrl.get(fullUrl);
    if (known) return known;
    const what =
      identifiers.length > 0
        ? JSON.stringify([identifiers, topicOf(resource)])
        : essenceOf(resource);
    const base = `${type}#${keyedHash(this.secret, what).toString('base64url', 0, 15)}`;
    const scope = compound(bundle, base, JSON.stringify(revision ?? null));
    const texts = this.#namesakes.get(scope) ?? [];
    this.#namesakes.set(scope, texts);
    const text = fullUrl ?? digest;
    const name = `${base}#${texts.includes(text) ? texts.indexOf(text) : texts.push(text) - 1}`;
    this.#byFullUrl.set(fullUrl, name);
    return name;
  }
}

type Placed = Candidate & Lineage;

/** Pairs each resource with the record of which it is a version. None is in two pairs. */
export async function pair<One extends Placed>(
  source: string,
  candidates: readonly One[],
  stored: readonly StoredRecord[],
): Promise<Map<One, StoredRecord>> {
  const byKey = groupBy(stored, ({ fhir }) => fhir.source);
  const pairs = new Map<One, StoredRecord>();
  for (const candidate of candidates) {
    const [record] = byKey.get(candidate.key) ?? [];
    if (record) pairs.set(candidate, record);
  }
  const taken = new Set(pairs.values());
  const free = stored.filter((record) => !taken.has(record));
  const left = candidates.filter((candidate) => !pairs.has(candidate));
  if (free.length === 0 || left.length === 0) return pairs;

  const byRecord = groupBy(free, ({ fhir }) => fhir.record);
  for (const candidate of left.filter(({ record }) => record !== undefined)) {
    const twin = byRecord
      .get(candidate.record)
      ?.find((one) => isFromOneServer(source, candidate, one));
    if (!twin || taken.has(twin)) continue;
    pairs.set(candidate, twin);
    taken.add(twin);
  }
  for (const [type, some] of groupBy(
    left.filter((one) => !pairs.has(one)),
    ({ type }) => type,
  )) {
    const mayLackId = some.some(({ record }) => record === undefined);
    const others = free.filter(
      (one) => one.fhir.type === type && !taken.has(one) && (mayLackId || !one.fhir.record),
    );
    if (others.length === 0) continue;
    const isCrowded = (identifier: string) =>
      candidates.filter((one) => one.type === type && one.identifiers.includes(identifier)).length >
      1;
    await pairWithoutId(some, others, isCrowded, pairs);
  }
  return pairs;
}

/** They have one type and id, under two sources. Two systems may well both have an Observation/1. */
function isFromOneServer(source: string, candidate: Candidate, stored: StoredRecord): boolean {
  if (candidate.server && stored.server) return candidate.server === stored.server;
  if (isUniqueName(candidate.record) || sourcesOf(stored.fhir).includes(source)) return true;
  if (stored.hasBeen(candidate.digest)) return true;
  const theirs = stored.resource;
  if (!theirs) return overlap(candidate.identifiers, stored.fhir.identifiers ?? []);
  const ours = candidate.load();
  if (essenceOf(ours) === essenceOf(theirs)) return true;
  // Each of her systems has her number, and may use that for her id.
  if (candidate.type === 'Patient') return false;
  const [a, b] = [topicOf(ours), topicOf(theirs)];
  const isSameEvent = a.code === b.code && a.date === b.date && a.date !== 'null';
  return isSameEvent || overlap(candidate.identifiers, identifiersOfRecord(theirs));
}

const overlap = (a: readonly string[], b: readonly string[]) => a.some((one) => b.includes(one));

/** What a resource is known by when an id is lacking, from the surest to the least. */
function marksOf(
  resource: Resource | undefined,
  fullUrl: string | undefined,
  noted: readonly string[] = [],
) {
  const identifiers = resource ? identifiersOfRecord(resource) : noted;
  const { code = '', date = '' } = resource ? topicOf(resource) : {};
  return {
    code,
    identifiers,
    sure: [
      fullUrl === undefined ? [] : [fullUrl],
      resource ? [essenceOf(resource)] : [],
      resource ? identifiers.map((one) => compound(one, code, date)) : [],
    ],
  };
}

/** One of each pair has no id. Two that both have one are two records, whatever else they share. */
async function pairWithoutId<One extends Placed>(
  candidates: readonly One[],
  stored: readonly StoredRecord[],
  isCrowded: (identifier: string) => boolean,
  pairs: Map<One, StoredRecord>,
): Promise<void> {
  const ours = [];
  const theirs = [];
  for (const one of candidates) {
    ours.push({ one, ...marksOf(one.load(), one.fullUrl) });
    await giveWay();
  }
  for (const one of stored) {
    theirs.push({
      one,
      isTaken: false,
      ...marksOf(one.resource, one.fhir.fullUrl, one.fhir.identifiers),
    });
    await giveWay();
  }
  const by = <T>(all: T[], marks: (one: T) => readonly string[]) =>
    groupBy(
      all.flatMap((item) => marks(item).map((mark) => ({ mark, item }))),
      ({ mark }) => mark,
    );
  const mayPair = (one: One, other: { one: StoredRecord; isTaken: boolean }) =>
    !pairs.has(one) && !other.isTaken && !(one.record && other.one.fhir.record);
  const join = (one: One, other?: { one: StoredRecord; isTaken: boolean }) => {
    if (!other) return;
    pairs.set(one, other.one);
    other.isTaken = true;
  };

  for (const tier of [0, 1, 2]) {
    const index = by(theirs, ({ sure }) => sure[tier] ?? []);
    for (const { one, sure } of ours) {
      const found = (sure[tier] ?? []).flatMap((mark) => index.get(mark) ?? []);
      join(one, found.find(({ item }) => mayPair(one, item))?.item);
    }
  }
  // The results of one order may all have the order's number, and each is a record of its own.
  const index = by(theirs, ({ identifiers }) => identifiers);
  for (const { one, code, identifiers } of ours) {
    for (const identifier of identifiers.filter((each) => index.has(each) && !isCrowded(each))) {
      const [{ item } = {}, rival] = index.get(identifier) ?? [];
      const isOneResult =
        one.type !== 'Observation' || !!one.conditional || [code, ''].includes(item?.code ?? '');
      if (item && !rival && isOneResult && mayPair(one, item)) join(one, item);
    }
  }
}
