import { hash } from 'node:crypto';
import type { Revision } from '../../contract/records/revision.js';
import { serverOf } from '../../fhir/resources/reference.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import {
  identifiersOfRecord,
  isStruckOut,
  isUniqueName,
  revisionOf,
} from '../../fhir/resources/versions.js';
import { INDEX } from '../storage/mirror-index.js';
import type { Spooled } from './spool.js';

/** A resource of an import, as one version of a record. Its text is loaded when it is needed. */
export interface Candidate extends Omit<Spooled, 'text'> {
  readonly type: string;
  readonly record?: string;
  readonly server?: string;
  readonly identifiers: readonly string[];
  readonly revision?: Revision;
  readonly digest: string;
  readonly size: number;
  readonly isStruckOut: boolean;
  readonly text: () => string;
  readonly load: () => Resource;
}

/** Gives the parsed resource too, for whoever needs more of it at once. */
export function candidateOf(load: () => Spooled): [Candidate, Resource] {
  const { text, local, ...spooled } = load();
  const resource = JSON.parse(text) as Resource;
  const record = recordName(resource);
  const server = serverOf(spooled.fullUrl);
  const candidate = {
    ...spooled,
    type: resource.resourceType,
    record,
    server,
    local: server !== undefined || isUniqueName(record) ? undefined : local,
    identifiers: identifiersOfRecord(resource),
    revision: revisionOf(resource),
    digest: hash('sha256', text),
    size: Buffer.byteLength(text),
    isStruckOut: isStruckOut(resource),
    text: () => load().text,
    load: () => JSON.parse(load().text) as Resource,
  };
  return [candidate, resource];
}

const namesByIdentifier = ({ type, identifiers }: Candidate) =>
  identifiers.map((one) => INDEX.identifier(type, one));

/** What its source would call it to say that it has moved. */
export const namesOf = (candidate: Candidate) =>
  candidate.record === undefined ? namesByIdentifier(candidate) : [candidate.record];

/** What its source could call it to delete it. */
export const allNamesOf = (candidate: Candidate) =>
  [candidate.record ?? [], namesByIdentifier(candidate)].flat();
