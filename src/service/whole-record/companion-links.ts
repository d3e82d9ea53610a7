// Tells a reader which companion each reference means. A name alone does not: two sources may each
// have a Medication/1, and an entry's `fullUrl` is in no resource.
import type { Disclosed } from '../../contract/access/access.js';
import { verdictNow } from '../../contract/access/recheck.js';
import type { Access } from '../../contract/access/tables.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { isResource } from '../../fhir/resources/resource.js';
import { copyTag } from '../fhir-endpoint/ids.js';
import type { Mirror } from '../storage/mirror.js';
import { CompanionNames } from './companion-names.js';

/** The fields that stand beside `content` in a line. */
export interface Links {
  /** Of a companion that a processor gets: what others' `companions` call it. */
  readonly key?: string;
  /** By reference. */
  readonly companions?: Readonly<Record<string, string>>;
}

export type Linker = (released: Disclosed, json: Buffer) => Links;

/** For one release of a patient's own assets, which she knows by their ids. */
export function ownLinks(mirror: Mirror): Linker {
  const companionsOf = finder(mirror, ({ id }) => id);
  return (released, json) => ({ companions: companionsOf(released, json) });
}

/** For one page of an access. A cohort has none, since its references are renamed. */
export function releasedLinks(mirror: Mirror, access: Access): Linker {
  const { subject, requester } = access;
  if (access.kind === 'cohort' || !subject) return () => ({});
  const verdict = verdictNow(mirror, mirror.now(), access, subject.patient);
  const keyOf = ({ id }: Asset) => copyTag(requester.processor, id);
  // What is withheld must look like what was never sent.
  const companionsOf = finder(mirror, (one) => (verdict?.allows(one) ? keyOf(one) : undefined));
  return (released, json) => ({
    key: released.asset.companion && keyOf(released.asset),
    companions: companionsOf(released, json),
  });
}

/** For the assets of one patient. */
function finder(mirror: Mirror, keyOf: (companion: Asset) => string | undefined) {
  let names: CompanionNames | undefined;
  const keys = new Map<Asset, string | undefined>();
  return ({ patient, asset }: Disclosed, json: Buffer): Links['companions'] => {
    const resource: unknown = asset.leadsTo && JSON.parse(json.toString());
    if (!isResource(resource)) return undefined;
    names ??= new CompanionNames(() => mirror.list(assets, patient.id));
    const entries = names.companionsIn(asset, resource).flatMap(([reference, companion]) => {
      if (!keys.has(companion)) keys.set(companion, keyOf(companion));
      const key = keys.get(companion);
      return key === undefined ? [] : [[reference, key] as const];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
}
