import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { ASTHMA, bundle, ndjson, person } from '../support/fhir-records.js';
import { verdict } from '../support/scene.js';
import { choose, go, inspect, NARROW, press, see, useBrowser } from './browser.js';
import { closed, confirm, enterAs, expectTrail, fillNumber, unfold } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const enter = (invited, institution = world.north) => enterAs(open, institution, invited);
const enterOffice = (institution?) => enter({ staff: 'Jo Clerk' }, institution);
const send = (...resources) => world.north.post('/imports', bundle(...resources));
const numbered = (value) => person(value, { system: 'https://north.example/mrn', value });
const named = ({ resource }, text, birthDate) => ({ ...resource, name: [{ text }], birthDate });

describe('the office', () => {
  it('is led from a report to the review list, answers, and takes that back', async () => {
    const her = numbered('1001');
    const him = person('other', her.identifier);
    await send(named(her, 'Anna de Vries', '1980-01-02'));
    const night = [named(him, 'Ben <b>Okafor</b>', '1955-06-07'), him.has('Condition')];
    const page = await enterOffice();
    await go(page, 'Import');
    const buffer = Buffer.from(ndjson(...night, numbered('1002.0').resource));
    await page.locator('input[type=file]').setInputFiles({ name: 'a', mimeType: '', buffer });
    await press(page, 'Import the files');
    await see(page, '2 records wait for you');
    await see(page, 'a spreadsheet has reformatted it');
    await inspect(page, 'report-held-back');
    await go(page, /Review list.*1 waiting/);
    const side = (name) => page.getByRole('group', { name }).innerText();
    expect(await side('In the import')).toMatch(/Ben <b>Okafor<\/b>.*7 June 1955/s);
    expect(await side('Enrolled')).toMatch(/Anna de Vries.*2 January 1980/s);
    await inspect(page, 'review-list');

    await press(page, 'Discard');
    await press(page, 'Give this answer');
    await see(page, 'Nothing waits for your answer');
    await unfold(page, 'Answered');
    await inspect(page, 'review-answered');
    await confirm(page, 'Take the answer back');
    await see(page, 'The question is open again.');
    await send(...night);
    await press(page, 'Another person');
    const own = numbered('1003').identifier;
    await fillNumber(page.getByRole('dialog'), own);
    await inspect(page, 'review-another-person');
    await press(page, 'Give this answer');
    await see(page, 'Nothing waits for your answer');
    expect((await world.north.post('/assets/search', { patient: own })).items).toHaveLength(2);
    await expectTrail(page, /review: another person.*took back.*review: discard/);
  });

  it("sees nothing of another member's patient, and answers by keyboard, in Dutch", async () => {
    const her = numbered('2001');
    await send(named(her, 'Carla Smit', '1970-03-04'));
    await world.south.post('/imports', bundle(named(her, 'Carla Smit', '1970-04-03')));
    const page = await enterOffice(world.south);
    await go(page, 'Review list');
    await page.evaluate("localStorage.setItem('placet.language', 'nl')");
    await page.setViewportSize(NARROW);
    await page.reload();
    await see(page, 'Patiënt van een andere instelling');
    expect(await page.locator('main').innerText()).not.toContain('4 maart');
    await inspect(page, 'review-elsewhere-nl');
    for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    await see(page, 'De gegevens worden opgeslagen bij de ingeschreven patiënt');
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await see(page, 'Er wacht niets op uw antwoord');
    const answered = await world.south.all('/reviews?state=answered');
    expect(answered).toMatchObject([{ answer: 'same-person' }]);
  });

  it("approves a source's merge, undoes it, and says whose the newer records are", async () => {
    const [ending, staying] = [numbered('3001'), numbered('3002')];
    const link = [{ type: 'replaced-by', other: { reference: 'Patient/3002' } }];
    await send({ ...named(ending, 'D. Jansen'), link }, named(staying, 'Dirk Jansen'));
    const patient = await enter({ patient: staying.identifier });
    await expectTrail(patient, 'the refusals of both records hold');

    const page = await enterOffice();
    await go(page, /Numbers and guardians.*1 waiting/);
    await see(page, 'Proposed by an import');
    await inspect(page, 'merge-by-source');
    await confirm(page, 'Approve');
    await see(page, 'No merge is waiting');
    await send(staying.has('Condition', { id: 'c' }), staying.has('Goal', { id: 'g' }));
    await unfold(page, 'Merges that were made');
    await press(page, 'Undo the merge');
    await inspect(page, 'merge-undo');
    await press(page, 'Undo the merge');
    await see(page, /^Records added or changed since.*: 2$/);
    await inspect(page, 'merge-undone');
    await press(page, 'Close');

    await go(page, 'Review list');
    await unfold(page, 'Which records');
    await inspect(page, 'review-records');
    await press(page, 'Of patient 2');
    await choose(page, 'Goal/g');
    await inspect(page, 'review-some-records');
    await press(page, 'Give this answer');
    await see(page, '1 record waits');
    const { items } = await world.north.post('/assets/search', { patient: ending.identifier });
    expect(items.map(({ record }) => record)).toEqual(['Condition/c', 'Patient/3001']);
    await expectTrail(page, 'undid a merge');
    await patient.reload();
    await expectTrail(patient, 'undid a merge of your record');
  });

  it('adds to the numbering, and is warned of a proposal that would take from it', async () => {
    const { id } = await world.south.post('/numbering', { shared: ['urn:policy'] });
    await world.east.post(`/proposals/${id}/approve`);
    const page = await enterOffice();
    await go(page, 'Numbers and guardians');
    await press(page, 'Propose a change');
    await page.getByLabel('Spellings of one system').fill('urn:a | urn:b\n');
    await inspect(page, 'numbering-change');
    await press(page, /^Propose$/);
    await closed(page);
    const numbering = { aliases: [['urn:a', 'urn:b']], shared: ['urn:policy'] };
    expect(await world.south.all('/proposals')).toMatchObject([{ numbering }]);
    await world.south.post('/numbering', { shared: ['urn:family'] });
    await page.reload();
    await see(page, 'This takes out what is in force now: urn:policy');
    await inspect(page, 'numbering');
    await press(page, 'Approve');
    await see(page, 'The change is in force.');
  });
});

describe('a patient', () => {
  it('has a record withheld, signs to take that back, and sees it retracted', async () => {
    const her = numbered('4001');
    const night = [her.resource, her.has('Condition', { id: 'asthma', code: ASTHMA })];
    await send(...night);
    const doctor = await world.north.enrolProcessor();
    await (await world.north.invitePatient(her.identifier)).grant();
    const access = await doctor.request(her);
    await doctor.download(access);
    const released = async () => (await doctor.request(her)).assets.length;
    const page = await enter({ patient: her.identifier });
    await go(page, 'Sign-in and security');
    await press(page, 'Choose my key');
    await page.locator('.choice').first().click();
    await press(page, 'Continue');
    await see(page, 'Your key is in use.');
    await go(page, 'My records');
    await unfold(page, 'Asthma');
    async function ask(withhold) {
      await press(page, 'Ask for a correction');
      await page.getByLabel('What is wrong?').fill('I have never had asthma');
      if (withhold) await choose(page, 'Withhold this record meanwhile');
      await inspect(page, 'correction-ask');
      await press(page, 'Send the request');
      await see(page, 'Waits for an answer');
    }

    await ask(true);
    await page.locator('summary', { hasText: /Asthma.*Withheld/ }).waitFor();
    await inspect(page, 'correction-withheld');
    expect(await released()).toBe(1);
    const [{ id }] = await world.north.all('/corrections');
    const unsigned = await world.north.invitePatient(her.identifier);
    expect(await verdict(unsigned.call('DELETE', `/corrections/${id}`))).toMatch('signature');
    await confirm(page, 'Take the request back');
    await see(page, 'Your request is taken back.');
    expect(await released()).toBe(2);

    await ask(false);
    const office = await enterOffice();
    await go(office, /Corrections.*1 waiting/);
    await inspect(office, 'corrections');
    await press(office, 'Answer the request');
    await choose(office, 'We will not change it');
    await office.getByLabel('Explanation').fill('The test showed it');
    await inspect(office, 'correction-answer');
    await press(office, 'Give this answer');
    await see(office, 'No request waits');
    await unfold(page, 'Closed requests');
    await see(page, 'Answer: The test showed it');

    await fillNumber(office, her.identifier);
    await office.getByLabel('Only this type').fill('Condition');
    await press(office, 'Show the records');
    await press(office, 'Retract the record');
    await office.getByLabel('Reason').fill('It is her sister’s');
    await inspect(office, 'retract');
    await press(office, 'Retract the record');
    await see(office, 'Retracted by hand');
    await inspect(office, 'held-records');
    expect(await released()).toBe(1);
    await confirm(office, 'Lift the retraction');
    await see(office, 'Can be imported again');
    expect(await send(...night)).toMatchObject({ stored: 1 });
    await expectTrail(page, /retracted 1 record\..*declined.*You took back.*You asked for/);
    expect(await page.locator('main').innerText()).not.toContain('sister');

    await go(page, 'Download or erase');
    await press(page, 'Erase my records');
    await see(page, 'coded fingerprints of your patient numbers');
    await inspect(page, 'erase-kept');
    await choose(page, 'I understand');
    await press(page, 'Erase everything');
    await see(office, 'A patient whose records you held was erased');
    await expectTrail(office, /lifted the retraction.*A patient asked you/);
  });
});
