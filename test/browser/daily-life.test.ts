import { afterAll, describe, expect, it } from 'vitest';
import { mailServer, webhookReceiver } from '../support/receivers.js';
import { PATIENTLY } from '../support/waiting.js';
import { choose, downloaded, go, inspect, pick, press, see, useDemo } from './browser.js';

const [hooks, post] = await Promise.all([webhookReceiver(), mailServer()]);
const demo = useDemo({
  mail: post.settings,
  webhookOrigins: [{ institution: 'city-hospital', origin: hooks.origin }],
});
afterAll(() => [hooks, post].forEach((server) => server.close()));

const NEXT_YEAR = `${new Date().getFullYear() + 1}-06-30`;
const numbered = (value) => ({ ...demo.patient.identifier, value });
const dialog = (page) => page.getByRole('dialog');
const closed = (page) => dialog(page).waitFor({ state: 'detached' });

describe('asking', () => {
  it('goes from the researcher to the patient, who shares less than was asked', async () => {
    const staff = await demo.enter('researcher');
    await go(staff, 'Ask for consent');
    await staff.getByLabel('Patient number').fill('P0001');
    await pick(staff, 'Purpose', 'Diabetes research');
    await staff.getByLabel('Last day').fill(NEXT_YEAR);
    await staff.getByLabel('Reason').fill('<b>A rare course</b>');
    await press(staff, 'Send the request');
    await see(staff, 'The request was sent.');
    await inspect(staff, 'asking');

    const page = await demo.enter('patient');
    await go(page, 'Requests');
    await see(page, '<b>A rare course</b>');
    await inspect(page, 'requests');
    await press(page, 'Share…');
    await page.getByText('Share less than was asked').click();
    await choose(page, 'Leave out sensitive records');
    await see(page, /^Can newly see/);
    await inspect(page, 'request-accept');
    await press(page, 'I agree');
    await see(page, 'Nobody is waiting');
    await see(staff, 'Records available');
    expect((await demo.patient.all('/consents')).at(-1)).toMatchObject({
      processor: demo.researcher.id,
      except: [{ dataType: 'sensitive' }],
      wording: { text: expect.stringContaining(demo.researcher.name) },
    });

    await demo.nurse.post('/consent-requests', {
      patient: demo.patient.identifier,
      ...demo.nurse.terms(),
      reason: 'Why not',
    });
    await press(page, 'Decline');
    await choose(page, 'Show me no more requests');
    await press(page, 'Decline');
    await closed(page);
    await page.getByText('People who may not ask').click();
    await press(page, 'Allow requests');
    await press(page, 'Allow requests');
    await expect.poll(() => demo.patient.all('/mutes')).toEqual([]);
  });
});

describe('a study', () => {
  it('is joined with nothing pre-ticked, feeds its team, and is left', async () => {
    const page = await demo.enter('patient');
    await go(page, 'Studies');
    await press(page, 'Read and decide');
    expect(await dialog(page).getByRole('checkbox', { checked: true }).count()).toBe(0);
    await inspect(page, 'study-join');
    await choose(page, 'I have read the information');
    await press(page, 'I take part');
    await see(page, 'You take part');
    await inspect(page, 'studies');
    await go(page, 'My sharing');
    await see(page, /The team of the study “Ageing hearts” may see/);
    await inspect(page, 'overview-study');

    const staff = await demo.enter('researcher');
    await go(staff, 'Studies');
    await press(staff, 'Prepare the feed');
    const feed = await downloaded(staff, () => press(staff, 'Download (NDJSON)', 'link'));
    expect(JSON.parse(feed.split('\n')[0])).toMatchObject({ action: 'add' });
    await inspect(staff, 'study-team');

    await go(page, 'Studies');
    await press(page, 'Withdraw');
    await press(page, 'Withdraw');
    await see(page, 'You withdrew');
    expect(await demo.researcher.all('/obligations')).toMatchObject([{ purpose: 'ageing-hearts' }]);
  });

  it('is proposed, revised and closed by its sponsor', async () => {
    const page = await demo.enter('hospital');
    await go(page, 'Studies');
    await press(page, 'New study');
    await page.getByLabel('Title').fill('Sleep');
    await page.getByLabel('Short code').fill('sleep');
    await pick(page, 'Kind of research', 'Medical research');
    await page.getByLabel('Information for patients').fill('How do patients sleep?');
    await page.getByLabel('Last day of consent').fill(NEXT_YEAR);
    await page.getByLabel('Name of the part').fill('Core');
    await pick(page, 'Which records', 'Vital signs');
    await choose(page, 'Health and medical research');
    await dialog(page).getByText('Team', { exact: true }).click();
    await choose(page, demo.doctor.name);
    await inspect(page, 'study-form');
    await press(page, 'Propose the study');
    await see(page, 'Study “Sleep” of City Hospital');
    const [{ id }] = await demo.hospital.all('/proposals');
    await demo.serving.node.batcher.submit(
      { kind: 'institution', id: 'university' },
      'approveProposal',
      { id },
    );

    await press(page, 'New version');
    await page.getByLabel('Information for patients').fill('How well do patients sleep?');
    await press(page, 'Publish');
    await see(page, 'Version 2');
    await inspect(page, 'sponsor');
    await press(page, 'Close the study');
    await press(page, 'Close the study');
    await closed(page);
    expect(await demo.patient.get('/studies/sleep')).toMatchObject({
      state: 'closed',
      to: (await demo.patient.get('/studies/sleep?version=1')).to,
      team: [{ id: demo.doctor.id }],
    });
  });

  it('can be sized up by a count with a diagnosis', async () => {
    const page = await demo.enter('researcher');
    await pick(page, 'Purpose', 'Cancer research');
    await page.getByLabel('Only patients with this diagnosis').fill('44054006, 38341003');
    await choose(page, 'Only count');
    await press(page, 'Request the cohort');
    await see(page, 'Fewer than 10 patients');
    await inspect(page, 'count');
    expect(await page.getByRole('link', { name: 'Download' }).count()).toBe(0);
  });
});

describe('an emergency', () => {
  it('is declared, reviewed, and seen by the patient, who then opts out', async () => {
    const staff = await demo.enter('doctor');
    await press(staff, 'Emergency access');
    await dialog(staff).getByLabel('Patient number').fill('P0001');
    await staff.getByLabel('Reason').fill('Collapsed in the hall');
    await inspect(staff, 'emergency-declare');
    await press(staff, 'Open without consent');
    await see(staff, /opened in an emergency until/);

    const office = await demo.enter('hospital');
    await go(office, 'Emergencies');
    await see(office, 'Collapsed in the hall');
    await inspect(office, 'reviews');
    await press(office, 'Give a finding');
    await choose(office, /^Justified/);
    await press(office, 'Save');
    await see(office, 'Nothing to review');
    await press(office, 'Propose a policy');
    await pick(office, 'Who', 'Nurse');
    await inspect(office, 'policy');
    await press(office, /^Propose$/);
    await see(office, /Doctor, Nurse and Paramedic/);

    const page = await demo.enter('patient');
    await go(page, 'Emergencies');
    await see(page, 'Collapsed in the hall');
    await inspect(page, 'emergencies');
    await press(page, 'Refuse emergency access');
    await press(page, 'Refuse emergency access');
    await see(page, 'You have refused emergency access.');
  });
});

describe('a delegate', () => {
  it('becomes a proxy by a code, acts under their own name, and goes back', async () => {
    const mother = await demo.hospital.invitePatient(numbered('P0006'));
    const { name } = await mother.get('/me');
    const { code } = await mother.post('/delegations', { name: 'My child', to: '2090' });
    const page = await demo.enter('patient');
    await go(page, 'Proxies and guardians');
    await press(page, 'Name a proxy');
    await page.getByLabel('Name', { exact: true }).fill('My neighbour');
    await page.getByLabel('Last day').fill(NEXT_YEAR);
    await press(page, 'Make a code');
    await see(page, 'Give this code to My neighbour');
    await press(page, 'Done');
    await press(page, 'Enter a code');
    await page.getByLabel('Code', { exact: true }).fill(code.toLowerCase());
    await press(page, 'Become their proxy');
    await closed(page);
    await inspect(page, 'delegations');

    await press(page, `Act for ${name}`);
    await see(page, `You are acting for ${name}`);
    await press(page, 'Pause all sharing');
    await press(page, 'Pause all sharing');
    await see(page, 'Resume');
    await inspect(page, 'acting');
    expect(await mother.all('/consents')).toMatchObject([{ madeBy: { name: demo.patient.name } }]);
    await go(page, 'Messages');
    await see(page, `${demo.patient.name} made a choice about sharing, on your behalf.`);
    const proof = await downloaded(page, () => press(page, 'Proof'));
    expect(JSON.parse(proof.split('\n')[0]).owner.name).toBe(name);
    await press(page, 'Back to my own portal');
    await see(page, `You as the proxy of ${name}`);
    expect(await page.getByText('You are acting for').count()).toBe(0);
  });
});

describe('the office', () => {
  it('adds a number, records a guardian and merges two records', async () => {
    const page = await demo.enter('hospital');
    await go(page, 'Numbers and guardians');
    const fill = async (...values) => {
      for (const [index, value] of values.entries()) {
        await dialog(page).getByLabel('Patient number').nth(index).fill(value);
      }
    };
    await press(page, 'Add a number');
    await fill('P0010', 'X10');
    await press(page, 'Save');
    await closed(page);
    await press(page, 'Record a guardian');
    await fill('X10', 'P0011');
    await page.getByLabel('date of birth').fill(`${new Date().getFullYear() - 5}-01-01`);
    await press(page, 'Save');
    await see(page, 'the last day before coming of age');
    await inspect(page, 'identities');
    await press(page, 'Merge two records');
    await fill('P0012', 'P0010');
    await choose(page, 'I have checked');
    await inspect(page, 'merge');
    await press(page, 'Merge them');
    await closed(page);
    await press(page, 'Retire a number');
    await fill('P0010');
    await press(page, 'Save');
    await closed(page);
    const { identifiers } = await (await demo.hospital.invitePatient(numbered('X10'))).get('/me');
    expect(identifiers.filter(({ system }) => system === numbered().system)).toEqual(
      ['X10', 'P0012'].map(numbered),
    );

    await go(page, 'Sign-in and security');
    await press(page, 'Set a webhook');
    await page.getByLabel('URL').fill(`${hooks.origin}/office`);
    await press(page, 'Save');
    await see(page, /^whsec_/);
  });
});

describe('a patient', () => {
  it('adds a file, shares it with one doctor, and gets mail when he opens it', async () => {
    const page = await demo.enter('patient');
    await go(page, 'Sign-in and security');
    await press(page, 'Get e-mail');
    await page.getByLabel('E-mail address').fill('her@patients.example');
    await press(page, 'Save');
    await see(page, 'E-mail goes to her@patients.example.');
    await inspect(page, 'mail');

    await go(page, 'My records');
    await press(page, 'Add a file');
    await page.getByLabel('File', { exact: true }).setInputFiles({
      name: 'diary.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('Slept wéll'),
    });
    await pick(page, 'Kind of record', 'Notes and letters');
    await page
      .getByLabel('Date of the record')
      .fill(new Date(Date.now() - 864e5).toISOString().slice(0, 10));
    await inspect(page, 'upload');
    await press(page, 'Save the file');
    await page.locator('.record', { hasText: 'diary.txt' }).click();
    await press(page, 'Share with one person');
    await page.getByLabel('Search by name').fill('visser');
    await choose(page, demo.doctor.name);
    await page.getByLabel('Last day').fill(NEXT_YEAR);
    await see(page, /may see the record “diary.txt”/);
    await inspect(page, 'share-one');
    await press(page, 'I agree');
    await closed(page);
    expect((await demo.patient.all('/consents')).at(-1)).toMatchObject({
      processor: demo.doctor.id,
      asset: expect.any(String),
    });

    const staff = await demo.enter('doctor');
    await staff.getByLabel('Patient number').fill('P0001');
    await pick(staff, 'Purpose', 'Treatment');
    await press(staff, 'Open the records');
    await staff.locator('.record', { hasText: 'Added by the patient' }).click();
    expect(await downloaded(staff, () => press(staff, 'Download'))).toBe('Slept wéll');
    await expect.poll(() => post.to('her@patients.example'), PATIENTLY).toHaveLength(1);
  });
});
