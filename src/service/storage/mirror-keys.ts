import { hash } from 'node:crypto';
import { isPatient, sortable, type Write } from '../../contract/core/table.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import type { Change } from '../../ledger/store.js';
import { blind, type Keyring } from '../../sealing/keyring.js';
import { INDEXED, leadsIn } from './mirror-index.js';

/** In place of a table: the entries of the index, whose groups are the names that they are under. */
export const FOUND = 'found';
/** Among a patient's own rows: the keys of her entries in the index, many to a row. */
export const LISTED = 'listed';

const GROUP_BYTES = 16;
const TAG_BYTES = 6;
const PLACE_BYTES = 12;
export const PREFIX_BYTES = GROUP_BYTES + TAG_BYTES;
export const INDEX_KEY_BYTES = PREFIX_BYTES + PLACE_BYTES;

/** Where the mirror's store has each row, and each entry of the index. */
export class MirrorKeys {
  readonly #tags = new Map<string, Buffer>();

  /** @param prefixOf gives a group's blinded name */
  constructor(
    private readonly keyring: Keyring,
    private readonly prefixOf: (group: string) => Buffer,
  ) {}

  of(table: string, group: string, slot: string): Buffer {
    return this.#keyAt(this.prefixOf(group), table, slot);
  }

  /** The entries that the index needs for these writes. */
  indexed(writes: readonly Write[]): Change[] {
    const byGroup = new Map<string, { entries: Change[]; leads: Set<string> }>();
    for (const [table, group, slot, row] of writes) {
      if (row === null) continue;
      const [key = '', names = [], timeline] = INDEXED.get(table)?.of(row, group, slot) ?? [];
      if (names.length + (timeline?.names.length ?? 0) === 0) continue;
      const found = byGroup.get(group) ?? { entries: [], leads: new Set<string>() };
      byGroup.set(group, found);
      found.entries.push(...this.#entries(group, key, names));
      if (timeline) found.entries.push(...this.#entries(group, key, timeline.names, timeline.time));
      for (const name of table === assets.name ? leadsIn(row as Asset) : []) found.leads.add(name);
    }
    return [...byGroup].flatMap(([group, { entries, leads }]): Change[] => {
      const all = entries.concat(this.#entries(group, '', [...leads]));
      if (!isPatient(group)) return all;
      const keys = Buffer.concat(all.map(([key]) => key));
      return [...all, [this.of(LISTED, group, hash('sha256', keys).slice(0, 24)), keys]];
    });
  }

  #entries(group: string, key: string, names: readonly string[], time?: number): Change[] {
    if (names.length === 0) return [];
    const value = this.keyring.mirror.sealLocal(FOUND, [group, key]);
    // Another place on a timeline, or the time would show of the row's other entries too.
    const row = time === undefined ? [group, key] : [group, key, String(time)];
    const place = blind(this.keyring.localNames, ...row).toString('base64url');
    const at = (time === undefined ? '' : sortable(time)) + place.slice(0, PLACE_BYTES);
    return names.map((name) => [this.inIndex(name, at), value]);
  }

  /** Each name is used about once, and would only push parties out of the cache. */
  inIndex(name: string, place: string): Buffer {
    return this.#keyAt(blind(this.keyring.localNames, FOUND, name), FOUND, place);
  }

  #keyAt(prefix: Buffer, table: string, slot: string): Buffer {
    let tag = this.#tags.get(table);
    if (!tag) this.#tags.set(table, (tag = blind(this.keyring.localNames, 'table', table)));
    const key = Buffer.allocUnsafe(GROUP_BYTES + TAG_BYTES + Buffer.byteLength(slot));
    key.set(prefix);
    tag.copy(key, GROUP_BYTES, 0, TAG_BYTES);
    key.write(slot, GROUP_BYTES + TAG_BYTES);
    return key;
  }
}
