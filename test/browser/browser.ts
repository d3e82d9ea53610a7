// Real Chromium on the built portal. Every page is watched for errors, for breaches of the content
// security policy and for requests to other origins.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { prepareDemo } from '../../src/demo/prepare.js';
import { serve } from '../../src/http/serve.js';
import { Party } from '../support/party.js';
import { scratch } from '../support/scratch.js';

const WIDE = { width: 1280, height: 800 };
export const NARROW = { width: 360, height: 740 };
const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];

function findChromium() {
  const { CHROMIUM, PATH } = process.env;
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = (CHROMIUM ? [CHROMIUM] : onPath).find(existsSync);
  if (found) return found;
  throw new Error('Chromium is not on PATH: install it, or set CHROMIUM to its program');
}

/** Gives a function that opens a URL in a browser of its own, until the test ends. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
  });
  afterAll(() => browser?.close());

  return async (url, { others = [], ...options } = {}) => {
    const settings = { viewport: WIDE, locale: 'en-GB', reducedMotion: 'reduce', ...options };
    const context = await browser.newContext(settings);
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`A script said ${dialog.message()}`));
    page.on('console', (message) => {
      const text = message.text();
      if (message.type() === 'error' && !text.startsWith('Failed to load')) faults.push(text);
    });
    const own = [new URL(url).origin, ...others];
    await context.route(
      (target) => !own.includes(target.origin),
      (route) => (faults.push(route.request().url()), route.abort()),
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/**
 * A new demo for a test file, with its personas as callers of the API too. `settings` are the
 * node's.
 */
export function useDemo(settings = {}) {
  const open = useBrowser();
  const folder = scratch();
  const demo = {
    open,
    async enter(persona, options?) {
      const page = await open(demo.url, options);
      await page.locator('.persona').nth(demo.personas.indexOf(persona)).click();
      await page.getByRole('navigation', { includeHidden: true }).waitFor({ state: 'attached' });
      return page;
    },
  };
  beforeAll(async () => {
    const data = join(folder.path, 'demo');
    const personas = await prepareDemo(data, () => {});
    demo.personas = Object.keys(personas);
    const identifierSystems = [
      { system: personas.patient.identifier.system, label: 'City Hospital' },
    ];
    const site = { personas: new Map(Object.entries(personas)), identifierSystems };
    demo.serving = await serve({ data, port: 0, ...site, ...settings });
    demo.url = demo.serving.url.replace('127.0.0.1', 'localhost');
    for (const [id, persona] of Object.entries(personas)) {
      const party = new Party(demo.url, persona.token);
      const { roles = [], id: own } = await party.get('/me');
      demo[id] = Object.assign(party, persona, roles[0], { id: own });
    }
  });
  afterAll(async () => {
    await demo.serving?.close();
    folder.remove();
  });
  return demo;
}

/** Checks a screen at both widths. With PLACET_SCREENSHOTS, also saves it to that folder. */
export async function inspect(page, name) {
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  await page.evaluate(axe.source);
  const before = page.viewportSize();
  for (const size of [WIDE, NARROW]) {
    await page.setViewportSize(size);
    const { violations } = await page.evaluate(`axe.run(${JSON.stringify({ runOnly: WCAG })})`);
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    expect.soft(found, `${name} at ${size.width}`).toEqual([]);
    const widest = await page.evaluate(
      "Math.max(...[...document.querySelectorAll('html, .overlay')].map((e) => e.scrollWidth))",
    );
    expect.soft(widest, `${name} scrolls sideways`).toBeLessThanOrEqual(size.width);
    if (!process.env.PLACET_SCREENSHOTS) continue;
    await page.evaluate('scrollTo(0, 0)');
    const path = join(process.env.PLACET_SCREENSHOTS, `${name}-${size.width}.png`);
    await page.screenshot({ path, fullPage: (await page.getByRole('dialog').count()) === 0 });
  }
  await page.setViewportSize(before);
}

/** What is in front: a dialog if one is open. */
const front = (page) => page.locator('body:not(:has(.overlay)), .overlay').last();

export const press = (page, name, role = 'button') =>
  front(page).getByRole(role, { name }).first().click();

export const go = (page, name) => page.getByRole('navigation').getByRole('link', { name }).click();

export const choose = (page, text) => page.locator('.choice', { hasText: text }).click();

export const see = (page, text) => page.getByText(text).first().waitFor();

/** Picks a node for a tree field. */
export async function pick(page, field, node) {
  const fields = front(page).getByRole('button', { name: new RegExp(`^${field}`) });
  await fields.last().click();
  const row = front(page).getByRole('row').getByText(node, { exact: true });
  // As a hand would: a click in the same frame as the scroll is undone by the tree.
  await row.hover();
  await page.evaluate('new Promise(requestAnimationFrame)');
  await row.click();
}

/** The file that `start` has the browser save. With PLACET_SCREENSHOTS, it is kept there too. */
export async function savedFile(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  const [name, folder] = [download.suggestedFilename(), process.env.PLACET_SCREENSHOTS];
  if (folder) await download.saveAs(join(folder, name));
  return { name, bytes: readFileSync(await download.path()) };
}

export const downloaded = async (page, start) => (await savedFile(page, start)).bytes.toString();

/** Gives the browser a device that makes and keeps passkeys. */
export async function addAuthenticator(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('WebAuthn.enable');
  await session.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}
