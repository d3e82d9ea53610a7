import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { atOnce } from '../../input/steps.js';
import { pseudonymise, traitsOf } from '../pseudonyms/pseudonyms.js';
import { describePatient, subjectOf } from '../resources/patient.js';
import type { Resource } from '../resources/resource.js';
import { DEFAULT_CODE_TABLE } from './code-table.js';
import { Labeller } from './labelling.js';

const corpus = process.env.PLACET_CORPUS ?? '';

const TRACES = new RegExp(
  'depress|psych|mental health|suicid|fluoxetine|coping|anxiety|overdose|addiction|detox|' +
    'alcohol|misuses|miscarr|pregnan|natal|obstetric|steriliz|tubal|partner abuse',
  'i',
);
const DIRECTORY = /^(Organization|Practitioner|PractitionerRole|Location)$/;

function filesIn(folder: string): string[] {
  const path = join(corpus, folder);
  return readdirSync(path).map((name) => readFileSync(join(path, name), 'utf8'));
}

function readResources(): Resource[] {
  return [
    ...filesIn('synthea').flatMap((text) =>
      JSON.parse(text).entry.map((entry: { resource: Resource }) => entry.resource),
    ),
    ...filesIn('bulk').flatMap((text) =>
      text
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ),
  ];
}

const aliasesOf = ({ resourceType, id }: Resource) => [`${resourceType}/${id}`, `urn:uuid:${id}`];

function ordinaryOf(resources: Resource[]): Resource[] {
  const record = new Labeller(DEFAULT_CODE_TABLE).record();
  const items = resources.map((resource) => ({
    key: String(resource.id),
    aliases: aliasesOf(resource),
    resource,
    labels: [],
  }));
  for (const item of items) record.learn(item);
  for (const item of items) atOnce(record.match(item));
  const labels = record.finish();
  return resources.filter(({ id }) => labels.get(String(id))?.length === 0);
}

describe.skipIf(corpus === '')('the public corpus', () => {
  let resources: Resource[];
  let records: { patient: Resource; all: Resource[]; ordinary: Resource[] }[];

  beforeAll(() => {
    resources = readResources();
    const texts = resources.map((resource) => JSON.stringify(resource));
    records = resources
      .filter(({ resourceType }) => resourceType === 'Patient')
      .map((patient) => {
        const all = resources.filter((_, index) => texts[index]?.includes(String(patient.id)));
        return { patient, all, ordinary: ordinaryOf(all) };
      });
  });

  it('gives every resource to the patient whom it names, and directories to nobody', () => {
    const directory = resources.filter(({ resourceType }) => DIRECTORY.test(resourceType));
    expect(records.flatMap(({ all }) => all).length + directory.length).toBe(resources.length);
    for (const resource of directory) expect(subjectOf(resource)).toEqual({ kind: 'none' });
    for (const { patient, all } of records) {
      const expected = { kind: 'reference', reference: expect.toBeOneOf(aliasesOf(patient)) };
      for (const resource of all) expect(subjectOf(resource)).toEqual(expected);
    }
  });

  it('leaves no sensitive word in an ordinary resource', () => {
    const ordinary = records.flatMap((record) => record.ordinary);
    expect(ordinary.filter((resource) => TRACES.test(JSON.stringify(resource)))).toEqual([]);
  });

  it("leaves no reference to a sensitive resource in Milan's ordinary ones", () => {
    const milan = records.find(({ patient }) => describePatient(patient).name.startsWith('Milan'));
    const hidden = milan?.all.filter((resource) => !milan.ordinary.includes(resource)) ?? [];
    expect(hidden).toHaveLength(17);
    const released = JSON.stringify(milan?.ordinary);
    expect(hidden.filter(({ id }) => released.includes(String(id)))).toEqual([]);
  });

  it('keeps most resources ordinary, and all patients, observations and vaccinations', () => {
    const count = (part: 'all' | 'ordinary', types: RegExp) =>
      records.flatMap((record) => record[part]).filter((one) => types.test(one.resourceType))
        .length;
    expect(count('ordinary', /./) / count('all', /./)).toBeGreaterThan(0.94);
    const everyday = /Patient|Observation|DiagnosticReport|Immunization|Allergy/;
    expect(count('ordinary', everyday)).toBe(count('all', everyday));
  });

  it('releases no name, identifier or original id, and every code', () => {
    for (const { patient, all } of records) {
      const traits = traitsOf(patient);
      const mask = {
        ...describePatient(patient),
        pseudonym: 'pseudonym',
        aliases: aliasesOf(patient),
        traits,
        recordId: (id: string) => `r${createHash('sha256').update(id).digest('hex').slice(0, 16)}`,
      };
      // The source's own tags are removed.
      const rest = all.filter((one) => one !== patient).map((one) => ({ ...one, meta: undefined }));
      const released = (some: Resource[]) => JSON.stringify(some.map((r) => pseudonymise(r, mask)));
      // A newborn's first visit is on the birth date, and clinical dates stay.
      const text = released(all).replace(/"\d{4}-\d\d-\d\dT[^"]*"/g, '');
      expect(text).not.toMatch(/[\da-f]{8}-[\da-f]{4}-|Dr\. |\?identifier=/);
      const words = ` ${text.replace(/[^\p{L}\p{N}]+/gu, ' ')} `;
      const survivors = traits.filter((trait) =>
        words.includes(` ${trait.replace(/[^\p{L}\p{N}]+/gu, ' ')} `),
      );
      expect(survivors).toEqual([]);
      const codings = /"code":"[^"]*"(,"display":"[^"]*")?/g;
      expect(released(rest).match(codings)).toEqual(JSON.stringify(rest).match(codings));
    }
  });
});
