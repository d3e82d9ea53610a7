import { describe, expect, it } from 'vitest';
import { importOf } from '../support/fhir-records.js';
import { addAuthenticator, downloaded, go, inspect, pick, press, see, useDemo } from './browser.js';
import { confirm } from './steps.js';

describe('an institution', () => {
  const demo = useDemo();

  it('prints an invitation, with which the patient sets up a passkey and signs in again', async () => {
    const office = await demo.enter('hospital');
    await press(office, 'Enrol a patient');
    await office.getByLabel('Name', { exact: true }).fill('Noor de Wit');
    await office.getByLabel('Patient number').first().fill('P0001');
    await press(office, 'Enrol');
    await see(office, 'Another patient already has this number.');
    await inspect(office, 'enrol');
    await office.getByLabel('Patient number').first().fill('P0100');
    await press(office, 'Enrol');
    const code = await office.locator('.secret').textContent();
    await inspect(office, 'letter');
    await office.emulateMedia({ media: 'print' });
    expect(await office.locator('body').innerText()).toMatch(
      /^City Hospital\s+Dear Noor de Wit,[^]*else\.\s*$/,
    );

    const page = await demo.open(demo.url);
    await addAuthenticator(page);
    await see(page, 'Try the demo');
    await inspect(page, 'sign-in');
    await press(page, 'Use your invitation', 'link');
    await page
      .getByLabel('Invitation code')
      .fill(code.toLowerCase().replaceAll('0', 'o').replaceAll('1', 'l'));
    await press(page, 'Continue');
    await see(page, 'Welcome, Noor de Wit');
    await inspect(page, 'invitation');
    await press(page, 'Set up a passkey');
    await see(page, 'You share nothing');
    await inspect(page, 'overview-empty');
    await go(page, 'My records');
    await see(page, 'No records yet');

    await press(page, 'Sign out');
    await see(page, 'You are signed out.');
    await press(page, 'Sign in with a passkey');
    await go(page, 'Sign-in and security');
    await press(page, 'New token');
    await page.getByLabel('Name').fill('My script');
    await press(page, 'Make the token');
    const headers = { authorization: `Bearer ${await page.locator('.secret').textContent()}` };
    const status = async () => (await fetch(`${demo.url}/v1/me`, { headers })).status;
    await press(page, 'Done');
    await inspect(page, 'account');
    expect(await status()).toBe(200);
    await press(page, 'Remove My script');
    await press(page, 'Remove');
    await see(page, '“My script” was removed.');
    expect(await status()).toBe(401);
    expect(await page.evaluate('document.cookie')).toBe('');

    await press(page, 'Remove Passkey');
    await see(page, 'your last way to sign in');
    await press(page, 'Remove');
    await see(page, 'You are signed out.');
    await press(page, 'Sign in with a passkey');
    await see(page, 'Signing in did not work.');
  });

  it('has a clerk in the demo, and an officer who can pass the form that waits', async () => {
    await see(await demo.enter('clerk'), 'Joris Kramer');
    const page = await demo.enter('officer');
    await go(page, 'To check');
    await press(page, 'Open', 'link');
    await confirm(page, 'Pass the form');
    await see(page, 'Checked and passed');
    expect(await demo.clerk.all('/forms/signed/waiting')).toEqual([]);
  });

  it('enrols a colleague, and gives and takes a role', async () => {
    const page = await demo.enter('hospital');
    const rolesOf = async () =>
      (await demo.hospital.all('/processors')).find(({ name }) => name === 'Sam Bakker').roles;
    await go(page, 'Staff and roles');
    await press(page, 'Enrol someone');
    await page.getByLabel('Name', { exact: true }).fill('Sam Bakker');
    await press(page, 'Enrol');
    await see(page, 'Dear Sam Bakker,');
    await press(page, 'Done');
    await page.locator('.item', { hasText: 'Sam Bakker' }).getByText('Give a role').click();
    await page.getByRole('row').getByText('Midwife').click();
    await see(page, 'Sam Bakker now has the role “Midwife”.');
    await inspect(page, 'staff');
    expect(await rolesOf()).toEqual(['midwife']);
    await press(page, 'Take the role “Midwife” from Sam Bakker');
    await press(page, 'Take the role away');
    await see(page, 'no longer has the role');
    expect(await rolesOf()).toEqual([]);
  });

  it('imports files with a report, and sees the ledger grow', async () => {
    const page = await demo.enter('hospital');
    const { height } = await demo.hospital.get('/ledger');
    const lines = [...importOf(2, 3).resources.map((one) => JSON.stringify(one)), '{"broken'];
    await go(page, 'Import');
    const file = { name: 'export.ndjson', mimeType: '', buffer: Buffer.from(lines.join('\n')) };
    await page.locator('input[type=file]').setInputFiles(file);
    await press(page, 'Import the files');
    await see(page, '9 resources were read, and 1 was rejected.');
    await see(page, /export\.ndjson.*9/);
    await inspect(page, 'import');
    const report = await downloaded(page, () => press(page, 'Download the report'));
    expect(JSON.parse(report)).toMatchObject({ stored: 8, patientsEnrolled: 2 });

    await go(page, 'Ledger');
    const shown = await page
      .locator('.facts div', { hasText: 'Blocks' })
      .locator('dd')
      .textContent();
    expect(Number(shown)).toBeGreaterThan(height);
    await see(page, 'Software mode');
    await inspect(page, 'ledger');
    await go(page, 'Audit trail');
    await see(page, 'City Hospital enrolled a patient.');
  });

  it("extends a tree, with another member's approval", async () => {
    const { node } = demo.serving;
    const university = { kind: 'institution', id: 'university' };
    const page = await demo.enter('hospital');
    await go(page, 'Shared lists');
    await press(page, 'Add to this list');
    await page.getByLabel('Name', { exact: true }).fill('Speech therapist');
    await pick(page, 'In the group', 'Care staff');
    await inspect(page, 'new-node');
    await press(page, 'Propose');
    await see(page, '“Speech therapist” (speech-therapist), in “Care staff”');

    const nodes = [{ id: 'statistician', parent: 'research-staff', label: 'Statistician' }];
    await node.batcher.submit(university, 'extendHierarchy', { tree: 'role', nodes });
    await page.reload();
    await see(page, 'Approved by University');
    await inspect(page, 'trees');
    await press(page, 'Approve');
    await page.getByRole('row').getByText('Statistician').waitFor();
  });
});
