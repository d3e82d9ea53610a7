import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { files } from '../support/fhir-records.js';
import { newIdentifier } from '../support/scene.js';

const world = useConsortium();

const xmlOf = (id, { system, value }) => `<Bundle xmlns="http://hl7.org/fhir">
  <entry><resource><Patient><id value="${id}"/>
    <identifier><system value="${system}"/><value value="${value}"/></identifier>
  </Patient></resource></entry>
  <entry><resource><Observation><subject><reference value="Patient/${id}"/></subject>
    <valueQuantity><value value="4.10"/></valueQuantity><note><text value="Nüchtern"/></note>
  </Observation></resource></entry>
</Bundle>`;

it.each([
  ['the body', (xml) => [xml, { 'content-type': 'application/fhir+xml' }]],
  ['a body of the type text/xml', (xml) => [xml, { 'content-type': 'text/xml; charset=utf-8' }]],
  ['a file of a form', (xml) => [files({ 'records.xml': xml })]],
])('XML that is imported as %s reaches her doctor as JSON', async (_, pack) => {
  const identifier = newIdentifier();
  const xml = xmlOf(randomUUID(), identifier);
  expect(await world.north.post('/imports', ...pack(xml))).toMatchObject({ stored: 2 });
  expect(await world.north.post('/imports', ...pack(xml))).toMatchObject({ unchanged: 2 });

  const patient = await world.north.invitePatient(identifier);
  await patient.grant();
  const doctor = await world.south.enrolProcessor('doctor');
  const { text } = await doctor.call('GET', `/access/${(await doctor.request(patient)).id}/data`);
  expect(text).toContain('"valueQuantity":{"value":4.10},"note":[{"text":"Nüchtern"}]');
});
