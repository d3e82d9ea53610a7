import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allowedAt, refusedAt } from '../../../test/support/consent-model.js';
import { HOUR, hour, MemoryLedger, NORTH, START } from '../../../test/support/memory-ledger.js';
import { assets } from '../records/tables.js';

const TREES = {
  role: { doctor: 'care-staff', nurse: 'care-staff', 'care-staff': 'any' },
  institution: { south: 'any' },
  purpose: { treatment: 'any' },
  dataType: { condition: 'clinical', clinical: 'any', genetic: 'sensitive', sensitive: 'any' },
};
const ROLES = ['doctor', 'nurse'];
const ASSETS = [
  { dataTypes: ['condition'] },
  { dataTypes: ['genetic'], dated: [-9, -8] },
  { dataTypes: ['condition'], dated: [-6, -3] },
];

const scope = {
  role: fc.constantFrom('any', 'any', ...ROLES),
  dataType: fc.constantFrom('any', 'any', 'clinical', 'sensitive'),
  data: fc.constantFrom(undefined, undefined, undefined, [-10, -5], [-4, -1]),
  during: fc.constantFrom([0, 9], [0, 9], [0, 2], [2, 9]),
};
const rule = fc.record({
  ...scope,
  side: fc.nat(1),
  effect: fc.constantFrom('grant', 'grant', 'grant', 'grant', 'revoke', 'revoke', 'block'),
  except: fc.oneof(fc.constant([]), fc.constant([]), fc.tuple(fc.record(scope))),
});

const asInput = ({ role, dataType, during, data }) => ({
  ...{ role, dataType, purpose: 'any', from: hour(during[0]), to: hour(during[1]) },
  ...(data && { dataFrom: hour(data[0]), dataTo: hour(data[1]) }),
});

function setting() {
  const ledger = new MemoryLedger();
  const dateOf = (span) => span && { from: START + span[0] * HOUR, to: START + span[1] * HOUR };
  const owned = ASSETS.map(({ dataTypes, dated }, size) => ({
    dataTypes,
    date: dateOf(dated),
    size,
  }));
  const records = [ledger.patient(...owned.slice(0, 1)), ledger.patient(...owned.slice(1))];
  const [into, from] = records.map((one) => ledger.terms(one).patient);
  return {
    ledger,
    records,
    into,
    from,
    merge: () => ledger.run(NORTH, 'mergePatients', { from, into }),
  };
}

it('allows only what one record allowed and neither refused, and all of that in plain cases', () => {
  const seen = { allowed: 0, vetoed: 0 };
  const holds = fc.property(fc.array(rule, { maxLength: 7 }), (rules) => {
    const { ledger, records, merge } = setting();
    for (const { side, effect, except, ...own } of rules) {
      ledger.time += 1;
      ledger.run(records[side], 'updateConsent', {
        effect,
        ...asInput(own),
        except: except.map(asInput),
      });
    }
    merge();
    const sides = [0, 1].map((side) => rules.filter((one) => one.side === side));
    const stored = ledger.list(assets, records[0].id);
    const staff = ROLES.map((role) => ledger.processor(role));
    const isPlain = rules.every(({ effect, except }) => effect !== 'revoke' && except.length === 0);
    for (const now of [1, 3]) {
      ledger.time = START + now * HOUR;
      for (const [who, role] of ROLES.entries()) {
        const given = ledger
          .request(staff[who], records[0], { role })
          .assets.map(({ asset }) => asset.size);
        const requester = { role, institution: 'south', purpose: 'treatment' };
        for (const { size } of stored) {
          const verdicts = (test) =>
            sides.map((side) => test(TREES, side, requester, ASSETS[size], now));
          const [granted, vetoed] = [allowedAt, refusedAt].map((test) =>
            verdicts(test).includes(true),
          );
          const expected = granted && !vetoed;
          if (!expected || isPlain || sides.some((side) => side.length === 0)) {
            expect(given.includes(size)).toBe(expected);
          }
          seen.allowed += Number(given.includes(size));
          seen.vetoed += Number(granted && vetoed);
        }
      }
    }
  });
  fc.assert(holds, { seed: 7, numRuns: 500 });
  expect(seen.allowed).toBeGreaterThan(1_000);
  expect(seen.vetoed).toBeGreaterThan(200);
});

it("lets a document's later version end its grant, and an older one override nothing", () => {
  const { ledger, records, into, from, merge } = setting();
  const doctor = ledger.processor();
  const seen = () => ledger.request(doctor, records[0]).assets.length;
  const rules = [{ effect: 'grant', purpose: 'any', to: '2040' }];
  const enter = (patient, key, more) =>
    ledger.run(NORTH, 'importConsent', {
      patient,
      key,
      date: START - HOUR,
      updatedAt: 1,
      active: true,
      rules,
      ...more,
    });
  enter(from, 'form');
  ledger.run(records[0], 'updateConsent', { effect: 'revoke', dataType: 'genetic' });
  ledger.time += HOUR;
  merge();
  expect(seen()).toBe(2);
  enter(into, 'form', { active: false, updatedAt: 2 });
  expect(seen()).toBe(0);
  enter(into, 'another');
  expect(seen()).toBe(2);
});
