// What her records refer to, such as a drug, a letter's file or a doctor. She has a copy of each among
// her assets, which no grant covers by itself: it goes with an allowed record that leads to it.
import { hash } from 'node:crypto';
import type { Decision } from '../../consent/decision.js';
import { SENSITIVE } from '../../consent/default-trees.js';
import type { Hierarchy } from '../../consent/hierarchy.js';
import { groupBy } from '../../input/group-by.js';
import { compound } from '../core/table.js';
import { sourcesOf } from './assets.js';
import type { Asset } from './tables.js';

/** Stands on the ledger for what one source's resources call another. */
export const keyOfName = (source: string, name: string) =>
  hash('sha256', compound(source, name), 'base64url').slice(0, 11);

/** What a Provenance would call it. */
const keysOfRecord = ({ fhir }: Asset) =>
  sourcesOf(fhir).flatMap((source) =>
    [fhir?.record, fhir?.fullUrl].flatMap((name) => (name ? keyOfName(source, name) : [])),
  );

/** Which of one patient's records lead to each of her companions, directly or through others. */
export class Reach {
  readonly #leaders = new Map<string, readonly Asset[]>();
  readonly #leading: Map<string, { asset: Asset }[]>;
  #named: Map<string, { asset: Asset }[]> | undefined;

  constructor(private readonly all: readonly Asset[]) {
    this.#leading = byKeys(all, ({ leadsTo = [] }) => leadsTo);
  }

  leadersOf(companion: Asset): readonly Asset[] {
    const known = this.#leaders.get(companion.id);
    if (known) return known;
    const found = new Map([[companion.id, companion]]);
    for (const { holder, companion: { keys = [], follows = [] } = {} } of found.values()) {
      if (follows.length > 0) this.#named ??= byKeys(this.all, keysOfRecord);
      const next = [
        ...keys.flatMap((key) => this.#leading.get(compound(holder, key)) ?? []),
        ...follows.flatMap((key) => this.#named?.get(compound(holder, key)) ?? []),
      ];
      for (const { asset } of next) if (!found.has(asset.id)) found.set(asset.id, asset);
    }
    const leaders = [...found.values()].filter((asset) => !asset.companion);
    this.#leaders.set(companion.id, leaders);
    return leaders;
  }
}

const byKeys = (all: readonly Asset[], keysOf: (asset: Asset) => readonly string[]) =>
  groupBy(
    all.flatMap((asset) =>
      keysOf(asset).map((key) => ({ key: compound(asset.holder, key), asset })),
    ),
    ({ key }) => key,
  );

/** Until when a companion may go with one record. Its own labels count, and her rules about it. */
export function allowedWith(decision: Decision, tree: Hierarchy, companion: Asset, leader: Asset) {
  if (companion.withheld) return decision.from;
  const labels = companion.dataTypes.filter((type) => tree.contains(SENSITIVE, type));
  const facts = { ...leader, dataTypes: [...new Set([...leader.dataTypes, ...labels])] };
  const until = decision.allowedUntil(facts);
  const { id } = companion;
  return decision.singlesOut(id) ? Math.min(until, decision.allowedUntil({ ...facts, id })) : until;
}

/** Until when any of a patient's assets may go, as it is now. */
export function timeLimits(decision: Decision, tree: Hierarchy, reach: () => Reach) {
  return (asset: Asset) =>
    asset.companion
      ? reach()
          .leadersOf(asset)
          .reduce(
            (most, leader) => Math.max(most, allowedWith(decision, tree, asset, leader)),
            decision.from,
          )
      : decision.allowedUntil(asset);
}
