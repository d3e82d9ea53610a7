import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { enter as importForm, FORMS } from '../compatibility/misread-forms.js';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { scene, verdict } from '../support/scene.js';
import { scratch } from '../support/scratch.js';
import { PATIENTLY } from '../support/waiting.js';
import { choose, go, inspect, press, see, useBrowser } from './browser.js';
import { closed, enterAs, expectTrail, rowOf, unfold } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const enterOffice = (institution, staff = 'Jo Clerk') => enterAs(open, institution, { staff });
const pressIn = (row, name) => row.getByRole('button', { name }).click();

describe('an institution', () => {
  it('shuts out a doctor, confirms what he had to delete, and lets him in again', async () => {
    const { patient } = await scene(world);
    const doctor = await world.south.enrolProcessor('doctor', 'Dr <b>Leaver</b>');
    await patient.grant();
    await doctor.download(await doctor.request(patient));

    const page = await enterOffice(world.south);
    await go(page, 'Staff and roles');
    await pressIn(rowOf(page, doctor.name), 'Shut out');
    await see(page, 'They lose every role, at other institutions too.');
    await inspect(page, 'shut-out');
    await press(page, 'Shut out');
    await see(page, `${doctor.name} is shut out.`);
    expect(await verdict(doctor.call('GET', '/me'))).toBe('401 unauthenticated');
    const offered = await rowOf(page, doctor.name).getByRole('button').allInnerTexts();
    expect(offered).toEqual(['Let in again']);
    await inspect(page, 'staff-shut-out');

    await go(page, /Leavers’ deletions/);
    await see(page, `${doctor.name}: 1 record`);
    await see(page, patient.identifier.value);
    await inspect(page, 'leavers');
    await press(page, 'Confirm the deletion');
    await choose(page, 'I have made sure');
    await inspect(page, 'leavers-confirm');
    await press(page, /^Confirm$/);
    await see(page, 'No leaver has anything to delete');
    await expectTrail(page, `Jo Clerk shut out ${doctor.name}.`);

    const hers = await enterAs(open, world.north, { patient: patient.identifier });
    await expectTrail(hers, `south confirmed the deletion of 1 record that ${doctor.name} had`);

    await go(page, 'Staff and roles');
    await pressIn(rowOf(page, doctor.name), 'Let in again');
    await page.getByRole('dialog').waitFor();
    const listed = (await world.south.all('/processors')).find(({ id }) => id === doctor.id);
    expect(listed).toEqual({ id: doctor.id, name: doctor.name, roles: [], standing: 'invited' });
  });

  it('shuts out an administrator, whose open portal ends', async () => {
    const leaver = await enterOffice(world.east, 'Sam / Gone');
    const page = await enterOffice(world.east);
    await go(page, 'Staff and roles');
    await pressIn(rowOf(page, 'Jo Clerk'), 'Shut out');
    await see(page, 'This is you.');
    await press(page, 'Cancel');
    await pressIn(rowOf(page, 'Sam / Gone'), 'Shut out');
    await inspect(page, 'shut-out-administrator');
    await press(page, 'Shut out');
    await see(page, 'Sam / Gone is shut out.');
    await leaver.waitForURL(/sign-in/);
    expect(await world.east.all('/administrators')).toMatchObject([{ id: 'Jo Clerk' }]);
    await expectTrail(page, 'Jo Clerk shut out the administrator Sam / Gone.');
  });

  it('proposes an age of confidentiality, which another member approves', async () => {
    const page = await enterOffice(world.north);
    await go(page, 'Numbers and guardians');
    await press(page, 'Propose another age');
    await page.getByLabel('Age', { exact: true }).selectOption('14 years');
    await inspect(page, 'age-propose');
    await press(page, /^Propose$/);
    await closed(page);
    await see(page, 'It waits for the other members');

    const other = await enterOffice(world.south);
    await go(other, 'Numbers and guardians');
    await see(other, 'Set the age of confidentiality to 14 years');
    await inspect(other, 'age-proposal');
    await press(other, 'Approve');
    await see(other, 'The new age is in force.');
  });

  it('is told which forms release 0.1.0 read, until it has imported them again', async () => {
    const folder = scratch();
    onTestFinished(folder.remove);
    const file = join(import.meta.dirname, '../compatibility/misread-forms.tgz');
    await extract({ file, cwd: folder.path });
    const { tokens } = JSON.parse(readFileSync(join(folder.path, 'expected.json'), 'utf8'));
    const { url, close } = await serve({ data: join(folder.path, 'data'), port: 0 });
    onTestFinished(close);
    const north = new Party(url, tokens.north);
    const outdated = () => north.get('/imports/consents/outdated');
    await expect.poll(outdated, PATIENTLY).toMatchObject({ complete: true });

    const page = await enterOffice(north);
    await see(page, 'Some consent forms must be imported again');
    await unfold(page, 'Which patients and forms');
    await see(page, 'Patient same-day');
    await inspect(page, 'outdated-forms');

    for (const form of Object.values(FORMS).flat()) await importForm(north, form);
    await Promise.all([page.waitForResponse(/consents\/outdated/), page.reload()]);
    await inspect(page, 'no-outdated-forms');
    expect(await page.getByText('must be imported again').count()).toBe(0);
  });
});
