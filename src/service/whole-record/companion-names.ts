import { compound } from '../../contract/core/table.js';
import { sourcesOf } from '../../contract/records/assets.js';
import { keyOfName } from '../../contract/records/companions.js';
import type { Asset } from '../../contract/records/tables.js';
import { mentionOf, mentionsIn, type Mention } from '../../fhir/resources/companions.js';
import { identifiersInQuery, parseReference, serverOf } from '../../fhir/resources/reference.js';
import { renameAttachments, renameReferences } from '../../fhir/resources/relink.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { subjectOf } from '../../fhir/resources/subject.js';
import { hashOfIdentifier, isUniqueName } from '../../fhir/resources/versions.js';
import { groupBy } from '../../input/group-by.js';

interface Index {
  /** By holder, and by a key of a companion or a name of a record. */
  readonly named: ReadonlyMap<string, readonly { asset: Asset }[]>;
  readonly sources: readonly string[];
}

/**
 * Finds the companion, or the other record of hers, that a reference in one of her assets means,
 * however it is written. One that may mean two means neither: the wrong drug is worse than none.
 */
export class CompanionNames {
  #built: Index | undefined;

  /** @param all her assets, which are read only if a resource refers to any */
  constructor(private readonly all: () => readonly Asset[]) {}

  /**
   * Changes the resource in place. A reference for which `nameOf` has no answer stays. A resource
   * that came without an id has that of its asset, here and as a target.
   */
  rename(asset: Asset, resource: Resource, nameOf: (target: Asset) => string | undefined): void {
    const subject = subjectOf(resource);
    const base = subject.kind === 'reference' ? serverOf(subject.reference) : undefined;
    const rename = (text: string) => {
      const mention = mentionOf(text);
      const target =
        mention && (this.#companion(asset, mention) ?? this.#record(asset, mention, base));
      return target && nameOf(withId(target));
    };
    renameReferences(resource, rename);
    renameAttachments(resource, rename);
    if (lacksId(asset)) Object.assign(resource, { id: asset.id });
  }

  /** By each reference to one, less its version, or by `?system|value` for a logical reference. */
  companionsIn(asset: Asset, resource: Resource): [reference: string, companion: Asset][] {
    return mentionsIn(resource).flatMap((mention) => {
      const companion = this.#companion(asset, mention);
      return companion ? [[mention.text ?? mention.name, companion]] : [];
    });
  }

  #companion(asset: Asset, mention: Mention): Asset | undefined {
    const { holder, leadsTo } = asset;
    if (!leadsTo) return undefined;
    const keys = this.#index.sources.map((source) => keyOfName(source, mention.name));
    const found = keys.flatMap((key) => (leadsTo.includes(key) ? this.#named(holder, key) : []));
    return theOne(found, asset, mention);
  }

  /** @param base the server by which it names her, and so its own */
  #record(asset: Asset, mention: Mention, base?: string): Asset | undefined {
    const { text = '', name, server } = mention;
    const target = parseReference(text);
    const names =
      target.form === 'conditional'
        ? identifiersInQuery(target.query).map((one) =>
            compound(target.type, hashOfIdentifier(one)),
          )
        : [text, ...(server !== undefined && server === base ? [name] : [])];
    const found = names.flatMap((one) => this.#named(asset.holder, one));
    if (found.length === 0) return undefined;
    const sources = this.#sourcesOf(asset, name);
    const near = found.filter(({ fhir }) => sourcesOf(fhir).some((one) => sources.includes(one)));
    // Another system's Encounter/1 is another visit.
    const isLocal = target.form === 'literal' && !server && !isUniqueName(name);
    const isBound = near.length > 0 || (isLocal && sources.length > 0);
    return theOne(isBound ? near : found, asset, mention);
  }

  /** Of a companion, the ledger has only the keys that its source's names give. */
  #sourcesOf({ fhir, companion }: Asset, mentioned: string): readonly string[] {
    if (!companion) return sourcesOf(fhir);
    const keys = [...companion.keys, ...(companion.follows ?? [])];
    return this.#index.sources.filter((source) =>
      [fhir?.record ?? '', mentioned].some((name) => keys.includes(keyOfName(source, name))),
    );
  }

  #named(holder: string, name: string): Asset[] {
    return (this.#index.named.get(compound(holder, name)) ?? []).map(({ asset }) => asset);
  }

  get #index(): Index {
    if (this.#built) return this.#built;
    const all = this.all();
    const entries = all.flatMap((asset) =>
      namesOf(asset).map((name) => ({ key: compound(asset.holder, name), asset })),
    );
    return (this.#built = {
      named: groupBy(entries, ({ key }) => key),
      sources: [...new Set(all.flatMap(({ fhir }) => sourcesOf(fhir)))],
    });
  }
}

function namesOf({ companion, fhir = {} }: Asset): readonly string[] {
  if (companion) return companion.keys;
  const { type = '', record, fullUrl, identifiers = [] } = fhir;
  const names = [record, fullUrl, ...identifiers.map((hash) => compound(type, hash))];
  return [...new Set(names.filter((name) => name !== undefined))];
}

function theOne(found: readonly Asset[], from: Asset, mention: Mention): Asset | undefined {
  const server = mention.server ?? serverOf(from.fhir?.fullUrl);
  const isOfServer = /^[A-Z]/.test(mention.name) && !isUniqueName(mention.name) && server;
  const fitting = found
    // What she added herself never stands for a record of the hospital's.
    .filter(({ own }) => from.own ?? !own)
    .filter(({ fhir }) => !isOfServer || (serverOf(fhir?.fullUrl) ?? server) === server);
  const there = fitting.filter(({ fhir }) => serverOf(fhir?.fullUrl) === server);
  const [first, ...others] = there.length > 0 ? there : fitting;
  // After a merge she may have two copies of one companion.
  const identity = ({ id, companion }: Asset) => companion?.of ?? id;
  return first && others.every((one) => identity(one) === identity(first)) ? first : undefined;
}

/** A Patient needs none: she is named by her pseudonym, or by the endpoint. */
const lacksId = ({ fhir }: Asset) =>
  fhir?.type !== undefined && fhir.type !== 'Patient' && fhir.record === undefined;

const withId = (asset: Asset): Asset =>
  lacksId(asset)
    ? { ...asset, fhir: { ...asset.fhir, record: `${asset.fhir?.type ?? ''}/${asset.id}` } }
    : asset;
