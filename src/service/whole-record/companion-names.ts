import { sourcesOf } from '../../contract/assets.js';
import { keyOfName } from '../../contract/records/companions.js';
import { compound } from '../../contract/table.js';
import type { Asset } from '../../contract/tables.js';
import { mentionOf } from '../../fhir/companions.js';
import { renameAttachments, renameReferences } from '../../fhir/relink.js';
import type { Resource } from '../../fhir/resource.js';

/** Finds the companion that a reference in one of her assets means, however it is written. */
export class CompanionNames {
  #index: { byKey: Map<string, Asset>; sources: string[] } | undefined;

  /** @param all her assets, which are read only if a resource leads to any */
  constructor(private readonly all: () => readonly Asset[]) {}

  /** Changes the resource in place. A reference for which `nameOf` has no answer stays. */
  rename(asset: Asset, resource: Resource, nameOf: (target: Asset) => string | undefined): void {
    const { holder, leadsTo } = asset;
    if (!leadsTo) return;
    const { byKey, sources } = (this.#index ??= this.#build());
    const rename = (text: string) => {
      const name = mentionOf(text)?.name;
      const keys = name === undefined ? [] : sources.map((source) => keyOfName(source, name));
      const target = byKey.get(compound(holder, keys.find((key) => leadsTo.includes(key)) ?? ''));
      return target && nameOf(target);
    };
    renameReferences(resource, rename);
    renameAttachments(resource, rename);
  }

  #build() {
    const all = this.all();
    const entries = all.flatMap((asset) =>
      (asset.companion?.keys ?? []).map((key) => [compound(asset.holder, key), asset] as const),
    );
    return {
      byKey: new Map(entries),
      sources: [...new Set(all.flatMap(({ fhir }) => sourcesOf(fhir)))],
    };
  }
}
