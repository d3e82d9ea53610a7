// Makes the pictures in docs/images again, from a new demo in Chromium: `npm run screenshots`.
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { prepareDemo } from '../src/demo/prepare.js';
import { serve } from '../src/http/serve.js';

const DOCS = join(import.meta.dirname, '../docs/images');
const WIDTH = 1280;

function findChromium(): string {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = (CHROMIUM ? [CHROMIUM] : onPath).find(existsSync);
  if (found) return found;
  throw new Error('Chromium is not on PATH: install it, or set CHROMIUM to its program');
}

async function save(page: Page, name: string, height: number): Promise<void> {
  await page.setViewportSize({ width: WIDTH, height });
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  await page.mouse.move(0, 0);
  await page.evaluate('document.fonts.ready.then(() => scrollTo(0, 0))');
  await page.screenshot({ path: join(DOCS, name) });
  console.log(`Wrote docs/images/${name}`);
}

async function photograph(page: Page, patient: string): Promise<void> {
  await page.getByRole('button', { name: patient }).click();
  await page.getByRole('button', { name: 'Care staff, Medical records: Shared' }).waitFor();
  await save(page, 'overview.png', 940);

  await page.getByRole('link', { name: 'Share or keep private' }).first().click();
  for (const choice of ['Cancer research, nothing sensitive', 'One year']) {
    await page.locator('.choice', { hasText: choice }).click();
    await page.getByRole('button', { name: 'Continue' }).click();
  }
  await page.getByText(/^Can newly see/).waitFor();
  await save(page, 'confirm.png', 740);

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('button', { name: 'Clerk at the consent desk' }).click();
  await page.getByRole('searchbox').fill('P0006');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Open' }).click();
  await page.getByText('Signed forms').waitFor();
  await save(page, 'desk.png', 1_080);
}

const executablePath = findChromium();
const folder = await mkdtemp(join(tmpdir(), 'placet-screenshots-'));
try {
  const data = join(folder, 'demo');
  const personas = await prepareDemo(data, () => undefined);
  const { system } = personas.patient.identifier;
  const serving = await serve({
    data,
    port: 0,
    personas: new Map(Object.entries(personas)),
    identifierSystems: [{ system, label: 'City Hospital' }],
  });
  try {
    const browser = await chromium.launch({ executablePath });
    const viewport = { width: WIDTH, height: 800 };
    const page = await browser.newPage({ viewport, locale: 'en-GB', reducedMotion: 'reduce' });
    await page
      .goto(`http://localhost:${new URL(serving.url).port}`)
      .then(() => photograph(page, personas.patient.name))
      .finally(() => browser.close());
  } finally {
    await serving.close();
  }
} finally {
  await rm(folder, { recursive: true, force: true });
}
