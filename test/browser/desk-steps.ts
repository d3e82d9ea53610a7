// Steps at the consent desk.
import { daysAgo, onPaper } from '../support/desk.js';
import { choose, go, press } from './browser.js';
import { closed, enterAs, refusalsOn, rowOf } from './steps.js';

/** A named administrator's page, whose `refused` has what the node did not allow it. */
export async function enterOffice(open, institution, staff, duty) {
  const page = await enterAs(open, institution, { staff, duty });
  return Object.assign(page, { refused: refusalsOn(page) });
}

export const pressIn = (page, row, name) =>
  rowOf(page, row).locator('.button', { hasText: name }).first().click();

export async function search(page, text) {
  await page.getByRole('searchbox').click();
  await page.keyboard.type(`${text}\n`);
}

export async function openPatient(page, { name, identifier }) {
  await go(page, 'Patients');
  await search(page, identifier.value);
  await pressIn(page, name, 'Open');
  await page.getByRole('heading', { name }).waitFor();
}

/** As a hand would, by the button that opens the browser's own dialog. */
export async function chooseFile(page, button, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, button)]);
  await chooser.setFiles({ name, mimeType: '', buffer: Buffer.from(content) });
}

export const newScan = () => Buffer.from(onPaper().scan, 'base64');

export async function fillPaper(page, ticks, scan = newScan()) {
  await page.getByLabel('Date on the form').click();
  await page.getByLabel('Date on the form').fill(daysAgo(0));
  for (const tick of ticks) await choose(page, tick);
  await chooseFile(page, 'Choose the scan', 'scan.pdf', scan);
}

export async function draw(page) {
  const pad = page.locator('.pad');
  await pad.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await pad.boundingBox();
  const at = (step) => [x + (width * (step + 4)) / 50, y + height * (0.5 + Math.sin(step) / 4)];
  await page.mouse.move(...at(0));
  await page.mouse.down();
  for (let step = 1; step < 30; step++) await page.mouse.move(...at(step));
  await page.mouse.up();
}

/** Presses a button that asks for a reason, and gives one. */
export async function withReason(page, name, reason) {
  await press(page, name);
  await page.getByLabel('Reason').fill(reason);
  await press(page, name);
  await closed(page);
}

/** How often a pointer goes down on the page during `work`. */
export async function clicksIn(page, work) {
  await page.evaluate(() => {
    window.clicks = 0;
    window.countClick ??= () => window.clicks++;
    addEventListener('pointerdown', window.countClick, true);
  });
  await work();
  return page.evaluate('window.clicks');
}
