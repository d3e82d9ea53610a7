import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  allowedAt,
  allowedInEmergency,
  instantsOf,
  isUnder,
} from '../../test/support/consent-model.js';
import { HOUR, hour, MemoryLedger, NORTH } from '../../test/support/memory-ledger.js';
import { SOUTH, START } from '../../test/support/memory-ledger.js';
import { assets } from './tables.js';

const TREES = {
  role: { doctor: 'care-staff', nurse: 'care-staff', 'care-staff': 'any' },
  institution: { north: 'any', south: 'any' },
  purpose: { treatment: 'care', care: 'any', research: 'any', study: 'research' },
  dataType: { condition: 'clinical', clinical: 'any', genetic: 'sensitive', sensitive: 'any' },
};
const ROLES = ['doctor', 'nurse'];
const ASSETS = [
  { dataTypes: ['condition'] },
  { dataTypes: ['genetic'], dated: [-9, -8] },
  { dataTypes: ['condition', 'genetic'], dated: [-6, -3] },
];

const GUARDIANSHIP_ENDS = 3;
const EMERGENCY = { dataType: 'clinical', hours: 2 };
const PARTS = { core: ['condition'], genes: ['genetic'] };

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
      byGuardian: mostly(false, true, true),
      effect: mostly('grant', 'revoke', 'block'),
      except: fc.oneof(fc.constant([]), fc.constant([]), fc.tuple(fc.record(scope))),
    }),
    step('delete', 2, { pick: fc.nat() }),
    step('wait', 2, {}),
    step('request', 3, {
      who: fc.nat(1),
      hours: fc.constantFrom(undefined, 1, 2, 4),
      purpose: mostly('treatment', 'study', 'study'),
    }),
    step('download', 4, { pick: fc.nat() }),
    step('reappoint', 1, { who: fc.nat(1) }),
    step('ask', 1, {
      who: fc.nat(1),
      dataType: scope.dataType,
      hours: scope.hours,
      accepts: mostly(true, false),
    }),
    step('join', 1, { genes: fc.boolean() }),
    step('leave', 1, {}),
    step('emergency', 1, {}),
    step('choose', 1, { optOut: fc.constantFrom(false, false, true) }),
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
  const guardian = ledger.guardian(patient, ledger.patient(), {
    birthDate: '2025-01-01',
    to: hour(GUARDIANSHIP_ENDS),
  });
  ledger.study('study', staff.slice(0, 1), PARTS);
  for (const member of [NORTH, SOUTH]) {
    const { dataType, hours } = EMERGENCY;
    ledger.run(member, 'proposeEmergencyPolicy', {
      roles: ['doctor'],
      dataTypes: [dataType],
      hours,
    });
  }
  const requester = ({ who, purpose = 'treatment' }) => ({
    processor: staff[who].id,
    role: ROLES[who],
    institution: 'south',
    purpose,
  });

  let now = 0;
  let rules = [];
  let hasOptedOut = false;
  let takesPart = false;
  const accesses = [];
  /** By the terms on which they were fetched: each asset, with when the access ends. */
  const copies = new Map();
  const owed = staff.map(() => []);

  const isAllowed = (terms, asset, instant) =>
    terms.emergency
      ? allowedInEmergency(TREES, rules, terms.emergency, requester(terms), asset, instant)
      : allowedAt(TREES, rules, requester(terms), asset, instant);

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
  const expectPage = (page, access) => {
    const instants = instantsOf([now, access.to ?? now + 1]);
    const allowed = facts.filter((a) => instants.every((instant) => isAllowed(access, a, instant)));
    expect(page.assets.map(({ asset }) => asset.id).sort()).toEqual(
      allowed.map((a) => a.id).sort(),
    );
    if (access.emergency) seen.inEmergency += allowed.length;
    if (access.purpose === 'study') seen.inStudy += allowed.length;
    seen.allowed += allowed.length;
    seen.refused += facts.length - allowed.length;
    return allowed;
  };

  /** Her choice for the study is the last word on it, whatever else she has granted. */
  function chooseForStudy(dataTypes) {
    const own = { purpose: 'study', during: [now, Infinity], except: [], ofStudy: true };
    rules = rules.filter(({ ofStudy, effect }) => !ofStudy || effect === 'revoke');
    const isWider = ({ effect, purpose }) =>
      effect === 'grant' && isUnder(TREES.purpose, 'study', purpose);
    if (rules.some(isWider)) rules.push({ ...own, effect: 'revoke' });
    rules.push(...dataTypes.map((dataType) => ({ ...own, effect: 'grant', dataType })));
    takesPart = dataTypes.length > 0;
  }

  const perform = {
    rule({ effect, except, byGuardian, ...given }) {
      const [own, ...exceptions] = [given, ...except].map(resolve);
      const input = { effect, ...asInput(own), except: exceptions.map(asInput) };
      const add = () => ledger.run(byGuardian ? guardian : patient, 'updateConsent', input);
      const end = byGuardian && effect === 'grant' ? GUARDIANSHIP_ENDS : Infinity;
      if (byGuardian && now >= GUARDIANSHIP_ENDS) return expect(add).toThrow(/has expired/);
      if (own.during[0] >= end) return expect(add).toThrow(/after the end/);
      const during = [own.during[0], Math.min(own.during[1], end)];
      rules.push({ id: add().id, effect, ...own, during, except: exceptions });
    },
    delete({ pick }) {
      const plain = rules.filter(({ id }) => id);
      const rule = plain[pick % plain.length];
      if (!rule) return;
      const remove = () => ledger.run(patient, 'deleteConsent', { id: rule.id });
      if (rule.effect === 'revoke') return expect(remove).toThrow(/cannot be deleted/);
      remove();
      rules = rules.filter((other) => other !== rule);
    },
    wait: () => ledger.passTo(START + ++now * HOUR),
    request({ who, hours, purpose }) {
      const to = hours && now + hours;
      const request = () =>
        ledger.request(staff[who], patient, { role: ROLES[who], purpose, to: to && hour(to) });
      if (purpose === 'study' && who === 1) return expect(request).toThrow(/not on its team/);
      const access = { who, to, purpose, page: request() };
      accesses.push(access);
      expectPage(access.page, access);
    },
    download({ pick }) {
      const access = accesses[pick % accesses.length];
      if (!access) return;
      const { who, to = Infinity, page, purpose, emergency } = access;
      const download = () => ledger.download(staff[who], page);
      if (to <= now) return expect(download).toThrow(/has ended/);
      const key = emergency ?? `${who} ${purpose}`;
      const { held } = copies.get(key) ?? copies.set(key, { ...access, held: new Map() }).get(key);
      for (const asset of expectPage(download(), access)) {
        held.set(asset, Math.max(to, held.get(asset) ?? 0));
      }
    },
    reappoint({ who }) {
      const appointment = { processor: staff[who].id, role: ROLES[who] };
      for (const name of ['revokeRole', 'assignRole']) ledger.run(SOUTH, name, appointment);
      for (const { held } of [...copies.values()].filter((terms) => terms.who === who)) {
        for (const asset of held.keys()) held.set(asset, now);
      }
    },
    ask({ who, dataType, hours, accepts }) {
      const asked = { role: ROLES[who], to: hour(now + 9), reason: 'Why' };
      const { id } = ledger.run(staff[who], 'askConsent', ledger.terms(patient, asked));
      if (!accepts) return ledger.run(patient, 'declineRequest', { id });
      const { answer } = ledger.run(patient, 'acceptRequest', {
        id,
        dataType,
        to: hour(now + hours),
      });
      const scope = { ...requester({ who }), dataType, during: [now, now + hours], except: [] };
      rules.push({ id: answer.rule, effect: 'grant', ...scope });
    },
    join({ genes }) {
      const input = { id: 'study', version: 1, parts: genes ? ['genes'] : [] };
      const [{ error }] = ledger.commit([[patient, 'joinStudy', input]]).outcomes;
      if (error) expect([takesPart, error.code]).toEqual([true, 'already-answered']);
      else chooseForStudy([...PARTS.core, ...(genes ? PARTS.genes : [])]);
    },
    leave() {
      const leave = () => ledger.run(patient, 'leaveStudy', { id: 'study' });
      if (!takesPart) return expect(leave).toThrow(/do not take part/);
      leave();
      chooseForStudy([]);
    },
    emergency() {
      const { purpose, ...terms } = ledger.terms(patient, { reason: 'Found unconscious' });
      const to = now + EMERGENCY.hours;
      const emergency = { ...EMERGENCY, before: [...rules], during: [now, hasOptedOut ? now : to] };
      const access = {
        who: 0,
        to,
        emergency,
        page: ledger.run(staff[0], 'requestEmergencyAccess', terms),
      };
      accesses.push(access);
      expectPage(access.page, access);
    },
    choose({ optOut }) {
      hasOptedOut = ledger.run(patient, 'setEmergencyChoice', { optOut }).optOut;
      for (const { emergency } of accesses) {
        if (emergency && optOut) emergency.during[1] = Math.min(emergency.during[1], now);
      }
    },
  };

  for (const { kind, ...given } of history) {
    perform[kind](given);
    for (const terms of copies.values()) {
      for (const [asset, until] of terms.held) {
        if (until > now && isAllowed(terms, asset, now)) continue;
        terms.held.delete(asset);
        owed[terms.who].push(asset.id);
        seen.owed++;
      }
    }
    staff.forEach((processor, who) => {
      const obliged = ledger.obligations(processor).flatMap((one) => one.copies);
      expect(obliged.map(({ asset }) => asset).sort()).toEqual(owed[who].toSorted());
    });
  }
}

it('releases and obliges as the model does, whoever makes the rules and however one asks', () => {
  const seen = { allowed: 0, refused: 0, owed: 0, inStudy: 0, inEmergency: 0 };
  const agrees = fc.property(steps, (history) => compare(history, seen));
  fc.assert(agrees, { seed: 64, numRuns: 600 });
  expect(Math.min(seen.allowed, seen.refused)).toBeGreaterThan(1_500);
  expect(Math.min(seen.owed, seen.inStudy, seen.inEmergency)).toBeGreaterThan(200);
});
