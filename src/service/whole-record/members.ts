// The resources that are taken together as one patient's whole record.
import type { Period } from '../../consent/period.js';
import { labelsOf } from '../../contract/records/marks.js';
import type { NewAsset } from '../../contract/records/store.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Replica } from '../storage/replica.js';
import type { Found, Origin } from './companions.js';

/** A FHIR resource on its way in. It is loaded when needed: a patient may have very many. */
export interface Arrival {
  readonly key: string;
  readonly origin?: Origin;
  /** Its data types before labelling. */
  readonly types: readonly string[];
  readonly load: () => Resource;
  /** The asset of which it is the next version. */
  readonly replaces?: string;
}

export type Facts = Pick<NewAsset, 'dataTypes' | 'ordinary' | 'leadsTo'>;

/** A resource among those that are labelled together, with what reading it has shown. */
export interface Member extends Arrival {
  readonly asset?: Asset;
  readonly found?: Found;
  readonly aliases?: Iterable<string>;
  leadsTo?: string[];
  date?: Period;
  isStruckOut?: boolean;
}

/** Her FHIR assets at one holder, less those that the arrivals replace. */
export async function storedMembers(
  { mirror, vault }: Replica,
  patient: string,
  holder: string,
  arrivals: readonly Arrival[],
): Promise<Member[]> {
  const replaced = new Set(arrivals.map(({ replaces }) => replaces));
  await mirror.load(assets, patient);
  const held = mirror
    .list(assets, patient)
    .filter((asset) => asset.holder === holder && asset.fhir && !replaced.has(asset.id));
  // Content that a restore has lost must not keep her other records from being labelled.
  return (await vault.having(patient, held)).map((asset) => ({
    key: asset.id,
    origin: asset.fhir,
    types: labelsOf(asset),
    load: () => JSON.parse(vault.read(patient, asset).toString()) as Resource,
    asset,
    leadsTo: asset.leadsTo?.slice(),
  }));
}
