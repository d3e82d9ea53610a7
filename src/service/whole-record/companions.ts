// Finds what one patient's records at one holder lead to.
import { compound } from '../../contract/core/table.js';
import { sourcesOf } from '../../contract/records/assets.js';
import { keyOfName } from '../../contract/records/companions.js';
import type { Asset } from '../../contract/records/tables.js';
import { mentionsIn, type Mention } from '../../fhir/resources/companions.js';
import { serverOf } from '../../fhir/resources/reference.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { isUniqueName } from '../../fhir/resources/versions.js';
import { chunksOf } from '../../input/chunks.js';
import { giveWay } from '../../input/give-way.js';
import { keysOf, type Kept, type SharedResources } from './shared.js';

/** A record, or a companion, with where it is from. */
export type Origin = Pick<NonNullable<Asset['fhir']>, 'source' | 'also' | 'record' | 'fullUrl'>;

export interface Found {
  readonly shared: Kept;
  /** The references to it, as they are written. */
  readonly aliases: Set<string>;
}

export class CompanionSearch {
  /** By the name of its note. Those that are deleted have no text. */
  readonly found = new Map<string, Found>();
  readonly #resolved = new Map<string, Found | undefined>();
  readonly #byId = new Map<string, Found>();
  readonly #bases = new Map<string, readonly string[]>();
  /** By source: what her records are called. */
  readonly #own = new Map<string, Set<string>>();

  /** @param patients her records, and those that may be hers */
  constructor(
    private readonly shared: SharedResources,
    private readonly patients: readonly string[],
    origins: readonly Origin[],
  ) {
    for (const origin of origins) {
      for (const source of sourcesOf(origin)) {
        const own = this.#own.get(source) ?? new Set();
        for (const name of [origin.record, origin.fullUrl]) if (name) own.add(name);
        this.#own.set(source, own);
      }
    }
  }

  /** The keys that a record leads to, also of what has not come yet. Undefined for none. */
  follow(origin: Origin, resource: Resource): string[] | undefined {
    const [source] = sourcesOf(origin);
    // What is added by hand could name any letter on the hospital's server.
    return source === undefined ? undefined : this.leadsOf(source, origin.fullUrl, resource);
  }

  leadsOf(source: string, fullUrl: string | undefined, resource: Resource): string[] | undefined {
    const server = serverOf(fullUrl);
    const keys = new Set<string>();
    for (const mention of mentionsIn(resource)) {
      if (this.#own.get(source)?.has(mention.name)) continue;
      const at = mention.server ?? server;
      const found = this.#resolve(source, { ...mention, server: at });
      const isForeign =
        at !== server &&
        found?.shared.server !== at &&
        !isUniqueName(mention.name) &&
        !this.#basesOf(source).includes(at ?? '');
      if (isForeign && !found?.shared.patient) continue;
      keys.add(keyOfName(source, mention.name));
      if (!found) continue;
      this.found.set(found.shared.id, found);
      if (mention.text !== undefined) found.aliases.add(mention.text);
    }
    return keys.size > 0 ? [...keys].sort() : undefined;
  }

  /** Once all her records are followed: their Provenance, and what all of these lead to in turn. */
  async finish(): Promise<Map<string, string[] | undefined>> {
    for (const [source, own] of this.#own) {
      const note = (followers: readonly Kept[]) => {
        for (const shared of followers.filter((one) => one.targets?.some((name) => own.has(name))))
          this.found.set(shared.id, { shared, aliases: new Set() });
      };
      note(this.shared.followersOf(source, [], this.patients));
      for (const names of chunksOf(own)) {
        note(this.shared.followersOf(source, names, []));
        await giveWay();
      }
    }
    const leads = new Map<string, string[] | undefined>();
    for (const [id, { shared }] of this.found) {
      await giveWay();
      if (shared.text === undefined) continue;
      leads.set(
        id,
        this.leadsOf(shared.source, shared.fullUrl, JSON.parse(shared.text) as Resource),
      );
    }
    return leads;
  }

  #resolve(source: string, mention: Mention): Found | undefined {
    const key = compound(source, mention.server ?? '', mention.name);
    if (!this.#resolved.has(key)) {
      const shared = this.shared.find(source, mention, this.patients);
      const found = shared && (this.#byId.get(shared.id) ?? { shared, aliases: new Set<string>() });
      if (found) this.#byId.set(found.shared.id, found);
      this.#resolved.set(key, found);
    }
    return this.#resolved.get(key);
  }

  #basesOf(source: string): readonly string[] {
    const bases = this.#bases.get(source) ?? this.shared.sourceOf(source).bases;
    this.#bases.set(source, bases);
    return bases;
  }
}

/** What the ledger keeps to tell which records lead to a copy. */
export const companionOf = (shared: Kept): NonNullable<Asset['companion']> => ({
  of: shared.id,
  keys: keysOf(shared),
  follows: shared.targets?.map((name) => keyOfName(shared.source, name)),
});
