// What a resource says of itself as one version of a record.
import { hash } from 'node:crypto';
import type { Revision } from '../../contract/records/revision.js';
import { dateOf } from './date.js';
import { field, isObject, setOf, textField, textsAt, valuesAt } from './json.js';
import { readIdentifier, type Identifier } from './reference.js';
import type { Resource } from './resource.js';

const MOST_IDENTIFIERS = 16;

/** Undefined if it does not say. A `versionId` that is no number has no order. */
export function revisionOf(resource: Resource): Revision | undefined {
  const meta = field(resource, 'meta');
  const time = Date.parse(textField(meta, 'lastUpdated') ?? '');
  const id = textField(meta, 'versionId') ?? '';
  const number = /^\d{1,15}$/.test(id) ? Number(id) : undefined;
  if (Number.isNaN(time)) return number === undefined ? undefined : { number };
  return { time, number };
}

const STATUSES = ['status', 'docStatus', 'verificationStatus', 'verificationStatus.coding.code'];

/** Whether its source says that it should never have been there. */
export const isStruckOut = (resource: Resource) =>
  STATUSES.some((path) => textsAt(resource, path).some((code) => /^entered.in.error$/i.test(code)));

export const hashOfIdentifier = ({ system, value }: Identifier) =>
  hash('sha256', JSON.stringify([system, value]), 'base64url').slice(0, 16);

/** A hash of each of its business identifiers. */
export function identifiersOfRecord(resource: Resource): string[] {
  const elements = ['identifier', 'masterIdentifier'].flatMap((name) => valuesAt(resource, name));
  const hashes = elements.flatMap((element) => readIdentifier(element) ?? []).map(hashOfIdentifier);
  return [...new Set(hashes)].slice(0, MOST_IDENTIFIERS).sort();
}

/** What a server changes when it sends a record again, or moves it. */
const INCIDENTAL = setOf('id meta text subject patient beneficiary for');

/** The same for two resources that say the same, whoever they say it of. */
export function essenceOf(resource: Resource): string {
  const text = JSON.stringify(resource, function (this: unknown, key, value: unknown) {
    if (this === resource && INCIDENTAL.has(key)) return undefined;
    if (!isObject(value) || value === resource) return value;
    return 'reference' in value ? {} : value;
  });
  return hash('sha256', text);
}

/** What it is about, and from when: what tells the results of one order apart. */
export const topicOf = (resource: Resource) => ({
  code: JSON.stringify(
    [textsAt(resource, 'code.coding.code'), textsAt(resource, 'code.text')].find(
      (one) => one.length > 0,
    ) ?? [],
  ),
  date: JSON.stringify(dateOf(resource) ?? null),
});

/** Whether no two systems would give two records this id. */
export const isUniqueName = (record = '') =>
  /[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(record);
