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
