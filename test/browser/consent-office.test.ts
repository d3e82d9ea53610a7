// One research form, from the desk to the privacy officer.
import { expect, it } from 'vitest';
import { verifyFile } from '../../src/evidence/verify.js';
import { research } from '../../src/service/desk/examples/research.js';
import { useConsortium } from '../support/consortium.js';
import { daysAgo, textOf } from '../support/desk.js';
import { linesOf, MRN } from '../support/party.js';
import { choose, downloaded, go, inspect, pick, press, savedFile } from './browser.js';
import { see, useBrowser } from './browser.js';
import { clicksIn, enterOffice, fillPaper, newScan, openPatient } from './desk-steps.js';
import { pressIn, search } from './desk-steps.js';
import { closed, confirm, enterAs, expectTrail, rowOf } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const her = { name: 'Zoë Müller', identifier: { system: MRN, value: '0077' } };
const TICKS = ['the data of my care', 'my earlier care'];

it('takes, checks and ends the research form of a patient with no account', async () => {
  const { north } = world;
  await north.post('/forms', research);
  const content = Buffer.from(`identifier,name\n${MRN}|0077,${her.name}`).toString('base64');
  await north.post('/imports/tables/patients', { content });
  const nurse = await north.enrolProcessor('nurse');
  await nurse.add(her, 'lab-result', { name: 'glucose' }, { date: daysAgo(30) });
  const researcher = await north.enrolProcessor('researcher', 'Dr Rhea Search');

  // A clerk finds her, and takes her signed form.
  const clerk = await enterOffice(open, north, 'Cleo Clerk', 'clerk');
  const scan = newScan();
  const taking = await clicksIn(clerk, async () => {
    await search(clerk, 'MUELLER zoe');
    await see(clerk, '1 patient was found.');
    await inspect(clerk, 'search');
    await pressIn(clerk, her.name, 'Open');
    await see(clerk, 'No account');
    await see(clerk, 'Ask the patient.');
    await inspect(clerk, 'her-page-new');
    await press(clerk, 'Enter from paper');
    await fillPaper(clerk, TICKS, scan);
    await inspect(clerk, 'paper');
    await press(clerk, 'Enter the form');
    await see(clerk, 'The form is entered.');
  });
  // Two of these are for finding her.
  expect(taking - TICKS.length).toBe(6);
  await see(clerk, 'Waits for a check');
  const early = await researcher.cohort({ purpose: 'diabetes-research', to: undefined });
  expect(early.assets).toEqual([]);
  await go(clerk, 'To check');
  await pressIn(clerk, her.name, 'Open');
  await see(clerk, 'History');
  await see(clerk, 'A colleague must pass this one');
  expect(await clerk.getByRole('button', { name: 'Pass the form' }).count()).toBe(0);

  // A colleague checks it against its scan.
  const colleague = await enterOffice(open, north, 'Colin Colleague', 'clerk');
  await go(colleague, /To check.*1 waiting/);
  await see(colleague, 'Cleo Clerk');
  await inspect(colleague, 'checks');
  await pressIn(colleague, her.name, 'Open');
  const saved = await savedFile(colleague, () => press(colleague, 'Download the scan', 'link'));
  expect(saved.bytes).toEqual(scan);
  await inspect(colleague, 'signed');
  await confirm(colleague, 'Pass the form');
  await see(colleague, 'Checked and passed');
  const copy = await savedFile(colleague, () => press(colleague, 'Copy (PDF)', 'link'));
  expect(await textOf(copy)).toMatch(/earlier care \(ticked\).*further studies \(not ticked\)/);
  expect(verifyFile(copy.bytes).proven).toMatchObject([{ entry: { action: 'takeForm' } }]);

  // A researcher's cohort has her.
  const lab = await enterAs(open, north, { processor: researcher.id });
  await pick(lab, 'Purpose', 'Cancer research');
  await press(lab, 'Request the cohort');
  const download = () => downloaded(lab, () => press(lab, 'Download (NDJSON)', 'link'));
  const [{ patient: pseudonym, content: record }] = linesOf(await download());
  expect(record).toEqual({ name: 'glucose' });

  // She withdraws on paper, the same day.
  await openPatient(clerk, her);
  await rowOf(clerk, research.title).getByText('Agreed').first().waitFor();
  await inspect(clerk, 'her-page-agreed');
  const withdrawing = await clicksIn(clerk, async () => {
    await press(clerk, 'Enter from paper');
    await choose(clerk, 'Withdrawal');
    await see(clerk, 'Nothing is ticked, so this withdraws all of it.');
    await fillPaper(clerk, []);
    await press(clerk, 'Enter the form');
    await closed(clerk);
  });
  expect(withdrawing).toBe(5);
  await rowOf(clerk, research.title).getByText('Withdrawn').waitFor();

  // The data stops, and the researcher is told to delete.
  await see(lab, 'You must delete 1 record.');
  expect(await download()).toBe('');
  await go(lab, 'To delete');
  await see(lab, `1 record of pseudonym ${pseudonym}`);

  // The privacy officer sees it all, and nothing that undoes the pseudonym.
  const officer = await enterOffice(open, north, 'Olga Officer', 'privacy-officer');
  await go(officer, 'Access log');
  await rowOf(officer, 'Dr Rhea Search received 1 record.').getByText('under pseudonyms').waitFor();
  await rowOf(officer, 'Colin Colleague opened a signed form.').getByText(her.name).waitFor();
  await inspect(officer, 'access-log');
  const log = await downloaded(officer, () => press(officer, 'Download as a spreadsheet', 'link'));
  expect(log).toMatch(/Dr Rhea Search.*\(cohort\)/);
  await go(officer, 'Staff’s deletions');
  await officer.locator('.item', { hasText: /Dr Rhea Search\s*Due / }).waitFor();
  await inspect(officer, 'staff-deletions');
  expect(log + (await officer.locator('main').innerText())).not.toContain(pseudonym);
  await expectTrail(officer, `Colin Colleague checked a signed form “${research.title}”.`);
  expect(await officer.getByText('Cleo Clerk entered a signed form').count()).toBe(2);
  await inspect(officer, 'office-trail');

  expect([clerk, colleague, officer].flatMap(({ refused }) => refused)).toEqual([]);
});
