// A release of several assets, in a row that does not grow with their number.
import { hash } from 'node:crypto';
import { groupBy } from '../../input/group-by.js';
import type { Draft } from '../core/draft.js';
import { Table, type Rows } from '../core/table.js';
import {
  kindOf,
  releaseCounts,
  statesIn,
  type AssetState,
  type Dated,
  type Stretch,
} from './history.js';

export interface Release extends Stretch {
  /** The patient among whose rows its assets lay. A merge leaves those where they are. */
  readonly record: string;
  readonly number: number;
  /** Of the assets that she had then, in {@link inOrder}: how many are out, in, out, and so on. */
  readonly runs: readonly number[];
  /** Set once it stands for the copies of other releases too, so that a cut takes nothing from it. */
  readonly isFirm?: true;
}

/** By the number of a release that was stopped on its way: the slot of the last asset that left. */
export const cuts = Table.ofParty<string>('releaseCut', 'keyed');

/** What an audit entry commits to. A receipt can be checked against it. */
export const digestOfReleased = (assets: readonly string[], versions: readonly number[]) =>
  hash('sha256', JSON.stringify([assets, versions]));

export const listOf = (released: readonly Pick<AssetState, 'id' | 'version'>[]) => ({
  assets: released.map(({ id }) => id),
  versions: released.map(({ version }) => version),
});

const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** Rules go by kind and date, so this order makes few runs. Stored releases depend on it. */
const inOrder = (all: readonly Dated[]) =>
  [...groupBy(all, ({ state }) => kindOf(state))]
    .sort(([a], [b]) => byText(a, b))
    .map(([, some]) =>
      some.sort((a, b) => a.since - b.since || a.start - b.start || byText(a.slot, b.slot)),
    )
    .reduce<Dated[]>((sorted, some) => sorted.concat(some), []);

/** Makes releases and reads them back. It keeps what it has read, so her assets must not change meanwhile. */
export class ReleaseBook {
  readonly #stretches = new Map<string, readonly Dated[]>();

  constructor(private readonly rows: Rows) {}

  /** Gives the next number to a release of assets as they are now. */
  open(state: Draft, record: string, stretch: Stretch, released: readonly AssetState[]): Release {
    const number = state.get(releaseCounts, record) ?? 0;
    state.put(releaseCounts, record, '', number + 1);
    return this.narrowed({ record, number, ...stretch, runs: [] }, released);
  }

  /** The same release, of only these assets. */
  narrowed(release: Release, some: readonly AssetState[]): Release {
    const ids = new Set(some.map(({ id }) => id));
    const runs: number[] = [];
    let length = 0;
    for (const { state } of this.#candidates(release)) {
      if (ids.has(state.id) !== (runs.length % 2 === 1)) {
        runs.push(length);
        length = 0;
      }
      length += 1;
    }
    return { ...release, runs: runs.length % 2 === 1 ? [...runs, length] : runs };
  }

  /** All that it allowed, in the order in which they leave. */
  decided(release: Release): AssetState[] {
    return inSlotOrder(this.#members(release));
  }

  /** Those of them that have left, in that order. */
  sent(release: Release): AssetState[] {
    return inSlotOrder(this.#uncut(release));
  }

  /** The same, in any order. */
  held(release: Release): AssetState[] {
    return this.#uncut(release).map(({ state }) => state);
  }

  #uncut(release: Release): Dated[] {
    const { record, number, isFirm } = release;
    const last = isFirm ? undefined : this.rows.get(cuts, record, String(number));
    const all = this.#members(release);
    return last === undefined ? all : all.filter(({ slot }) => slot <= last);
  }

  #members(release: Release): Dated[] {
    const candidates = this.#candidates(release);
    const members: Dated[] = [];
    let at = 0;
    for (const [index, length] of release.runs.entries()) {
      const run = index % 2 === 1 ? candidates.slice(at, at + length) : [];
      for (const one of run) members.push(one);
      at += length;
    }
    return members;
  }

  #candidates({ record, number, after, upTo }: Release): Dated[] {
    const key = [record, after, upTo].join();
    const all = this.#stretches.get(key) ?? inOrder(statesIn(this.rows, record, { after, upTo }));
    this.#stretches.set(key, all);
    return all.filter(({ since, until }) => since <= number && number < until);
  }
}

const inSlotOrder = (some: Dated[]) =>
  some.sort((a, b) => byText(a.slot, b.slot)).map(({ state }) => state);
