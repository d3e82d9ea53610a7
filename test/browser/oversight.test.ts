import { describe, expect, it } from 'vitest';
import { care } from '../../src/service/desk/examples/care.js';
import { consent, permit } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { daysAgo, formOf, onPaper } from '../support/desk.js';
import { MRN } from '../support/party.js';
import { scene, times } from '../support/scene.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';
import { choose, downloaded, go, inspect, press, see, useBrowser } from './browser.js';
import { chooseFile, enterOffice, openPatient, pressIn, search } from './desk-steps.js';
import { buttonsOf, closed, enterAs, expectTrail, menuOf, rowOf, unfold } from './steps.js';
import { visitAll } from './steps.js';

const open = useBrowser();
const world = useConsortium({ consortiumLimits: { smallestCount: 3 } });

const enter = (staff, duty?, at = world.north) => enterOffice(open, at, staff, duty);
const enterOfficer = (at?) => enter('Olga Officer', 'privacy-officer', at);
const labelsOf = async (page) => (await menuOf(page)).map((text) => text.split('\n')[0]);
const comeBackTo = (page) => page.evaluate("dispatchEvent(new Event('visibilitychange'))");

describe('a duty', () => {
  const DESK = ['Patients', 'To check', 'Forms'];
  const CLERK = [...DESK, 'Upload', 'Figures', 'Sign-in and security'];
  const OFFICER = [
    ...[...DESK, 'Figures', 'Access log', 'Staff’s deletions', 'Emergencies'],
    ...['Audit trail', 'Messages', 'Sign-in and security'],
  ];

  it.each([
    ['clerk', CLERK, ['Make an invitation', 'Stop all sharing']],
    ['privacy-officer', OFFICER, ['Print for the patient', 'Who looked', 'Stop all sharing']],
  ])('offers a %s only what the node allows', async (duty, menu, actions) => {
    const patient = await world.east.enrolPatient();
    const page = await enter(`A ${duty}`, duty, world.east);
    await page.reload();
    await openPatient(page, patient);
    expect([await labelsOf(page), await buttonsOf(page)]).toEqual([menu, actions]);
    await visitAll(page);
    await page.goto(new URL('/staff', page.url()).href);
    await see(page, 'There is nothing at this address.');
    expect(page.refused).toEqual([]);
  });

  it('is given with an invitation and changed, which an open portal follows to its end', async () => {
    const page = await enter('Ada Admin', 'full');
    await go(page, 'Staff and roles');
    await press(page, 'Invite an administrator');
    await page.getByLabel('Name', { exact: true }).fill('Nina New');
    await choose(page, 'Privacy officer');
    await inspect(page, 'invite-administrator');
    await press(page, 'Make an invitation');
    await press(page, 'Done');
    const nina = await enter('Nina New');
    expect(await labelsOf(nina)).toEqual(OFFICER);

    await pressIn(page, 'Nina New', 'Change the duty');
    await choose(page, /^Clerk/);
    await press(page, 'Save');
    await see(page, 'Nina New is now: Clerk.');
    await inspect(page, 'administrators');
    await comeBackTo(nina);
    await expect.poll(() => labelsOf(nina), PATIENTLY).toEqual(CLERK);
    await expectTrail(page, 'Ada Admin made Nina New a clerk.');

    // A clerk has no stream of messages, which would say so.
    await world.north.delete('/administrators/Nina New');
    await nina.waitForURL(/sign-in/, PATIENTLY);
  });
});

describe('an upload', () => {
  it('of a spreadsheet shows its problems, then what would change, and only then imports', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    const shared = () => seenBy(doctor, { to: undefined });
    const row = [patient.identifier.value, daysAgo(2), 'grant', 'treatment', '2090'];
    const page = await enter('Cleo Clerk', 'clerk');
    await go(page, 'Upload');
    await chooseFile(
      page,
      'Choose a file',
      'forms.csv',
      `identifier,date,decision,purpose,to\n${row}`,
    );
    await press(page, 'Try it');
    await see(page, 'Nothing is imported, because of 1 problem.');
    expect(await buttonsOf(page)).not.toContain('Import this');
    await unfold(page, 'Settle what the file leaves open');
    await inspect(page, 'upload-problem');
    await page.getByLabel('Numbering system').fill(MRN);
    await press(page, 'Try it');
    await see(page, 'New or changed. Permissions: 1.');
    await inspect(page, 'upload-trial');
    expect(await shared()).toEqual([]);

    await page.getByLabel('Order in dates').selectOption('Day first');
    await page.getByRole('button', { name: 'Import this' }).waitFor({ state: 'detached' });
    await press(page, 'Try it');
    await press(page, 'Import this');
    await see(page, 'It is imported.');
    expect([await shared(), page.refused]).toEqual([['note'], []]);
  });

  it('of a Consent takes the end that it lacks', async () => {
    const { patient } = await scene(world);
    const purpose = [
      { system: 'http://terminology.hl7.org/CodeSystem/v3-ActReason', code: 'TREAT' },
    ];
    const document = consent(permit({ purpose }), { patient: { identifier: patient.identifier } });
    const page = await enter('Cleo Clerk', 'clerk');
    await go(page, 'Upload');
    await choose(page, 'FHIR Consents');
    await chooseFile(page, 'Choose files', 'consent.json', JSON.stringify(document));
    await press(page, 'Try it');
    await see(page, /--until/);
    await unfold(page, 'Settle what the file leaves open');
    await inspect(page, 'upload-consents');
    await page.getByLabel('End, where one is needed').fill('2090-01-01');
    await press(page, 'Try it');
    await press(page, 'Import this');
    await see(page, 'It is imported.');
    expect(await patient.all('/consents')).toMatchObject([{ effect: 'grant' }]);
  });
});

describe('a privacy officer', () => {
  it('narrows the access log by person, patient and period, and exports what is shown', async () => {
    const [a, b] = [await scene(world), await scene(world)];
    const doctor = await world.north.enrolProcessor('doctor', '=Dr Formula');
    const nurse = await world.north.enrolProcessor('nurse', 'Nurse Nora');
    for (const { patient, seenBy } of [a, b]) {
      await patient.grant();
      await seenBy(doctor);
      await seenBy(nurse);
    }
    const page = await enterOfficer();
    const rows = () => page.locator('[aria-busy=false] .item').count();
    await go(page, 'Access log');
    await page.getByLabel('Person').selectOption('=Dr Formula');
    await expect.poll(rows, PATIENTLY).toBe(2);
    await press(page, /^Patient/);
    await search(page, a.patient.identifier.value);
    await see(page, '1 patient was found.');
    await inspect(page, 'access-log-patient');
    await press(page, 'Choose');
    await expect.poll(rows, PATIENTLY).toBe(1);
    const csv = await downloaded(page, () => press(page, 'Download as a spreadsheet', 'link'));
    expect(csv.trim().split('\r\n').slice(1)).toEqual([
      expect.stringMatching(new RegExp(`"'=Dr Formula".*${a.patient.name}`)),
    ]);
    await page.getByLabel('Up to and including').fill(daysAgo(2));
    await see(page, 'Nothing to show');

    await openPatient(page, b.patient);
    await press(page, 'Who looked', 'link');
    await page.getByRole('button', { name: `Patient ${b.patient.name}` }).waitFor();
    await expect.poll(rows, PATIENTLY).toBe(3);
  });

  it('sees the legal ground on which a doctor keeps records, as she does, and when it runs out', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant();
    await seenBy(doctor);
    await patient.revoke();
    const ground = '<b>Art. 7:454 BW</b>';
    const year = new Date().getFullYear() + 20;
    const theirs = await enterAs(open, world.south, { processor: doctor.id });
    await go(theirs, 'To delete');
    await press(theirs, 'Keep on a legal ground');
    await theirs.getByLabel('Legal ground', { exact: true }).fill(ground);
    await theirs.getByLabel('Kept up to and including').fill(`${year}-03-31`);
    await inspect(theirs, 'keep');
    await press(theirs, 'Tell the patient');
    await closed(theirs);
    await expectTrail(theirs, `on a legal ground, up to and including 31 March ${year}.`);

    const hers = await enterAs(open, world.north, { patient: patient.identifier });
    const officer = await enterOfficer(world.south);
    await go(officer, 'Staff’s deletions');
    await go(hers, 'Deletions');
    for (const page of [officer, hers]) {
      await rowOf(page, `keeping it: ${ground}`).getByText(`Kept until 31 March ${year}`).waitFor();
    }
    await inspect(hers, 'kept');
    await go(hers, 'Messages');
    await see(hers, `${doctor.name} keeps 1 record on a legal ground`);

    await see(officer, 'Nothing is overdue');
    const [{ id }] = await doctor.all('/obligations');
    await doctor.post(`/obligations/${id}/keep`, { ground, until: secondsFromNow(5) });
    const overdue = () => world.south.all('/access-log/deletions?state=overdue');
    await expect.poll(overdue, PATIENTLY).toHaveLength(1);
    await comeBackTo(officer);
    await officer.getByRole('region', { name: 'Overdue' }).getByText(doctor.name).waitFor();
    await inspect(officer, 'overdue');
  });

  it('reads figures by month, in which a small number is hidden', async () => {
    const form = await formOf(world, care, { title: 'Counted' });
    const take = async (parts, days) =>
      form.take(await world.north.enrolPatient(), parts, onPaper({ day: daysAgo(days) }));
    await times(4, () => take(['records'], 0));
    await times(7, () => take(['records'], 70));
    await take([], 0);
    const page = await enterOfficer();
    await go(page, 'Figures');
    await page.getByLabel('Form', { exact: true }).selectOption('Counted');
    const thisMonth = (name) => page.getByRole('figure', { name }).locator('dd').last().innerText();
    expect(await thisMonth('Agreed')).toBe('4');
    expect(await thisMonth('Declined')).toMatch(/^<3\s*Fewer than 3$/);
    expect(await thisMonth('Withdrawn')).toBe('0');
    await inspect(page, 'figures');
  });
});
