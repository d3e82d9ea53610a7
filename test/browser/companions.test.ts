import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { bundle } from '../support/fhir-records.js';
import { downloaded, go, inspect, pick, press, see, useDemo } from './browser.js';

const demo = useDemo();

const BASE = 'https://ehr.example/fhir/';
const LETTER = 'Dear colleague, <b>all is well</b>.';
const SMALL = '%PDF-1.4 small';
const LARGE = 'A long history. '.repeat(20_000);
const RECORDS = 7;

function exported({ identifier, name }) {
  const [ward, drug] = [randomUUID(), randomUUID()];
  const at = (resource) => ({
    fullUrl: `${BASE}${resource.resourceType}/${resource.id}`,
    resource,
  });
  const other = (resourceType, id, more) => at({ resourceType, id, ...more });
  const hers = (type, id, more) =>
    other(type, id, { subject: { reference: 'Patient/c' }, ...more });
  const binary = (id, contentType, text) => other('Binary', id, { contentType, data: btoa(text) });
  const byUrn = (resourceType, uuid, more) => ({
    fullUrl: `urn:uuid:${uuid}`,
    resource: { resourceType, id: 'not-its-urn', ...more },
  });
  const letter = (id, description, attachment) =>
    hers('DocumentReference', id, {
      description,
      date: '2001-03-01T10:00:00Z',
      content: [{ attachment }],
    });
  return bundle(
    other('Patient', 'c', { identifier: [identifier], name: [{ text: name }] }),
    hers('MedicationRequest', 'r', {
      authoredOn: '2001-01-01',
      medicationReference: { reference: 'Medication/m1' },
      requester: { reference: `${BASE}PractitionerRole/gp/_history/2` },
    }),
    hers('MedicationStatement', 's', {
      effectiveDateTime: '2001-01-02',
      medicationReference: { reference: `urn:uuid:${drug}` },
    }),
    hers('Encounter', 'e', {
      type: [{ text: 'Yearly visit' }],
      period: { start: '2001-02-01' },
      serviceProvider: { reference: 'Organization?identifier=urn:example:org|7' },
      location: [{ location: { reference: `urn:uuid:${ward}` } }],
    }),
    letter('d1', 'Short letter', { url: 'Binary/text' }),
    letter('d2', 'Long letter', { url: `${BASE}Binary/large` }),
    letter('d3', 'Lost letter', { url: 'Binary/never-sent' }),
    hers('DiagnosticReport', 'x', {
      code: { text: 'Blood count' },
      effectiveDateTime: '2001-04-01',
      presentedForm: [{ url: 'Binary/small', title: 'Counts' }],
    }),
    other('Medication', 'm1', { code: { text: 'Amoxicillin 500 mg' } }),
    byUrn('Medication', drug, { code: { text: 'Paracetamol 1 g' } }),
    other('PractitionerRole', 'gp', { practitioner: { reference: 'Practitioner/p' } }),
    other('Practitioner', 'p', { name: [{ given: ['Imke'], family: 'Terpstra' }] }),
    other('Organization', 'o', {
      identifier: [{ system: 'urn:example:org', value: '7' }],
      name: 'Harbour Clinic',
    }),
    byUrn('Location', ward, { name: 'East wing' }),
    binary('text', 'text/plain', LETTER),
    binary('small', 'application/octet-stream', SMALL),
    binary('large', 'application/rtf', LARGE),
  );
}

async function readRecords(page, name) {
  const open = async (title) => {
    const row = page.locator('.record', { has: page.locator('strong', { hasText: title }) });
    await row.locator('summary').click();
    return row;
  };
  const shows = async (title, text) => (await open(title)).getByText(text).waitFor();
  const saved = async (title, name) => {
    const row = await open(title);
    return downloaded(page, () => row.getByRole('button', { name }).click());
  };
  await page.getByLabel('Year').selectOption('2001');
  await shows('Amoxicillin 500 mg', 'Imke Terpstra');
  expect(await page.locator('.record').count()).toBe(RECORDS);
  await open('Paracetamol 1 g');
  await shows('Yearly visit', 'Harbour Clinic; East wing');
  await shows('Short letter', LETTER);
  await shows('Lost letter', 'The attachment is not available here.');
  expect(await saved('Blood count', 'Save “Counts”')).toBe(SMALL);
  expect(await saved('Long letter', 'Save the attachment')).toBe(LARGE);
  await inspect(page, name);
}

const total = (page) => page.locator('.filters [role=status]').textContent();
const countOf = (assets) => new RegExp(`^${assets.filter((one) => !one.companion).length} `);

describe('what records refer to', () => {
  it('is counted apart in the report of an import', async () => {
    const page = await demo.enter('hospital');
    await go(page, 'Import');
    const buffer = Buffer.from(JSON.stringify(exported(demo.patient)));
    await page.locator('input[type=file]').setInputFiles({ name: 'a.json', mimeType: '', buffer });
    await press(page, 'Import the files');
    const figure = page.locator('.figures div', { hasText: 'Linked medicines' }).locator('dd');
    expect(await figure.textContent()).toBe('9');
    await inspect(page, 'import-companions');
  });

  it('shows within her records, and is fetched only when she needs it', async () => {
    const assets = await demo.patient.all('/assets');
    const page = await demo.enter('patient');
    const requests = [];
    page.on('request', (request) => requests.push(request.postData() ?? ''));
    await go(page, 'My records');
    expect(await total(page)).toMatch(countOf(assets));
    await page.getByLabel('Year').selectOption('2001');
    await see(page, 'Amoxicillin 500 mg');
    const fetched = assets.filter(({ id }) => requests.join().includes(id));
    expect(fetched.map(({ record }) => record).join()).not.toContain('Binary');
    await readRecords(page, 'records-companions');
  });

  it("shows within a doctor's records, and is not counted in what must be deleted", async () => {
    // An attachment that cannot be read takes her sensitive labels, which the demo has her block.
    for (const { id, effect } of await demo.patient.all('/consents')) {
      if (effect === 'block') await demo.patient.delete(`/consents/${id}`);
    }
    const page = await demo.enter('doctor');
    await page.getByLabel('Patient number').fill(demo.patient.identifier.value);
    await pick(page, 'Purpose', 'Treatment');
    await press(page, 'Open the records');
    const shown = await total(page);
    await readRecords(page, 'chart-companions');
    expect(shown).toMatch(countOf(await demo.patient.all('/assets')));

    await demo.patient.block({ role: 'doctor' });
    await go(page, 'To delete');
    await see(page, new RegExp(`\\b${parseInt(shown)} records`));
  });
});
