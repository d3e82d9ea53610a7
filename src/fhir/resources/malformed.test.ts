import fc from 'fast-check';
import { LosslessNumber } from 'lossless-json';
import { it } from 'vitest';
import { atOnce } from '../../input/steps.js';
import { DEFAULT_CODE_TABLE } from '../labelling/code-table.js';
import { Labeller } from '../labelling/labelling.js';
import { pseudonymise, traitsOf } from '../pseudonyms/pseudonyms.js';
import { dateOf } from './date.js';
import { setOf } from './json.js';
import { describePatient, subjectOf } from './patient.js';

const key = fc.constantFrom(
  ...setOf(`
    __proto__ constructor toString resourceType id meta security subject reference identifier system
    value code coding text div display contained extension url data contentType name given address
    birthDate period start end participant actor type target attachment encounter result
  `),
);
const type = fc.constantFrom('Patient', 'Condition', 'Appointment', 'Encounter', 'Binary');
const leaf = fc.oneof(
  fc.jsonValue({ maxDepth: 0 }),
  fc.string({ unit: 'binary' }),
  type,
  fc.constantFrom('#', 'Patient?identifier=%|', 'Encounter/1', '&#x110000;', '1', 'AGE='),
  fc.constant(new LosslessNumber('1.50')),
);
const { object } = fc.letrec<{ value: unknown; object: object }>((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, leaf, fc.array(tie('value'), { maxLength: 3 }), tie('object')),
  object: fc.array(fc.tuple(key, tie('value')), { maxLength: 8 }).map(Object.fromEntries),
}));

it('never throws, whatever shape a resource has', () => {
  const labeller = new Labeller(DEFAULT_CODE_TABLE);
  const survives = fc.property(object, type, (elements, resourceType) => {
    const resource = { ...elements, resourceType };
    subjectOf(resource);
    dateOf(resource);
    const item = { key: 'k', aliases: [], resource, labels: [] };
    const record = labeller.record();
    record.learn(item);
    atOnce(record.match(item));
    record.finish();
    const identity = { ...describePatient(resource), traits: traitsOf(resource), aliases: [] };
    const mask = { ...identity, pseudonym: 'P', recordId: () => 'id' };
    pseudonymise(resource, mask);
    pseudonymise(elements, mask);
  });
  fc.assert(survives, { seed: 1, numRuns: 3000 });
});
