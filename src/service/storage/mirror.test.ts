import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { Table } from '../../contract/core/table.js';
import { Store } from '../../ledger/store.js';
import { keyringFrom, newKey, newRootKeys, PatientKey } from '../../sealing/keyring.js';
import { Mirror } from './mirror.js';

const counts = Table.ofParty('count', 'single');
const rules = Table.ofParty('rule', 'ordered');
const index = Table.lookup('index', 'single');
const HER = 'pat_1';

function open() {
  const folder = scratch();
  const store = new Store(join(folder.path, 'mirror'), { scratch: true });
  const keyring = keyringFrom(newRootKeys());
  const keys = new Map([[HER, new PatientKey(newKey())]]);
  const reopen = () => new Mirror(store, keyring, (patient) => keys.get(patient));
  const mirror = reopen();
  onTestFinished(async () => {
    await mirror.flush();
    await store.close();
    folder.remove();
  });
  let height = 0;
  function apply(writes, rest = {}) {
    const part = keys.get(HER)?.sealJson('part batch', writes).toString('base64');
    const segment = { time: 1, shared: [], parts: [[HER, part]], erased: [], ...rest };
    return mirror.apply({ name: 'batch', segment: Buffer.alloc(33) }, segment, {
      height: ++height,
    });
  }
  return { mirror, keys, apply, reopen };
}

const viewOf = (mirror) => ({
  count: mirror.get(counts, HER),
  counts: mirror.list(counts, HER),
  rule: mirror.get(rules, HER, 'a'),
  first: mirror.list(rules, HER, 1),
  rules: mirror.list(rules, HER),
  later: [...mirror.scan(rules, HER, 'a')],
  found: mirror.get(index, 'her number'),
});

describe('what the mirror remembers', () => {
  it('is at all times what one that remembers nothing would read', async () => {
    const { mirror, apply, reopen } = open();
    const places = [
      [counts.name, HER, ''],
      [index.name, 'her number', ''],
      ...['a', 'b', 'c'].map((slot) => [rules.name, HER, slot]),
    ];
    const row = fc.oneof(fc.constantFrom(null, 'long'.repeat(5_000)), fc.nat(), fc.string());
    const write = fc.tuple(fc.constantFrom(...places), row).map(([place, one]) => [...place, one]);
    const property = fc.asyncProperty(fc.array(write, { maxLength: 3 }), async (writes) => {
      await apply(writes);
      const [first, second] = [viewOf(mirror), viewOf(mirror)];
      await mirror.flush();
      expect([first, second]).toEqual([viewOf(reopen()), viewOf(reopen())]);
    });
    await fc.assert(property, { numRuns: 300 });
  });

  it('is not a list that changed while it was being read', async () => {
    const { mirror, apply } = open();
    await apply([[rules.name, HER, 'a', 'grant']]);
    const slow = mirror.scan(rules, HER);
    slow.next();
    await apply([[rules.name, HER, 'b', 'revoke']]);
    expect([...slow]).toEqual([]);
    expect(mirror.list(rules, HER)).toEqual(['grant', 'revoke']);
  });

  it('is not a batch that failed halfway', async () => {
    const { mirror, apply } = open();
    await apply([[counts.name, HER, '', 1]]);
    const before = [viewOf(mirror), mirror.checkpoint];
    const damaged = { shared: [[index.name, 'her number', '', 2]], parts: [[HER, 'AAAA']] };
    await expect(apply([], damaged)).rejects.toMatchObject({ code: 'damaged' });
    expect([viewOf(mirror), mirror.checkpoint]).toEqual(before);
  });

  it('goes with her erasure, rows in lookup tables too', async () => {
    const { mirror, apply, keys } = open();
    await apply([
      [rules.name, HER, 'a', 'grant'],
      [index.name, 'her number', '', HER],
    ]);
    expect(viewOf(mirror)).toMatchObject({ rules: ['grant'], found: HER });
    await apply([], { erased: [HER] });
    // Her key is still there, so these are gone and not merely unreadable.
    expect(keys.has(HER)).toBe(true);
    expect(viewOf(mirror)).toMatchObject({ rules: [], found: undefined });
  });
});
