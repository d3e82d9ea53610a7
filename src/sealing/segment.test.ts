import { hash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { forMutations, outcomeOf } from '../../test/support/mutations.js';
import { keyringFrom, newRootKeys, PatientKey } from './keyring.js';
import { openPart, openSegment, paddedSize, sealBatch } from './segment.js';

const keyring = keyringFrom(newRootKeys());
const herKey = new PatientKey(Buffer.alloc(32, 7));
const withCode = (code) => expect.objectContaining({ code });
const row = (value) => ['table', 'group', 'slot', value];

function seal(effects = {}, { seed = 'one', keyOf = () => herKey } = {}) {
  const batch = { member: 'north', time: 5, seed: hash('sha256', seed), commands: [] };
  const none = {
    claims: new Map(),
    shared: [],
    byPatient: new Map(),
    enrolled: [],
    erased: [],
    traces: [],
    epoch: 0,
  };
  return sealBatch(keyring, keyOf, batch, { ...none, ...effects });
}

describe('a segment', () => {
  const effects = { shared: [row('for all')], byPatient: new Map([['pat_a', [row('hers')]]]) };

  it("gives back its effects, with a patient's under her own key", () => {
    const sealed = seal({ ...effects, erased: ['pat_b'] });
    const { parts, entries, ...rest } = openSegment(keyring, sealed);
    expect(rest).toEqual({ time: 5, member: 'north', shared: effects.shared, erased: ['pat_b'] });
    const [[patient, part]] = parts;
    expect([patient, openPart(herKey, sealed.name, part)]).toEqual(['pat_a', [row('hers')]]);
    const otherKey = new PatientKey(Buffer.alloc(32));
    expect(() => openPart(otherKey, sealed.name, part)).toThrow(withCode('damaged'));
  });

  it('is the same on every endorser, and shares no bytes with a retry', () => {
    const [first, retry] = [seal(effects), seal(effects, { seed: 'two' })];
    expect(seal(effects)).toEqual(first);
    expect(retry.name).not.toBe(first.name);
    const runs = first.segment.toString('hex', 37).match(/.{16}/g);
    expect(runs.filter((run) => retry.segment.includes(run, 0, 'hex'))).toEqual([]);
  });

  it('opens under no other name, and neither does a part of it', () => {
    const [sealed, { name }] = [seal(effects), seal(effects, { seed: 'two' })];
    expect(() => openSegment(keyring, { ...sealed, name })).toThrow(withCode('damaged'));
    const [[, part]] = openSegment(keyring, sealed).parts;
    expect(() => openPart(herKey, name, part)).toThrow(withCode('damaged'));
  });

  it('is refused with any byte altered or missing', () => {
    const sealed = seal(effects);
    return forMutations(sealed.segment, async (segment) => {
      const outcome = await outcomeOf(() => openSegment(keyring, { ...sealed, segment }));
      expect(['damaged', 'unsupported-format', 'wrong-key']).toContain(outcome);
    });
  });

  it('of a later format is not taken for damage', () => {
    const sealed = seal();
    sealed.segment[0] = 3;
    expect(() => openSegment(keyring, sealed)).toThrow(withCode('unsupported-format'));
  });

  it('comes with a new key for each patient that it enrols', () => {
    const enrolment = { ...effects, enrolled: ['pat_a', 'pat_b'] };
    const [sealed, other] = [seal(enrolment), seal(enrolment, { seed: 'two' })];
    const keys = [...sealed.newKeys.values(), ...other.newKeys.values()];
    expect(new Set(keys.map(({ bytes }) => bytes.toString('hex'))).size).toBe(4);
    const [[, part]] = openSegment(keyring, sealed).parts;
    expect(openPart(sealed.newKeys.get('pat_a'), sealed.name, part)).toEqual([row('hers')]);
  });

  it('is not made for a patient whose key is gone', () => {
    expect(() => seal(effects, { keyOf: () => undefined })).toThrow(withCode('unavailable'));
  });
});

describe('padding', () => {
  it.for([
    ['', 4_096],
    ['x'.repeat(3_800), 4_096],
    ['é'.repeat(3_900), 8_192],
    ['x'.repeat(9_000), 16_384],
    ['x'.repeat(16_400), 18_432],
  ])('is by bytes, and comes off again (%#)', ([text, size]) => {
    const sealed = seal({ shared: [row(text)] });
    expect(sealed.segment).toHaveLength(1 + 32 + 4 + 32 + size);
    expect(openSegment(keyring, sealed).shared).toEqual([row(text)]);
  });

  it('has three small sizes, and then eight to a doubling that waste at most an eighth', () => {
    const sizes = Array.from({ length: 65_537 }, (_, size) => size);
    const padded = sizes.map((size) => paddedSize(size, 4_096));
    expect([...new Set(padded)].map((size) => size / 1_024)).toEqual([
      4, 8, 16, 18, 20, 22, 24, 26, 28, 30, 32, 36, 40, 44, 48, 52, 56, 60, 64,
    ]);
    expect(sizes.filter((size) => padded[size] < size)).toEqual([]);
    expect(sizes.filter((size) => size > 16_384 && padded[size] > size * 1.125)).toEqual([]);
  });
});

describe('markers', () => {
  const markersOf = (claims, seed) =>
    seal({ claims: new Map(Object.entries(claims)) }, { seed }).markers;
  const common = (a, b) => markersOf(a, 'one').filter((one) => markersOf(b, 'two').includes(one));

  it.for([
    [0, 4],
    [1, 4],
    [4, 4],
    [5, 8],
    [9, 16],
    [17, 18],
  ])('for %i parties are %i, all different and sorted', ([parties, count]) => {
    const claims = Array.from({ length: parties }, (_, at) => [`pat_${at}`, 1]);
    const markers = markersOf(Object.fromEntries(claims), 'one');
    expect(markers).toEqual(Array(count).fill(expect.stringMatching(/^[0-9a-f]{64}$/)));
    expect(markers).toEqual([...new Set(markers)].sort());
  });

  it('collide when two batches claim the same version of a party, and only then', () => {
    expect(common({ a: 3, b: 1 }, { a: 3, c: 1 })).toHaveLength(1);
    expect(common({ a: 3 }, { a: 4 })).toEqual([]);
    expect(common({ a1: 1 }, { a: 11 })).toEqual([]);
  });
});
