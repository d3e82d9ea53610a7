import { randomUUID } from 'node:crypto';
import { MRN } from './party.js';
import { newIdentifier } from './scene.js';

const coded = (system, code, display) => ({ coding: [{ system, code, display }] });
export const DEPRESSION = coded('http://snomed.info/sct', '35489007', 'Depressive disorder');
export const ASTHMA = coded('http://snomed.info/sct', '195967001', 'Asthma');

/** A made-up person: her Patient resource, and a maker of resources about her. */
export function person(id = randomUUID(), identifier = newIdentifier()) {
  const name = [{ family: 'Zwartkruis', given: ['Ottoline'] }];
  return {
    identifier,
    resource: { resourceType: 'Patient', id, identifier: [identifier], name },
    has: (resourceType, more = {}) => ({
      resourceType,
      id: randomUUID(),
      subject: { reference: `Patient/${id}` },
      ...more,
    }),
  };
}

/** Each entry is a resource, or an entry with its own `fullUrl`. */
export const bundle = (...entries) => ({
  resourceType: 'Bundle',
  type: 'collection',
  entry: entries.map((entry) => ('resourceType' in entry ? { resource: entry } : entry)),
});

export const ndjson = (...lines) =>
  lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');

export function files(byName) {
  const form = new FormData();
  for (const [name, content] of Object.entries(byName)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    form.append('file', new Blob([raw ? content : JSON.stringify(content)]), name);
  }
  return form;
}

/** Enrols patients by one import, each with some Conditions, and signs them in. */
export async function crowd(institution, count, recordsEach = 1) {
  const people = Array.from({ length: count }, () => person());
  const records = ({ has }) => Array.from({ length: recordsEach }, () => has('Condition'));
  await institution.post('/imports', bundle(...people.flatMap((p) => [p.resource, ...records(p)])));
  return Promise.all(people.map(({ identifier }) => institution.invitePatient(identifier)));
}

/** NDJSON of patients `I0` onwards, each with `observations` resources that repeat `text`. */
export function importOf(patients, observations, text = 'Heart rate') {
  const resources = Array.from({ length: patients }, (_, number) => [
    {
      resourceType: 'Patient',
      id: `p${number}`,
      identifier: [{ system: MRN, value: `I${number}` }],
      name: [{ family: `${text} family` }],
    },
    ...Array.from({ length: observations }, (_, index) => ({
      resourceType: 'Observation',
      id: `o${number}-${index}`,
      subject: { reference: `Patient/p${number}` },
      code: { text },
      valueInteger: index,
    })),
  ]).flat();
  const body = ndjson(...resources);
  const send = (institution) =>
    institution.call('POST', '/imports', body, { 'content-type': 'application/fhir+ndjson' });
  return { resources, send };
}
