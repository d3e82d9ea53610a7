import { describe, expect, it } from 'vitest';
import { care } from '../../src/service/desk/examples/care.js';
import { useConsortium } from '../support/consortium.js';
import { careScene, daysAgo, formOf, onPaper, textOf } from '../support/desk.js';
import { aged, guardianOf } from '../support/family.js';
import { newIdentifier } from '../support/scene.js';
import { bind, fileKey } from '../support/signer.js';
import { choose, go, inspect, NARROW, press, savedFile, see, useBrowser } from './browser.js';
import { chooseFile, clicksIn, draw, enterOffice, fillPaper, newScan } from './desk-steps.js';
import { openPatient, pressIn, search, withReason } from './desk-steps.js';
import { buttonsOf, closed, confirm, enterAs, expectTrail, rowOf, type } from './steps.js';

const open = useBrowser();
const world = useConsortium({ limits: { scanBytes: 2 ** 20 } });

const enter = (staff = 'Cleo Clerk', duty = 'clerk') => enterOffice(open, world.north, staff, duty);
const [RECORDS, SENSITIVE] = care.parts.map(({ title }) => title);

describe('a form on a tablet', () => {
  it('is signed by hand, in her language', async () => {
    const { patient, shared } = await careScene(world, { title: 'Drawn' });
    const page = await enter();
    await openPatient(page, patient);
    const clicks = await clicksIn(page, async () => {
      await pressIn(page, 'Drawn', 'Sign on this screen');
      await see(page, 'If you sign now, you say no to all of it.');
      await inspect(page, 'tablet-top');
      await choose(page, RECORDS);
      await draw(page);
      await inspect(page, 'tablet');
      await page.getByLabel('Language').selectOption('Deutsch');
      await see(page, care.translations[1].title);
      await press(page, /^Sign$/);
      await see(page, 'Please hand this screen back.');
      await inspect(page, 'tablet-done');
      await press(page, 'Done');
    });
    // With her tick and her signature.
    expect(clicks).toBe(5);
    expect(await shared()).toEqual(['note']);
    await pressIn(page, 'Consent: Drawn', 'Open');
    await see(page, care.translations[1].title);
    expect(await page.locator('.drawing path').getAttribute('d')).toMatch(
      /^M[\d. ]+(L[\d. ]+){20}/,
    );
    await inspect(page, 'signed-tablet');
    const copy = await savedFile(page, () => press(page, 'Copy (PDF)', 'link'));
    expect(await textOf(copy)).toContain(care.translations[1].title);
  });

  it('is held back without a needed part or a signature, and starts afresh as another kind', async () => {
    const { patient } = await careScene(world, { title: 'Careful' });
    const page = await enter();
    await openPatient(page, patient);
    await pressIn(page, 'Careful', 'Sign on this screen');
    await choose(page, SENSITIVE);
    await press(page, /^Sign$/);
    await see(page, 'Tick that part too');
    await see(page, 'Sign here, or type your name.');
    await inspect(page, 'tablet-held');
    await draw(page);
    await choose(page, 'Refusal');
    await see(page, 'Tick what you refuse.');
    expect(await page.getByRole('checkbox', { checked: true }).count()).toBe(0);
    expect(await page.locator('.pad path').getAttribute('d')).toBe('');
    expect(await patient.all('/forms/signed')).toEqual([]);
  });

  it('is signed for her by keyboard alone, on a phone', async () => {
    const { patient, form, shared } = await careScene(world, { title: 'A keyboard' });
    const page = await enter();
    await page.setViewportSize(NARROW);
    const write = async (label, text) => {
      await type(page, label, 'Shift');
      await page.keyboard.type(text);
    };
    const clicks = await clicksIn(page, async () => {
      await write('Name, number or date of birth', `${patient.identifier.value}\n`);
      await see(page, '1 patient was found.');
      await type(page, 'Open');
      await type(page, 'Sign on this screen');
      await type(page, RECORDS, 'Space');
      await type(page, 'Someone else signs', 'Space');
      await write('Name of who signs', '<b>Ruud</b>');
      await write('Relation to the patient', 'son');
      await write('Ends at the latest on', '01012090');
      await type(page, 'Type your name instead');
      await write('Your full name', 'R. Son\n');
      await see(page, 'Please hand this screen back.');
      await type(page, 'Done');
    });
    expect([clicks, await shared()]).toEqual([0, ['note']]);
    await see(page, 'Signed by <b>Ruud</b> (son)');
    const [{ id }] = await patient.all('/forms/signed');
    expect(await patient.get(`/forms/signed/${id}`)).toMatchObject({
      form: form.id,
      way: 'tablet',
      signature: { name: 'R. Son' },
      until: expect.stringMatching(/^2090-01-0/),
    });
  });
});

describe('a paper form', () => {
  it('takes only a scan within the limit, and says when it grants nothing', async () => {
    const { patient, shared } = await careScene(world, { title: 'Scanned' });
    await bind(patient, fileKey());
    const page = await enter();
    await openPatient(page, patient);
    await pressIn(page, 'Scanned', 'Enter from paper');
    await see(page, 'A PDF, PNG or JPEG of at most 1 MB.');
    await fillPaper(page, [RECORDS], Buffer.alloc(2 ** 20 + 1));
    await press(page, 'Enter the form');
    await see(page, 'That is too large.');
    await chooseFile(page, 'Choose the scan', 'page.pdf', '<script>alert(1)</script>');
    await press(page, 'Enter the form');
    await see(page, 'must be a PDF, a PNG or a JPEG');
    await chooseFile(page, 'Choose the scan', 'scan.pdf', newScan());
    await press(page, 'Enter the form');
    await see(page, 'She has bound a key');
    expect(await shared()).toEqual([]);
  });

  it('is faulted, corrected, passed, invalidated and restored, with its history', async () => {
    const { patient, form, shared } = await careScene(world, { title: 'Mistyped' });
    const paper = onPaper({ day: daysAgo(3) });
    const { id } = await form.take(patient, ['records', 'sensitive'], paper);
    const [clerk, officer] = [await enter(), await enter('Olga Officer', 'privacy-officer')];
    const show = (page) => page.goto(new URL(`/signed/${id}`, page.url()).href);

    await show(officer);
    await withReason(officer, 'Note a fault', 'Only the first box is ticked');
    expect(await shared()).toEqual([]);
    await go(clerk, 'To check');
    await pressIn(clerk, patient.name, 'Open');
    await press(clerk, 'Correct');
    expect(await clerk.getByLabel('Date on the form').inputValue()).toBe(paper.day);
    await clerk.getByRole('dialog').getByText(SENSITIVE).click();
    await chooseFile(clerk, 'Replace the scan', 'again.pdf', newScan());
    await clerk.getByLabel('Reason').fill('Mistyped');
    await inspect(clerk, 'correct');
    await press(clerk, 'Save the correction');
    await see(clerk, /^Before: Consent · Version 1 .* Ticked: .* and “They may also see/);
    const old = await savedFile(clerk, () => press(clerk, 'Download the earlier scan', 'link'));
    expect(old.bytes.toString('base64')).toBe(paper.scan);

    // The officer's screen still has it as it was before the correction.
    await confirm(officer, 'Pass the form');
    await see(officer, 'it has changed since you looked');
    await show(officer);
    await confirm(officer, 'Pass the form');
    await closed(officer);
    expect(await shared()).toEqual(['note']);
    expect(await buttonsOf(officer)).not.toContain('Invalidate');

    await show(clerk);
    await withReason(clerk, 'Invalidate', 'Of her sister');
    expect(await shared()).toEqual([]);
    await withReason(clerk, 'Undo the invalidation', 'It was hers after all');
    expect(await shared()).toEqual(['note']);
    await inspect(clerk, 'signed-history');
    expect([clerk.refused, officer.refused]).toEqual([[], []]);

    const hers = await enterAs(open, world.north, { patient: patient.identifier });
    await expectTrail(hers, 'north found a fault in your form “Mistyped”.');
    await see(hers, 'north declared your form “Mistyped” invalid.');
  });
});

describe('her page', () => {
  it('has her guardian, and shows whom an invitation is for before it is printed', async () => {
    const child = { name: 'Noor <i>Kind</i>', identifier: newIdentifier() };
    await world.north.post('/patients', { name: child.name, identifiers: [child.identifier] });
    await guardianOf(world, child, '2020-02-29');
    const page = await enter();
    await openPatient(page, child);
    await see(page, /^Someone enrolled elsewhere, guardian up to and including /);
    await confirm(page, 'Make an invitation');
    await page.locator('.letter').waitFor();
    await page.locator('.notice', { hasText: `${child.name}, born 29 February 2020` }).waitFor();
    await inspect(page, 'letter-check');
    expect(page.url() + (await page.title())).not.toMatch(
      new RegExp(`Noor|${child.identifier.value}`),
    );
  });

  it('opens once she is enrolled, and is one look in her trail for each opening', async () => {
    const identifier = newIdentifier();
    const page = await enter();
    await press(page, 'Enrol a patient');
    await page.getByLabel('Name', { exact: true }).fill('Nieuw Komer');
    await page.getByLabel('Patient number').fill(identifier.value);
    await page.getByLabel('Numbering system').fill(identifier.system);
    await page.getByLabel('Date of birth (optional)').fill(aged(40));
    await press(page, /^Enrol$/);
    await press(page, 'Done');
    await see(page, 'Invited, has not signed in');
    await Promise.all([
      page.waitForResponse(/forms\/signed\/waiting/),
      page.evaluate("dispatchEvent(new Event('visibilitychange'))"),
    ]);
    await page.reload();
    await see(page, 'Invited, has not signed in');
    const trail = await (await world.north.invitePatient(identifier)).all('/audit');
    expect(trail.filter(({ action }) => action === 'viewPatient')).toHaveLength(2);
  });

  it('stops her sharing, lifts the stop, and prints for her with a reason', async () => {
    const { patient, form, shared } = await careScene(world, { title: 'Stopped' });
    await form.take(patient, ['records']);
    const page = await enter('Olga Officer', 'privacy-officer');
    await openPatient(page, patient);
    await confirm(page, 'Stop all sharing');
    await see(page, 'The desk has stopped all sharing');
    await inspect(page, 'her-page-stopped');
    expect(await shared()).toEqual([]);
    await withReason(page, 'Lift the stop', 'She rang <again>');
    expect(await shared()).toEqual(['note']);

    for (const [what, has] of [
      ['Overview', 'Your signed forms'],
      ['Trail', 'stopped all your sharing'],
      ['Whole file', 'name: mood'],
    ]) {
      await press(page, 'Print for the patient');
      await choose(page, what);
      await page.getByLabel('Reason').fill('Asked at the desk');
      if (what === 'Trail') await inspect(page, 'print');
      const text = await textOf(await savedFile(page, () => press(page, 'Make the PDF')));
      expect(text).toMatch(new RegExp(`Olga Officer.*Asked at the desk.*${has}`));
      await closed(page);
    }
    expect(page.refused).toEqual([]);

    const hers = await enterAs(open, world.north, { patient: patient.identifier });
    await go(hers, 'Messages');
    const told = rowOf(hers, 'Olga Officer of north printed your whole file for you.');
    await told.getByText('Reason: Asked at the desk').waitFor();
    await expectTrail(hers, 'north looked up who you are');
    await see(hers, 'Olga Officer of north stopped all your sharing, at your request.');
    await see(hers, 'Reason: She rang <again>');
    await inspect(hers, 'her-trail');
  });

  it('follows a merge, has a form in doubt after its undoing, and is gone once she is erased', async () => {
    const form = await formOf(world, care, { title: 'Merged' });
    const her = await world.north.enrolPatient('Eva Een');
    const twin = await world.north.enrolPatient('Eva Twee');
    const page = await enter();
    await openPatient(page, twin);
    const merge = await world.north.post('/merges', {
      from: twin.identifier,
      into: her.identifier,
    });
    await page.reload();
    await see(page, 'This record is no longer here');
    await inspect(page, 'her-page-gone');
    await press(page, 'Search again', 'link');
    await search(page, twin.identifier.value);
    await pressIn(page, her.name, 'Open');
    await pressIn(page, 'Merged', 'Enter from paper');
    await fillPaper(page, [RECORDS]);
    await press(page, 'Enter the form');
    await closed(page);

    await world.north.delete(`/merges/${merge.id}`);
    await go(page, 'To check');
    await pressIn(page, her.name, 'Open');
    await see(page, 'may be of either person');
    expect(await buttonsOf(page)).toEqual([
      'To the patient',
      'Copy (PDF)',
      'Download the scan',
      'Invalidate',
    ]);
    await withReason(page, 'Invalidate', 'It was the other');
    expect(await form.status(her)).toBe('not-asked');

    await (await world.north.invitePatient(her.identifier)).post('/erasure', { confirm: true });
    await press(page, 'To the patient', 'link');
    await see(page, 'This record is no longer here');
    await page.goBack();
    await see(page, 'That was not found.');
    const officer = await enter('Olga Officer', 'privacy-officer');
    await go(officer, 'Access log');
    await see(officer, 'A patient who was erased');
    expect(await officer.locator('main').innerText()).not.toContain(her.name);
  });
});
