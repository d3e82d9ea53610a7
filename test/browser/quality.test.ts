import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { times } from '../support/scene.js';
import {
  addAuthenticator,
  choose,
  downloaded,
  go,
  inspect,
  NARROW,
  press,
  see,
  useDemo,
} from './browser.js';
import { type } from './steps.js';

const demo = useDemo();

describe('the portal', () => {
  it("loads a patient's first screen in under 250 kB gzipped, fonts included", async () => {
    const signedIn = await demo.enter('patient');
    const storageState = await signedIn.context().storageState();
    const page = await demo.open(`${demo.url}/sharing`, { storageState });
    await page.getByRole('table').waitFor();
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType('resource').map((one) => one.name),
    );
    const files = [demo.url, ...new Set(loaded.filter((url) => !url.includes('/v1/')))];
    const sizes = await Promise.all(
      files.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
    );
    const total = sizes.reduce((sum, size) => sum + size);
    console.log(`First load: ${total} bytes gzipped, in ${files.length} files`);
    expect(files.length).toBeGreaterThan(5);
    expect(total).toBeLessThan(250_000);
  });

  it('lets her share and stop by keyboard alone, on a phone', async () => {
    const before = await demo.patient.all('/consents');
    const page = await demo.open(demo.url, { viewport: NARROW });
    await page.getByRole('button', { name: demo.patient.name }).press('Enter');
    await type(page, 'Share or keep private');
    await type(page, 'Share with my care team', 'Space');
    await type(page, 'Continue');
    await type(page, 'Three months', 'Space');
    await type(page, 'No, leave them out', 'Space');
    await type(page, 'Continue');
    await see(page, /^Can newly see/);
    await type(page, 'I agree');
    await see(page, 'Your choice is saved.');
    expect((await demo.patient.all('/consents')).at(-1)).toMatchObject({
      institution: 'city-hospital',
      except: [{ dataType: 'sensitive' }],
    });
    await type(page, 'Stop sharing');
    await see(page, 'Stop sharing this?');
    await type(page, 'Stop sharing');
    await see(page, 'That sharing has stopped.');
    expect(await demo.patient.all('/consents')).toEqual(before);

    await type(page, 'When asked for');
    await page.getByRole('searchbox').pressSequentially('paym');
    await type(page, 'Payment');
    await page.getByRole('button', { name: 'Care staff, Medical records: Not shared' }).waitFor();
    await type(page, 'Menu');
    await inspect(page, 'menu');
    await type(page, 'My records');
    expect(
      await page
        .getByRole('heading', { name: 'My records' })
        .evaluate((h1) => h1.matches(':focus')),
    ).toBe(true);
  });

  it("speaks the browser's language, with its dates, and stores the wording in it", async () => {
    const page = await demo.enter('patient', { locale: 'nl-NL' });
    await see(page, /^Zorgverleners .* mogen al uw gegevens inzien .* 31 december 20\d\d\.$/);
    await inspect(page, 'overview-nl');
    await press(page, 'Delen of privé houden', 'link');
    await choose(page, 'Mijn gevoelige gegevens privé houden');
    await press(page, 'Verder');
    await press(page, 'Houd dit privé');
    await see(page, 'Uw keuze is opgeslagen.');
    const { id, wording } = (await demo.patient.all('/consents')).at(-1);
    expect(wording).toEqual({ language: 'nl', text: expect.stringMatching(/^Niemand mag/) });
    await demo.patient.delete(`/consents/${id}`);

    await press(page, 'English');
    await see(page, 'What you share');
    expect(await page.locator('html').getAttribute('lang')).toBe('en');
    await see(await demo.enter('patient', { locale: 'en-US' }), /December 31, 20\d\d\.$/);
  });

  it('shows what people wrote as text, on the page and in the receipt', async () => {
    const markup = '<img src=x onerror=alert(1)>{count}';
    const doctor = await demo.hospital.enrolProcessor('doctor', `Dr ${markup}`);
    const identifier = { system: 'urn:x', value: markup };
    const person = { name: `${markup}\nStatus: forged`, identifiers: [identifier] };
    const { link } = await demo.hospital.post('/patients', person);
    const text = { div: `<div>${markup}</div>` };
    await doctor.add({ identifier }, 'condition', {
      resourceType: 'Condition',
      code: { text: markup },
      text,
    });
    await doctor.add({ identifier }, 'other', { [markup]: 'x'.repeat(500) });

    const page = await demo.open(link);
    await addAuthenticator(page);
    await press(page, 'Set up a passkey');
    await press(page, 'Pause all sharing');
    await press(page, 'Pause all sharing');
    await press(page, 'Resume sharing');
    await see(page, 'Nobody gains or loses');
    await press(page, 'Resume sharing');
    await see(page, 'Sharing has resumed.');
    await page.getByText('Earlier choices').click();
    const receipt = await downloaded(page, () => press(page, 'Download receipt'));
    expect(receipt.match(/^Status: .*/gm)).toEqual(['Status: Lifted']);
    await go(page, 'Messages');
    await see(page, `Dr ${markup} added 1 record.`);
    await go(page, 'My records');
    await page.locator('.record', { hasText: markup }).waitFor();
    for (const record of await page.locator('summary').all()) await record.click();
    await inspect(page, 'markup');
    expect(await page.locator('img').count()).toBe(0);
  });

  it('says what is loading and what failed, and tries again', async () => {
    const page = await demo.enter('patient');
    await page.getByRole('table').waitFor();
    const held = [];
    await page.route('**/v1/assets', (route) => held.push(route));
    await go(page, 'My records');
    await expect.poll(() => held.length, { timeout: 60_000 }).toBeGreaterThan(0);
    await page.getByRole('status').getByText('Loading').waitFor();
    await page.route('**/v1/assets', (route) => route.abort());
    for (const route of held) await route.abort();
    await see(page, 'There is no connection.');
    await inspect(page, 'failure');
    await page.unroute('**/v1/assets');
    await press(page, 'Try again');
    await page.locator('.record').first().waitFor();
    await page.goto(`${demo.url}/nowhere`);
    await see(page, 'There is nothing at this address.');
  });

  it('fetches and draws one page at a time of 10,000 audit entries', async () => {
    const { node } = demo.serving;
    const request = {
      patient: demo.patient.identifier,
      ...demo.nurse.terms({ purpose: 'payment' }),
    };
    const ask = () => node.batcher.submit(demo.nurse.account, 'requestAccessByPatientId', request);
    for (let round = 0; round < 10; round++) await times(1_000, ask);

    const page = await demo.enter('patient');
    const sizes = [];
    page.on('response', async (response) => {
      if (response.url().includes('/v1/audit')) sizes.push((await response.json()).items.length);
    });
    await go(page, 'Who looked');
    for (const number of [2, 3, 4]) {
      await page.locator('[aria-busy=false] .item').first().waitFor();
      await press(page, 'Next');
      await see(page, `Page ${number}`);
    }
    expect(await page.locator('.item').count()).toBe(30);
    expect(new Set(sizes)).toEqual(new Set([30]));
  });
});
