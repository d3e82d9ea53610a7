import { describe, expect, it } from 'vitest';
import { SENSITIVE_ILLNESSES } from './patient-facts.js';
import { syntheticBundles } from './patients.js';

interface Resource {
  resourceType: string;
  id: string;
}

const charts = (count: number, seed: number) =>
  [...syntheticBundles(count, seed)].map((bundle) =>
    (bundle as { entry: { resource: Resource }[] }).entry.map((entry) => entry.resource),
  );
const address = ({ resourceType, id }: Resource) => `${resourceType}/${id}`;
const mentions = (value: unknown, text: string) => JSON.stringify(value).includes(`"${text}"`);

describe('synthetic patients', () => {
  const many = charts(500, 1);

  it('depend on the seed and not on the count', () => {
    expect(charts(3, 1)).toEqual(many.slice(0, 3));
    expect(charts(3, 2)).not.toEqual(many.slice(0, 3));
  });

  it('are numbered from P0001, and share no resource id', () => {
    expect(many[0]?.[0]).toMatchObject({
      identifier: [{ system: 'urn:placet:demo:mrn', value: 'P0001' }],
    });
    expect(new Set(many.flat().map(address)).size).toBe(many.flat().length);
  });

  it('have 15 to 40 records, which refer to their patient and stay within the Bundle', () => {
    for (const chart of many) {
      const [patient, ...records] = chart.map(address);
      expect(records.length).toBeGreaterThanOrEqual(15);
      expect(records.length).toBeLessThanOrEqual(40);
      expect(chart.slice(1).every((record) => mentions(record, patient!))).toBe(true);
      const references = JSON.stringify(chart).match(/(?<="reference":")[^"]+/g);
      expect([patient, ...records]).toEqual(expect.arrayContaining(references!));
    }
  });

  it.each([0, 1, 42])('begin with a patient treated for depression (seed %i)', (seed) => {
    const chart = charts(1, seed).flat();
    const condition = chart.find((r) => r.resourceType === 'Condition' && mentions(r, '370143000'));
    const referring = chart.filter((record) => mentions(record, address(condition!)));
    expect(referring.map((r) => r.resourceType)).toEqual(['Encounter', 'MedicationRequest']);
  });

  it('have something sensitive in about one case of five', () => {
    const sensitive = many.filter((chart) =>
      SENSITIVE_ILLNESSES.some(({ condition }) => mentions(chart, condition[0])),
    );
    expect(sensitive.length / many.length).toBeCloseTo(0.2, 1);
  });
});
