import { describe, expect, it } from 'vitest';
import { linesOf } from '../support/party.js';
import { choose, downloaded, go, inspect, pick, press, see, useDemo } from './browser.js';

const demo = useDemo();

async function confirmDeletion(page, name) {
  await go(page, 'To delete');
  await page.getByRole('button', { name: 'Confirm the deletion' }).waitFor();
  await inspect(page, `${name}-to-delete`);
  await press(page, 'Confirm the deletion');
  await page.getByText('Which records').click();
  await choose(page, 'I have deleted every copy');
  await inspect(page, `${name}-confirm`);
  await press(page, /^Confirm$/);
  await see(page, 'You have nothing to delete');
}

describe('a clinician', () => {
  it('finds a patient for a purpose, reads, adds a record, and deletes when told', async () => {
    const page = await demo.enter('doctor');
    await page.getByLabel('Patient number').fill('P9999');
    await press(page, 'Open the records');
    await see(page, 'Choose one.');
    await inspect(page, 'find');
    await pick(page, 'Purpose', 'Treatment');
    await press(page, 'Open the records');
    await see(page, 'No records for you');
    await inspect(page, 'find-nothing');
    await press(page, 'Close the records');

    await page.getByLabel('Patient number').fill(demo.patient.identifier.value);
    await press(page, 'Open the records');
    await page.getByRole('heading', { name: demo.patient.name }).waitFor();
    await inspect(page, 'chart');
    expect(await page.getByRole('main').textContent()).not.toMatch(/depress|mental/i);
    expect(`${page.url()} ${await page.title()}`).not.toMatch(/P0001/);

    await press(page, 'Add a record');
    await page.getByLabel('Title').fill('Check-up');
    await pick(page, 'Kind of record', 'Notes and letters');
    await page.getByLabel('Text', { exact: true }).fill('Walks well.\nBack in a year.');
    await inspect(page, 'note');
    await press(page, 'Save the record');
    await page.locator('.record', { hasText: 'Check-up' }).first().click();
    await see(page, 'Back in a year.');

    await demo.patient.revoke({ role: 'doctor' });
    await see(page, 'Your access has changed');
    expect(await page.locator('.record').count()).toBe(0);
    await confirmDeletion(page, 'doctor');
    expect(await demo.patient.all('/deletions')).toMatchObject([{ state: 'confirmed' }]);
    await go(page, 'Audit trail');
    await see(page, 'You confirmed deleting');
    await inspect(page, 'doctor-audit');
  });
});

describe('a researcher', () => {
  it('requests a cohort, downloads it, and deletes a patient who withdraws', async () => {
    const { id } = await demo.patient.grant({ purpose: 'research', role: 'researcher' });
    const page = await demo.enter('researcher');
    await see(page, 'You have not requested any');
    await pick(page, 'Purpose', 'Cancer research');
    await press(page, 'Request the cohort');
    await see(page, '9 patients');
    await inspect(page, 'cohorts');
    const file = await downloaded(page, () => press(page, 'Download (NDJSON)', 'link'));
    const patients = new Set(linesOf(file).map(({ patient }) => patient));
    expect(patients.size).toBe(9);
    expect(file).not.toContain(demo.patient.name.split(' ').at(-1));

    await demo.patient.delete(`/consents/${id}`);
    const [{ pseudonym }] = await demo.researcher.all('/obligations');
    expect(patients).toContain(pseudonym);
    await go(page, 'To delete');
    await see(page, `of pseudonym ${pseudonym}`);
    await confirmDeletion(page, 'researcher');
  });
});
