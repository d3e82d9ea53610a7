import { describe, expect, it } from 'vitest';
import { choose, downloaded, go, inspect, pick, press, see, useDemo } from './browser.js';

describe('a patient', () => {
  const demo = useDemo();
  const given = async (who, terms?) =>
    (await demo[who].request(demo.patient, { to: undefined, ...terms })).assets;
  const cell = (page, name) => page.getByRole('button', { name, exact: true });

  it('reads who can see what, and why', async () => {
    const page = await demo.enter('patient');
    await see(page, /^Care staff at any participating institution may see all your records/);
    await cell(page, 'Care staff, Medical records: Shared').waitFor();
    await inspect(page, 'overview');
    await cell(page, 'Care staff, Mental health: Kept private').click();
    await page
      .getByRole('dialog')
      .getByText('Nobody may see your mental health records.')
      .waitFor();
    await inspect(page, 'cell');
    await press(page, 'Close');
    await pick(page, 'When asked for', 'Cancer research');
    await cell(page, 'Care staff, Medical records: Not shared').waitFor();
  });

  it('shares from a preset in three steps, keeps the receipt, and stops in two clicks', async () => {
    const page = await demo.enter('patient');
    const research = { purpose: 'cancer-research', to: undefined };
    const inCohort = async () => (await demo.researcher.cohort(research)).assets.length;
    await press(page, 'Share or keep private', 'link');
    await see(page, 'Step 1 of 3');
    await press(page, 'Continue');
    await see(page, 'Choose one.');
    await inspect(page, 'share-1');
    await choose(page, 'Cancer research, nothing sensitive');
    await press(page, 'Continue');
    await see(page, 'Step 2 of 3');
    expect(await page.locator('input:checked').count()).toBe(0);
    await choose(page, 'One year');
    await inspect(page, 'share-2');
    await press(page, 'Continue');
    const gain = await page.getByText(/^Can newly see/).textContent();
    const agreed = await page.locator('.quote p, .quote li').allTextContents();
    await inspect(page, 'share-3');
    const others = await inCohort();
    await press(page, 'I agree');
    await see(page, 'Your choice is saved.');
    expect(gain).toBe(`Can newly see ${(await inCohort()) - others} records:`);
    expect(await given('researcher', research)).toEqual([]);

    const receipt = await downloaded(page, () => press(page, 'Download receipt'));
    expect(agreed.length).toBeGreaterThan(2);
    for (const line of [...agreed, demo.patient.name]) expect(receipt).toContain(line);

    await press(page, 'Stop sharing');
    await see(page, /^Can no longer see/);
    await inspect(page, 'stop');
    await press(page, 'Stop sharing');
    await see(page, 'That sharing has stopped.');
    expect(await inCohort()).toBe(others);
    await page.getByText('Earlier choices').click();
    await see(page, 'Withdrawn');
  });

  it('makes a precise rule with an exception', async () => {
    const page = await demo.enter('patient');
    await press(page, 'Share or keep private', 'link');
    await press(page, 'Make a precise choice', 'link');
    await choose(page, 'Keep private');
    await pick(page, 'Who', 'Nurse');
    await pick(page, 'Where', 'Riverside Practice');
    await pick(page, 'For what purpose', 'Any purpose');
    await press(page, 'Continue');
    await see(page, 'Choose one.');
    await press(page, /^Which records/);
    await page.getByRole('treegrid').waitFor();
    await inspect(page, 'picker');
    await page.getByRole('row').getByText('All records').click();
    await press(page, 'Add an exception');
    await pick(page, 'Which records', 'Name and personal details');
    await inspect(page, 'precise');
    await press(page, 'Continue');
    await see(page, 'Nurses at Riverside Practice may not see any of your records.');
    await press(page, 'Keep this private');
    await see(page, 'Your choice is saved.');
    expect(await given('nurse')).toMatchObject([{ dataType: 'identity' }]);
    await cell(page, 'Care staff, Medical records: Partly shared').waitFor();
  });

  it('hears of a release at once, pauses everything, sees who must delete, and resumes', async () => {
    const page = await demo.enter('patient');
    await go(page, 'Messages');
    await see(page, /added \d+ records/);
    await page.waitForTimeout(1_000);
    const records = await demo.doctor.download(
      await demo.doctor.request(demo.patient, { to: undefined }),
    );
    await page
      .getByRole('main')
      .getByText(`Dr Imke Visser received ${records.length} records`)
      .waitFor();
    await inspect(page, 'messages');

    await go(page, 'My sharing');
    await press(page, 'Pause all sharing');
    await see(page, 'is told to delete them');
    await press(page, 'Pause all sharing');
    await see(page, /^Since .*nobody can get/);
    await inspect(page, 'paused');
    expect(await given('doctor')).toEqual([]);

    await go(page, 'Deletions');
    await see(page, `Dr Imke Visser must delete ${records.length} records`);
    await inspect(page, 'deletions');
    await demo.doctor.post(`/obligations/${(await demo.doctor.all('/obligations'))[0].id}/confirm`);
    await see(page, 'Nobody owes you a deletion');

    await go(page, 'Who looked');
    await page.getByLabel('Outcome').selectOption('refused');
    await see(page, 'Dr Imke Visser asked for your records for treatment, and got nothing.');
    await page.getByText('More filters').click();
    await inspect(page, 'timeline');
    await page.getByLabel('Person').selectOption('Tomas Okafor');
    await see(page, 'Nothing to show');

    await go(page, 'My sharing');
    await press(page, 'Resume sharing');
    await see(page, /^Can newly see/);
    await press(page, 'Resume sharing');
    await see(page, 'Sharing has resumed.');
    expect(await given('doctor')).toHaveLength(records.length);
  });

  it('reads her records by type, and marks one as sensitive', async () => {
    const before = await given('doctor');
    const page = await demo.enter('patient');
    await go(page, 'My records');
    await page.locator('.record').first().click();
    await inspect(page, 'records');
    expect(await page.getByRole('main').textContent()).not.toMatch(/resourceType|[{}]/);
    await page.getByLabel('Kind of record').selectOption('lab-result');
    await page.locator('.record', { hasText: 'Laboratory results' }).first().click();
    await press(page, 'Mark as sensitive');
    await choose(page, 'Mental health');
    await inspect(page, 'mark');
    await press(page, 'Continue');
    await see(page, 'Can no longer see 1 record:');
    await press(page, 'Mark as sensitive');
    await see(page, 'The record is marked as sensitive.');
    expect(await given('doctor')).toHaveLength(before.length - 1);
  });

  it('downloads everything, and then has it erased', async () => {
    const page = await demo.enter('patient');
    await go(page, 'Download or erase');
    const file = JSON.parse(await downloaded(page, () => press(page, 'Download my file', 'link')));
    expect(file.contents).toHaveLength((await demo.patient.all('/assets')).length);
    await inspect(page, 'data');
    await press(page, 'Erase my records');
    await press(page, 'Erase everything');
    await see(page, 'Tick this to go on.');
    await inspect(page, 'erase');
    await choose(page, 'I understand');
    await press(page, 'Erase everything');
    await see(page, 'Your records and your account have been erased.');
    expect((await demo.patient.call('GET', '/me')).status).toBe(401);
  });
});
