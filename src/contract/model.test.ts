import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allowedAt, allowedDuring } from '../../test/support/consent-model.js';
import { HOUR, hour, MemoryLedger, OPERATOR } from '../../test/support/memory-ledger.js';
import { SOUTH, START } from '../../test/support/memory-ledger.js';
import { assets, tasks } from './tables.js';

const TREES = {
  role: { doctor: 'care-staff', nurse: 'care-staff', 'care-staff': 'any' },
  institution: { north: 'any', south: 'any' },
  purpose: { treatment: 'care', care: 'any', research: 'any' },
  dataType: { condition: 'clinical', clinical: 'any', genetic: 'sensitive', sensitive: 'any' },
};
const ROLES = ['doctor', 'nurse'];
const ASSETS = [
  { dataTypes: ['condition'] },
  { dataTypes: ['genetic'], dated: [-9, -8] },
  { dataTypes: ['condition', 'genetic'], dated: [-6, -3] },
];

const mostly = (usual, ...others) => fc.constantFrom(usual, usual, usual, usual, ...others);
const scope = {
  role: mostly('any', 'care-staff', ...ROLES),
  institution: mostly('any', 'south', 'south', 'north'),
  purpose: mostly('any', 'care', 'treatment', 'research'),
  dataType: mostly('any', 'clinical', 'sensitive'),
  processor: mostly(undefined, undefined, 0, 1),
  asset: mostly(undefined, undefined, undefined, 0, 2),
  data: mostly(undefined, undefined, [-10, -5]),
  start: mostly(0, 1, 2),
  hours: fc.constantFrom(1, 3, 9, 9),
};
const step = (kind, weight, fields) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});
const steps = fc.array(
  fc.oneof(
    step('rule', 5, {
      ...scope,
      effect: mostly('grant', 'revoke', 'block'),
      except: fc.oneof(fc.constant([]), fc.constant([]), fc.tuple(fc.record(scope))),
    }),
    step('delete', 2, { pick: fc.nat() }),
    step('wait', 2, {}),
    step('request', 3, { who: fc.nat(1), hours: fc.constantFrom(undefined, 1, 2, 4) }),
    step('download', 4, { pick: fc.nat() }),
    step('reappoint', 1, { who: fc.nat(1) }),
  ),
  { minLength: 10, maxLength: 40, size: 'max' },
);

/** Runs one history through the contract and through the model, comparing after every step. */
function compare(history, seen) {
  const ledger = new MemoryLedger();
  const dateOf = (span) => span && { from: START + span[0] * HOUR, to: START + span[1] * HOUR };
  const patient = ledger.patient(
    ...ASSETS.map(({ dataTypes, dated }, size) => ({ dataTypes, date: dateOf(dated), size })),
  );
  const stored = ledger.list(assets, patient.id).sort((a, b) => a.size - b.size);
  const facts = ASSETS.map((asset, index) => ({ ...asset, id: stored[index].id }));
  const staff = ROLES.map((role) => ledger.processor(role));
  const requester = (who) => ({
    processor: staff[who].id,
    role: ROLES[who],
    institution: 'south',
    purpose: 'treatment',
  });

  let now = 0;
  let rules = [];
  const accesses = [];
  const copies = staff.map(() => new Map());
  const owed = staff.map(() => []);

  const resolve = ({ start, hours, processor, asset, role, institution, ...rest }) => ({
    ...{ role, institution, purpose: rest.purpose, dataType: rest.dataType, data: rest.data },
    during: [now + start, now + start + hours],
    processor: staff[processor]?.id,
    asset: facts[asset]?.id,
  });
  const asInput = ({ during, data, ...rest }) => ({
    ...rest,
    ...{ from: hour(during[0]), to: hour(during[1]) },
    ...(data && { dataFrom: hour(data[0]), dataTo: hour(data[1]) }),
  });
  const expectPage = (page, { who, to }) => {
    const span = [now, to ?? now + 1];
    const allowed = facts.filter((a) => allowedDuring(TREES, rules, requester(who), a, span));
    expect(page.assets.map(({ asset }) => asset.id).sort()).toEqual(
      allowed.map((a) => a.id).sort(),
    );
    seen.allowed += allowed.length;
    seen.refused += facts.length - allowed.length;
    return allowed;
  };

  const perform = {
    rule({ effect, except, ...given }) {
      const [own, ...exceptions] = [given, ...except].map(resolve);
      const input = { effect, ...asInput(own), except: exceptions.map(asInput) };
      const { id } = ledger.run(patient, 'updateConsent', input);
      rules.push({ id, effect, ...own, except: exceptions });
    },
    delete({ pick }) {
      const rule = rules[pick % rules.length];
      if (!rule) return;
      const remove = () => ledger.run(patient, 'deleteConsent', { id: rule.id });
      if (rule.effect === 'revoke') return expect(remove).toThrow(/cannot be deleted/);
      remove();
      rules = rules.filter((other) => other !== rule);
    },
    wait() {
      ledger.time = START + ++now * HOUR;
      // Only when the contract asked for it, so that a review which it forgot shows.
      const due = ledger.list(tasks, 'institution:north').some(({ at }) => at <= ledger.time);
      if (due) ledger.run(OPERATOR, 'reviewHoldings', { patient: patient.id });
    },
    request({ who, hours }) {
      const to = hours && now + hours;
      const page = ledger.request(staff[who], patient, { role: ROLES[who], to: to && hour(to) });
      accesses.push({ who, to, page });
      expectPage(page, { who, to });
    },
    download({ pick }) {
      const access = accesses[pick % accesses.length];
      if (!access) return;
      const { who, to = Infinity, page } = access;
      const download = () => ledger.download(staff[who], page);
      if (to <= now) return expect(download).toThrow(/has ended/);
      for (const asset of expectPage(download(), access)) {
        copies[who].set(asset, Math.max(to, copies[who].get(asset) ?? 0));
      }
    },
    reappoint({ who }) {
      const appointment = { processor: staff[who].id, role: ROLES[who] };
      for (const name of ['revokeRole', 'assignRole']) ledger.run(SOUTH, name, appointment);
      for (const asset of copies[who].keys()) copies[who].set(asset, now);
    },
  };

  for (const { kind, ...given } of history) {
    perform[kind](given);
    staff.forEach((processor, who) => {
      for (const [asset, until] of copies[who]) {
        if (until > now && allowedAt(TREES, rules, requester(who), asset, now)) continue;
        copies[who].delete(asset);
        owed[who].push(asset.id);
        seen.owed++;
      }
      const obliged = ledger.obligations(processor).flatMap((one) => one.copies);
      expect(obliged.map(({ asset }) => asset).sort()).toEqual(owed[who].toSorted());
    });
  }
}

it('releases and obliges as the model does, through rules, deletions and time', () => {
  const seen = { allowed: 0, refused: 0, owed: 0 };
  const agrees = fc.property(steps, (history) => compare(history, seen));
  fc.assert(agrees, { seed: 64, numRuns: 400 });
  expect(Math.min(seen.allowed, seen.refused)).toBeGreaterThan(1_500);
  expect(seen.owed).toBeGreaterThan(300);
});
