import { expect, it } from 'vitest';
import { placet, start, useFolder } from '../support/cli.js';
import { bundle, person } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { pdfOf, picture, printed } from '../support/pdf.js';

const folder = useFolder();
const valueSet = (include) =>
  folder.file(undefined, JSON.stringify({ resourceType: 'ValueSet', compose: { include } }));
const listing = (code) => valueSet([{ system: 'urn:local', concept: [{ code }] }]);

async function founded() {
  const data = folder.path();
  return { data, token: await placet.quiet('init', '--data', data, '--institution', 'north') };
}

it("labels an import by the hospital's ValueSets and by the text of its PDFs", async () => {
  const { data, token } = await founded();
  const sets = [`genetic=${listing('K7')}`, `mental-health=${listing('K8')}`];
  const config = folder.file(undefined, JSON.stringify({ data, port: 0, 'value-set': sets }));
  const server = start(['serve', '--config', config]);
  const north = new Party((await server.printed(/^http:\S+\n/)).trim(), token);

  const { resource, identifier, has } = person();
  const coded = (code) =>
    has('Condition', { id: code, code: { coding: [{ system: 'urn:local', code }] } });
  const letter = (id, page) =>
    has('DocumentReference', { id, content: [{ attachment: { data: pdfOf([page]) } }] });
  const records = [
    ...['K7', 'K8'].map(coded),
    letter('telling', printed('She takes methadone.')),
    letter('plain', printed('Her ankle has healed.')),
    letter('scan', picture(600)),
  ];
  await north.post('/imports', bundle(resource, ...records));

  const { items } = await (await north.invitePatient(identifier)).get('/assets');
  const types = Object.fromEntries(items.map((one) => [one.record.split('/')[1], one.dataTypes]));
  expect(types).toMatchObject({
    K7: ['genetic'],
    K8: ['mental-health'],
    telling: ['substance-use'],
    plain: ['document'],
    scan: ['genetic', 'mental-health', 'substance-use'],
  });
  expect((await server.stop()).status).toBe(0);
});

it.each([
  [() => listing('K7'), 'CATEGORY=FILE'],
  [() => `genetics=${listing('K7')}`, '"genetics" is not a leaf'],
  [() => `genetic=${folder.path()}`, 'no such file'],
  [() => `genetic=${folder.file(undefined, '{"resourceType":"CodeSystem"}')}`, 'ValueSet'],
  [() => `genetic=${valueSet([{ system: 'urn:local', filter: [{}] }])}`, 'filter and no expansion'],
])('does not start with a ValueSet that would label nothing (%#)', async (argument, said) => {
  const { data } = await founded();
  const args = ['serve', '--data', data, '--port', '0', '--value-set', argument()];
  expect(await placet.failure(...args)).toContain(said);
});
