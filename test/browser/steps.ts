// Steps that several stories take.
import { expect } from 'vitest';
import { addAuthenticator, go, press } from './browser.js';

/** Signs in by a new invitation of this institution's. */
export async function enterAs(open, institution, invited) {
  const { link } = await institution.post('/invitations', invited);
  const page = await open(link.replace('127.0.0.1', 'localhost'));
  await addAuthenticator(page);
  await press(page, 'Set up a passkey');
  await page.getByRole('navigation').waitFor();
  return page;
}

export const closed = (page) => page.getByRole('dialog').waitFor({ state: 'detached' });

export const unfold = (page, text) => page.locator('summary', { hasText: text }).first().click();

export const rowOf = (page, text) => page.locator('.item', { hasText: text }).first();

/** Presses a button, and then the one of the same name in the dialog that it opens. */
export async function confirm(page, name) {
  await press(page, name);
  await press(page, name);
}

export async function fillNumber(within, { system, value }) {
  await within.getByLabel('Patient number').fill(value);
  await within.getByLabel('Numbering system').fill(system);
}

/** Reads her trail, or the institution's, in which no action may lack a sentence of its own. */
export async function expectTrail(page, pattern) {
  await go(page, /Who looked|Audit trail/);
  await page.getByLabel('Show').selectOption('Everything');
  await page.locator('main', { hasText: pattern }).waitFor();
  const sentences = await page.locator('.item-title strong').allInnerTexts();
  expect(sentences.filter((one) => /: [a-z]+[A-Z]\w+\.$/.test(one))).toEqual([]);
}

export const menuOf = (page) => page.getByRole('navigation').getByRole('link').allInnerTexts();

export async function settled(page) {
  await page.locator('main h1').waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
}

export async function visitAll(page) {
  for (const link of await page.getByRole('navigation').getByRole('link').all()) {
    await link.click();
    await settled(page);
    expect(await page.getByRole('alert').count()).toBe(0);
  }
}

export async function buttonsOf(page) {
  await settled(page);
  const texts = await page.locator('.page :is(.button, a)').allInnerTexts();
  return [...new Set(texts)];
}

/** Tabs to the control with this text or label, and presses a key on it. */
export async function type(page, name, key = 'Enter') {
  const nameOfFocused = () =>
    page.evaluate(() => {
      const { ariaLabel, labels, tagName, innerText } = document.activeElement;
      return ['BODY', 'SECTION'].includes(tagName)
        ? ''
        : (ariaLabel ?? labels?.[0]?.innerText ?? innerText);
    });
  await page.getByText(name).first().waitFor();
  for (let tabs = 0; !(await nameOfFocused()).trim().startsWith(name); tabs++) {
    expect(tabs, `${name} cannot be reached`).toBeLessThan(80);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press(key);
}

/** Collects the requests that the node turns down as not allowed. */
export function refusalsOn(page) {
  const refused = [];
  page.on('response', (answer) => answer.status() === 403 && refused.push(answer.url()));
  return refused;
}
