import { afterAll, expect, it } from 'vitest';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { verdict } from '../support/scene.js';
import { answering, sourceServer } from '../support/source-server.js';
import { result } from '../support/source.js';

const ehr = await sourceServer();
afterAll(() => ehr.close());
const pointerOrigins = [{ institution: 'north', origin: ehr.origin }];
const world = useConsortium({ pointerOrigins, pointerProof: true }, startEmbedded);

it('releases through a pointer only what names her, if the node demands proof', async () => {
  const [patient, nurse] = [await world.north.enrolPatient(), await world.north.enrolProcessor()];
  const read = async (text, type) => {
    const pointer = ehr.serve(answering(text, type));
    const { id } = await nurse.add(patient, 'imaging', undefined, { pointer });
    return verdict(patient.call('GET', `/assets/${id}`));
  };
  const hers = result('o', {}, 1, { subject: { identifier: patient.identifier } });
  expect(await read(JSON.stringify(hers), 'application/fhir+json')).toBe('200');
  expect(await read('A scanned letter', 'text/plain')).toBe('422 wrong-patient');
});
