// How long these take is the benchmark's business: `npm run bench -- stalls`.
import { utils, write } from '@e965/xlsx';
import { expect, it } from 'vitest';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { verdict } from '../support/scene.js';
import { table } from '../support/source.js';

const world = useConsortium({}, startEmbedded);

it("names a cell in a workbook's last column by its own letters", async () => {
  const sheet = utils.aoa_to_sheet([
    ['identifier', 'name'],
    ['W-4711', 'Ann'],
  ]);
  utils.sheet_add_aoa(sheet, [['stray']], { origin: 'XFD2' });
  const file = write(utils.book_new(sheet), { type: 'buffer', bookType: 'xlsx' });
  const { problems } = await table(world.north, 'patients', file);
  expect(problems).toMatchObject([{ path: 'column XFD' }]);
});

it('reads a long table whole, in order', async () => {
  const rows = Array.from({ length: 12_000 }, (_, at) => `L-${at + 100};Ann Example`);
  const file = ['identifier;name', ...rows, 'L-100;Bo Other'].join('\n');
  const { problems } = await table(world.north, 'patients', file, { dryRun: true });
  expect(problems).toMatchObject([{ path: 'row 12002, column B (name)' }]);
});

it('refuses XML that is nested too deep within a narrative', async () => {
  const div = `<div xmlns="http://www.w3.org/1999/xhtml">${'<b>'.repeat(600)}</div>`;
  const xml = `<Consent xmlns="http://hl7.org/fhir"><text>${div}</text></Consent>`;
  const files = [{ name: 'a.xml', content: Buffer.from(xml).toString('base64') }];
  const { problems } = await world.north.post('/imports/consents', { files });
  expect(problems[0].message).toContain('nested more than 512 deep');
});

it('stores large content as it stores small, and still sees a resource in it', async () => {
  const [patient, other] = [await world.north.enrolPatient(), await world.north.enrolPatient()];
  const readings = `[${'{"v":1.50},'.repeat(120_000)}{}]`;
  const add = (content, key = content.length) =>
    patient.call('POST', '/assets/own', Buffer.from(`{"dataType":"other","content": ${content}}`), {
      'content-type': 'application/json',
      'idempotency-key': String(key),
    });
  const { body } = await add(readings, 1);
  expect((await patient.call('GET', `/assets/${body.id}`)).text).toBe(readings);
  expect((await add(readings, 1)).body.id).toBe(body.id);
  expect(await verdict(add(readings.replace('1.50', '2.50'), 1))).toMatch('idempotency-key-reused');
  expect(await verdict(add(readings.slice(1)))).toBe('400 invalid-input');

  const theirs = JSON.stringify({ resourceType: 'Patient', identifier: [other.identifier] });
  const hidden = `[${readings},${theirs.replace('resourceType', 'resource\\u0054ype')}]`;
  expect(await verdict(add(hidden))).toMatch('wrong-patient');
});
