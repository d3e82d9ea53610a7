// One seeded, stateful test of everything over the contract. Its parts are in test/model.
//
// Each history follows from its seed alone, so a long run can be cut into slices:
//   PLACET_SEED=1 PLACET_HISTORIES=100000 npx vitest run src/contract/model.test.ts
import { setImmediate as giveWay } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { runSeed } from '../../test/model/run.js';
import { tooRare } from '../../test/model/situations.js';

const USUAL = 500;
const FIRST = Number(process.env.PLACET_SEED ?? 1);
const HISTORIES = Number(process.env.PLACET_HISTORIES ?? USUAL);

it('keeps its promises, whatever happens and in whatever order', { timeout: 0 }, async () => {
  const seen = {};
  for (let seed = FIRST; seed < FIRST + HISTORIES; seed++) {
    const fault = runSeed(seed, seen);
    if (fault) expect.fail(fault);
    // The runner takes a worker that never answers for dead.
    if (seed % 50 === 0) await giveWay();
  }
  if (HISTORIES >= USUAL) expect(tooRare(seen, HISTORIES)).toEqual([]);
});
