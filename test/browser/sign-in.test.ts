import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { useProvider } from '../support/provider.js';
import { addAuthenticator, go, inspect, press, see, useBrowser } from './browser.js';

const open = useBrowser();
const byName = (url) => url.replace('127.0.0.1', 'localhost');

describe('a real consortium', () => {
  const world = useConsortium();
  const provider = useProvider(world);

  it("has no personas, and signs staff in at their institution's provider", async () => {
    const { link } = await world.north.post('/processors', { name: 'Dr Ada' });
    const page = await open(byName(link), { others: [provider.issuer] });
    await press(page, 'Sign in with North ID');
    await page.getByLabel('Login').fill('ada');
    await press(page, 'Continue');
    await see(page, 'You have no role yet');
    await inspect(page, 'no-role');

    await press(page, 'Sign out');
    await see(page, 'You are signed out.');
    await inspect(page, 'sign-in-real');
    expect(await page.locator('.persona').count()).toBe(0);
    await press(page, 'Sign in with North ID');
    await go(page, 'Sign-in and security');
    await page.locator('.item', { hasText: 'North ID' }).getByText('In use now').waitFor();
  });
});

describe('a portal that is left alone', () => {
  const world = useConsortium({ limits: { idleSeconds: 8 } });

  it('warns, and then locks, although it keeps listening for messages', async () => {
    const { link } = await world.north.post('/processors', { name: 'Dr Bo' });
    const page = await open(byName(link));
    await addAuthenticator(page);
    await press(page, 'Set up a passkey');
    await see(page, 'Are you still there?');
    await see(page, 'Your sign-in has ended.');
    expect((await page.request.get(new URL('/v1/me', page.url()).href)).status()).toBe(401);
  });
});
