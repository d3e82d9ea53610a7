import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { scene } from '../support/scene.js';
import { openStudy } from '../support/studies.js';
import { choose, go, inspect, pick, press, see, useBrowser } from './browser.js';
import { buttonsOf, closed, confirm, enterAs, expectTrail, fillNumber, menuOf } from './steps.js';
import { refusalsOn, rowOf, settled, unfold, visitAll } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const YEAR = new Date().getFullYear();
const NEXT_YEAR = `${YEAR + 1}-06-30`;
const RECORDS = { pills: 'medication', note: 'document', mood: 'mental-health' };

const enter = ({ identifier }) => enterAs(open, world.north, { patient: identifier });
const looksAt = async (patient) =>
  (await patient.all('/audit')).filter(({ action }) => action === 'viewAsDelegate');

/** Opens her portal as this delegate. `refused` collects the requests that the node turns down. */
async function actFor(patient, delegate) {
  const page = await enter(delegate);
  const refused = refusalsOn(page);
  await go(page, 'Proxies and guardians');
  await press(page, `Act for ${patient.name}`);
  await see(page, `You are acting for ${patient.name}`);
  return { page, refused };
}

async function withProxy(limits) {
  const { patient, doctor } = await scene(world, RECORDS);
  const proxy = await world.north.enrolPatient('Pat Proxy');
  const { id, code } = await patient.post('/delegations', { name: 'Pat', to: '2090', ...limits });
  await proxy.post('/delegations/accept', { code });
  await patient.grant({ role: 'doctor', dataType: 'clinical' });
  const asked = { patient: patient.identifier, ...doctor.terms({ purpose: 'health-check' }) };
  await doctor.post('/consent-requests', { ...asked, reason: 'A check-up' });
  return { patient, id, ...(await actFor(patient, proxy)) };
}

describe('a patient with a bound key', () => {
  it('names a proxy for reading her medication only', async () => {
    const page = await enter(await world.north.enrolPatient());
    await go(page, 'Sign-in and security');
    await press(page, 'Choose my key');
    await page.locator('.choice').first().click();
    await press(page, 'Continue');
    await see(page, 'Your key is in use.');

    await go(page, 'Proxies and guardians');
    await press(page, 'Name a proxy');
    await see(page, 'This proxy sees all your records, sensitive ones too, and can share them.');
    await page.getByLabel('Name', { exact: true }).fill('My neighbour');
    await page.getByLabel('Last day').fill(NEXT_YEAR);
    await choose(page, 'Only read');
    await choose(page, 'Only for some kinds');
    await pick(page, 'Which records', 'Medication');
    await see(page, 'This proxy sees your records of these kinds, and can change nothing.');
    await inspect(page, 'proxy-limits');
    await press(page, 'Make a code');
    await press(page, 'Done');
    await see(page, 'For reading only, not for deciding. Only these kinds of records: Medication.');
    await inspect(page, 'proxy-limited');
  });
});

describe('a proxy', () => {
  it('who only reads is offered no decision, and their reads are one line to her', async () => {
    await openStudy(world, []);
    const { patient, id, page, refused } = await withProxy({ only: 'read' });
    expect(await buttonsOf(page)).toEqual(['Download receipt']);
    await inspect(page, 'reader');
    await go(page, 'Requests');
    await see(page, 'A check-up');
    expect(await buttonsOf(page)).toEqual([]);
    await go(page, 'Studies');
    expect(await buttonsOf(page)).toEqual(['Read about it']);
    await go(page, 'Emergencies');
    expect(await buttonsOf(page)).toEqual([]);

    const hers = await enter(patient);
    await expectTrail(hers, /Saw your choices, requests, studies,? and emergencies/);
    expect(await hers.getByText('Pat Proxy looked at your account.').count()).toBe(1);
    await inspect(hers, 'looked');

    await go(page, 'My records');
    await page.locator('.record').first().click();
    await see(page, 'Download');
    expect(await buttonsOf(page)).toEqual([expect.stringMatching(/^Download/)]);
    await inspect(page, 'reader-records');
    await visitAll(page);
    expect(refused).toEqual([]);

    await patient.delete(`/delegations/${id}`);
    await see(page, 'Who may act for you');
  });

  it('reads nothing unasked, and a run longer than a page is still one line', async () => {
    const { patient, page } = await withProxy({});
    for (let round = 0; round < 12; round++) {
      for (const place of ['Studies', 'My sharing']) {
        await go(page, place);
        await settled(page);
      }
    }
    await page.waitForTimeout(1_000);
    const before = await looksAt(patient);
    expect(before.length).toBeGreaterThan(30);
    await page.evaluate("document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))");
    await patient.block({ dataType: 'billing' });
    await page.waitForTimeout(2_000);
    expect(await looksAt(patient)).toHaveLength(before.length);

    const hers = await enter(patient);
    await expectTrail(hers, 'You shared records.');
    expect(await hers.getByText('Pat Proxy looked at your account.').count()).toBe(1);
  });

  it('who only decides gets no records and no trail, and makes a rule', async () => {
    const { patient, page, refused } = await withProxy({ only: 'decide' });
    await patient.block({ asset: (await patient.all('/assets'))[0].id });
    expect((await menuOf(page)).map((text) => text.split('\n')[0])).toEqual([
      'My sharing',
      'Requests',
      'Studies',
      'Forms',
      'Emergencies',
    ]);
    await visitAll(page);
    expect(await buttonsOf(page)).toEqual(['Refuse emergency access']);
    await go(page, 'My sharing');
    await see(page, 'one particular record');
    expect(await buttonsOf(page)).not.toContain('Stop keeping private');
    await inspect(page, 'decider');
    await press(page, 'Share or keep private', 'link');
    await press(page, 'Make a precise choice', 'link');
    await unfold(page, 'One person, or certain dates');
    await settled(page);
    await go(page, 'My sharing');
    await confirm(page, 'Stop sharing');
    await see(page, 'That sharing has stopped.');
    expect(refused).toEqual([]);
  });

  it('for medication sees only that in the grid, and decides only about that', async () => {
    const { patient, page, refused } = await withProxy({ dataTypes: ['medication'] });
    await page.getByRole('table').waitFor();
    expect(await page.getByRole('rowheader').allInnerTexts()).toEqual(['Medication']);
    expect(await buttonsOf(page)).toEqual(['Share or keep private', 'Download receipt']);
    await inspect(page, 'limited');

    await press(page, 'Share or keep private', 'link');
    await choose(page, /^Keep private/);
    await pick(page, 'Who', 'Nurse');
    await pick(page, 'Where', 'All institutions');
    await pick(page, 'For what purpose', 'Any purpose');
    await press(page, /^Which records/);
    await page.getByRole('row').first().waitFor();
    expect(await page.getByRole('row').allInnerTexts()).toEqual(['Medication']);
    await page.getByRole('row').click();
    await press(page, 'Continue');
    await press(page, 'Keep this private');
    await see(page, 'Your choice is saved.');

    await go(page, 'Requests');
    expect(await buttonsOf(page)).toEqual(['Share…']);
    await press(page, 'Share…');
    await see(page, 'may see your medication');
    await inspect(page, 'limited-request');
    await press(page, 'I agree');
    await closed(page);
    expect((await patient.all('/consents')).slice(1)).toMatchObject([
      { effect: 'block', dataType: 'medication' },
      { effect: 'grant', dataType: 'medication' },
    ]);
    await visitAll(page);
    expect(refused).toEqual([]);
  });
});

describe('a guardian', () => {
  it('of a teenager gets the same notice, whether or not anything is hidden', async () => {
    const parent = await world.north.enrolPatient('Gil Guardian');
    const [{ patient: teenager }, other] = [
      await scene(world, RECORDS),
      await world.north.enrolPatient(),
    ];
    const birthDate = `${YEAR - 15}-01-01`;
    const office = await enterAs(open, world.north, { staff: 'Jo Clerk' });
    await go(office, 'Numbers and guardians');
    await press(office, 'Record a guardian');
    await fillNumber(office.getByRole('group', { name: 'Patient' }), other.identifier);
    await fillNumber(office.getByRole('group', { name: 'Guardian' }), parent.identifier);
    await office.getByLabel('date of birth').fill(birthDate);
    await choose(office, 'Only decide');
    await inspect(office, 'guardian-limits');
    await press(office, 'Save');
    await see(office, /For deciding only.* the guardian is not shown what is sensitive/);
    await inspect(office, 'guardians');
    const guardian = parent.identifier;
    await world.north.post('/delegations', { patient: teenager.identifier, guardian, birthDate });

    const { page, refused } = await actFor(teenager, parent);
    await page.getByRole('table').waitFor();
    expect(await page.getByRole('rowheader').allInnerTexts()).not.toContain('Mental health');
    const notice = () => page.locator('.acting .notice').last().innerText();
    const told = await notice();
    expect(told).toContain('a guardian is not shown sensitive records');
    await inspect(page, 'guardian');
    await visitAll(page);
    await go(page, 'My records');
    await page.locator('.record').first().waitFor();
    expect(await page.locator('.record').count()).toBe(2);
    await press(page, 'Back to my own portal');
    await press(page, `Act for ${other.name}`);
    await see(page, `You are acting for ${other.name}`);
    expect(await notice()).toBe(told);
    expect(refused).toEqual([]);

    await press(page, 'Nederlands');
    await see(page, 'Alleen om te beslissen');
    await inspect(page, 'guardian-dutch');
  });
});

describe('her institution', () => {
  it('sees and ends a proxy after a merge', async () => {
    const [from, into] = [await world.north.enrolPatient(), await world.north.enrolPatient('Ida')];
    const { code } = await from.post('/delegations', { name: 'Max', to: '2090' });
    await (await world.north.enrolPatient('Max')).post('/delegations/accept', { code });
    await world.north.post('/merges', { from: from.identifier, into: into.identifier });
    const office = await enterAs(open, world.north, { staff: 'Jo Clerk' });
    await go(office, 'Numbers and guardians');
    await rowOf(office, 'Max as the proxy of Ida').getByRole('button', { name: 'End it' }).click();
    await press(office, 'End it');
    await see(office, 'It has ended.');
    await expectTrail(await enter(into), 'north ended a proxy or guardianship.');
  });
});
