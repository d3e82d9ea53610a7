import { describe, expect, it } from 'vitest';
import { verifyFile } from '../../src/evidence/verify.js';
import { care } from '../../src/service/desk/examples/care.js';
import { research } from '../../src/service/desk/examples/research.js';
import { useConsortium } from '../support/consortium.js';
import { careScene, textOf } from '../support/desk.js';
import { proxyOf } from '../support/family.js';
import { codeOn } from '../support/qr-code.js';
import { choose, downloaded, go, inspect, pick, press, savedFile } from './browser.js';
import { see, useBrowser } from './browser.js';
import { chooseFile, draw, enterOffice, pressIn } from './desk-steps.js';
import { closed, confirm, enterAs, expectTrail, refusalsOn, rowOf } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const [RECORDS, SENSITIVE] = care.parts.map(({ title }) => title);
const buttonsIn = (page, row) => rowOf(page, row).getByRole('button').allInnerTexts();

async function startForm(institution, source) {
  const page = await enterOffice(open, institution, 'Ada Admin', 'full');
  await go(page, 'Forms');
  await press(page, 'New form');
  await choose(page, source);
  return page;
}

async function publish(page) {
  await press(page, 'See what patients will read');
  await press(page, 'Publish');
  await page.getByRole('button', { name: 'New form' }).waitFor();
}

describe('a full administrator', () => {
  it('publishes an example as it is, revises it, prints it and retires it', async () => {
    const { south } = world;
    const page = await startForm(south, research.title);
    await inspect(page, 'new-form');
    await press(page, 'Continue');
    await see(page, 'Parts to tick');
    await inspect(page, 'editor');
    await press(page, 'See what patients will read');
    await see(page, 'This will be version 1 of “research”');
    await see(page, 'Years for which it counts: 30.');
    await inspect(page, 'editor-preview');
    expect(await south.all('/forms')).toEqual([]);
    await press(page, 'Publish');
    await see(page, 'is published.');
    expect(await south.post('/forms', research)).toMatchObject({ version: 1 });
    await inspect(page, 'forms');

    await press(page, 'New version');
    await page.getByRole('button', { name: 'Remove this part' }).last().click();
    await page.getByLabel('Years for which it counts').first().fill('7');
    await choose(page, 'Ask again those who agreed');
    await publish(page);
    const { parts, askAgain } = await south.get('/forms/research');
    expect([parts.length, parts[0].rules[0].years, askAgain]).toEqual([3, 7, true]);

    await see(page, 'Version 2');
    await press(page, 'Read or print');
    await choose(page, 'Withdrawal');
    await page.getByLabel('Language').selectOption('Nederlands');
    await see(page, research.translations[1].title);
    await inspect(page, 'blank');
    const blank = await savedFile(page, () => press(page, 'Blank form (PDF)', 'link'));
    expect(codeOn(blank.bytes)).toMatch(/form=research&version=2&kind=withdrawal&language=nl$/);
    await press(page, 'Close');
    await confirm(page, 'Take out of use');
    await see(page, 'No longer in use');
    await expectTrail(page, `Ada Admin published version 2 of the form “${research.title}”.`);
  });

  it('writes one from nothing, is told what the node refuses, and hands it on as a file', async () => {
    const title = '<img src=x onerror=alert(1)> {count}';
    const page = await startForm(world.east, 'An empty form');
    await press(page, 'Continue');
    await page.getByLabel('Id', { exact: true }).fill('Not An Id');
    await page.getByLabel('Title').fill(title);
    await page.getByLabel('Information for the patient').fill('نموذج الموافقة');
    await page.getByLabel('Name of the part').fill('Only my own doctor');
    await page.getByLabel('Years for which it counts').fill('2');
    await press(page, 'See what patients will read');
    await see(page, 'Choose one.');
    await pick(page, 'For what purpose', 'Payment');
    await press(page, 'Add an exception');
    await pick(page, 'Which records', 'Mental health');
    await press(page, 'See what patients will read');
    await see(page, 'must be at most 64 lower-case letters');
    await page.getByLabel('Id', { exact: true }).fill('billing');
    const file = await downloaded(page, () => press(page, 'Save as a file'));
    await press(page, 'See what patients will read');
    const hasText = /Only my own doctor.*For: Payment.*Not: Mental health/;
    await page.locator('.choice', { hasText }).waitFor();
    await press(page, 'Publish');
    await rowOf(page, title).waitFor();

    const other = await startForm(world.south, 'A file');
    for (const [content, cause] of [
      ['{"id":', 'That file could not be read.'],
      ['{"parts":7}', 'Something in what was sent is not right.'],
      [file, 'Parts to tick'],
    ]) {
      await chooseFile(other, 'Choose a file', 'form.json', content);
      await press(other, 'Continue');
      await see(other, cause);
    }
    await publish(other);
    expect(await world.south.get('/forms/billing')).toEqual(await world.east.get('/forms/billing'));
  });
});

describe('a patient', () => {
  const enter = async ({ identifier }, institution = world.north) => {
    const page = await enterAs(open, institution, { patient: identifier });
    return Object.assign(page, { refused: refusalsOn(page) });
  };

  async function sign(page, name) {
    await page.getByLabel('Your full name').fill(name);
    await press(page, /^Sign$/);
    await closed(page);
  }

  it('signs a form with her bound passkey, keeps her copy, and withdraws a part', async () => {
    const { patient, shared } = await careScene(world, { title: 'Hers' });
    const page = await enter(patient);
    await go(page, 'Sign-in and security');
    await press(page, 'Choose my key');
    await page.locator('.choice').first().click();
    await press(page, 'Continue');
    await see(page, 'Your key is in use.');
    await go(page, 'Forms');
    await pressIn(page, 'Hers', 'Read and sign');
    await choose(page, SENSITIVE);
    await choose(page, RECORDS);
    await inspect(page, 'sign');
    await sign(page, 'Her Name');
    expect(await shared()).toEqual(['mood', 'note']);
    const copy = await savedFile(page, () => press(page, 'Copy (PDF)', 'link'));
    expect(await textOf(copy)).toContain('Her Name');
    expect(verifyFile(copy.bytes).proven).toMatchObject([{ entry: { action: 'signForm' } }]);

    await pressIn(page, 'Hers', 'Withdraw');
    await choose(page, SENSITIVE);
    await press(page, 'Draw a signature instead');
    await draw(page);
    await press(page, /^Sign$/);
    await see(page, `${SENSITIVE}: Withdrawn`);
    expect(await shared()).toEqual(['note']);
    await inspect(page, 'my-forms');
    await pressIn(page, 'Consent: Hers', 'Open');
    await see(page, 'Typed as “Her Name”');
    await inspect(page, 'my-signed-form');
    await press(page, 'Close');
    await expectTrail(page, 'You signed your withdrawal on the form “Hers”.');
  });

  it('refuses a form in Dutch', async () => {
    const translations = [{ ...care.translations[0], title: 'Geweigerde' }];
    const { patient, form } = await careScene(world, { translations });
    const page = await enter(patient);
    await press(page, 'Nederlands');
    await go(page, 'Formulieren');
    await pressIn(page, 'Geweigerde', 'Weigeren');
    await page.getByLabel('Uw volledige naam').fill('Zij');
    await inspect(page, 'sign-nl');
    await press(page, 'Ondertekenen');
    await see(page, 'Het formulier is ondertekend.');
    expect(await form.status(patient)).toBe('declined');
    expect(await patient.all('/forms/signed')).toMatchObject([{ kind: 'refusal', language: 'nl' }]);
  });

  it('has a proxy sign for her, and one with limits only read', async () => {
    const { patient, shared } = await careScene(world, { title: 'By proxy' });
    async function actAs(limits) {
      const { adult } = await proxyOf(world, patient, limits);
      const page = await enter(adult, world.east);
      await go(page, 'Proxies and guardians');
      await press(page, `Act for ${patient.name}`);
      await see(page, 'You are acting for');
      await go(page, 'Forms');
      await rowOf(page, 'By proxy').waitFor();
      return Object.assign(page, { name: adult.name });
    }
    const son = await actAs({});
    await pressIn(son, 'By proxy', 'Read and sign');
    await see(son, `You sign for ${patient.name}, under your own name.`);
    await choose(son, RECORDS);
    await sign(son, 'Her son');
    await see(son, `Signed by ${son.name} (proxy)`);
    expect(await shared()).toEqual(['note']);
    expect(await textOf(await savedFile(son, () => press(son, 'Copy (PDF)')))).toContain('(proxy)');

    for (const [limits, status] of [
      [{ only: 'read' }, ['Agreed']],
      [{ dataTypes: ['medication'] }, []],
    ]) {
      const page = await actAs(limits);
      await pressIn(page, 'By proxy', 'Read');
      await see(page, 'Tick what you agree to.');
      await press(page, 'Close');
      expect([await buttonsIn(page, 'By proxy'), page.refused]).toEqual([['Read'], []]);
      expect(await rowOf(page, 'By proxy').locator('.badge').allInnerTexts()).toEqual(status);
    }
    const hers = await enter(patient);
    await expectTrail(hers, `${son.name} signed the form “By proxy”, on your behalf.`);
    await see(hers, 'your forms');
  });
});
