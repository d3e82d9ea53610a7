import { generateKeyPairSync } from 'node:crypto';
import { expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { verdict } from '../support/scene.js';
import { choose, go, inspect, pick, press, see, useBrowser } from './browser.js';
import { closed, enterAs, expectTrail, rowOf } from './steps.js';

const open = useBrowser();
const world = useConsortium();

async function begin(page, name, proof) {
  await press(page, 'Register a program');
  await page.getByLabel('Name').fill(name);
  await pick(page, 'Role', 'Doctor');
  await choose(page, proof);
}

it('an institution registers programs, and revokes one', async () => {
  const page = await enterAs(open, world.north, { staff: 'Jo' });
  await go(page, 'Programs');
  await begin(page, 'Ward <b>app</b>', 'With a client secret');
  await press(page, /^Register$/);
  const program = new Party(world.north.origin, await page.locator('.secret').innerText());
  expect(await program.get('/me')).toMatchObject({ name: 'Ward <b>app</b>' });
  await press(page, 'Done');

  await begin(page, 'Registry', 'With a key that is registered here');
  const keys = page.getByLabel('Its public keys');
  await keys.fill('-----BEGIN');
  await press(page, /^Register$/);
  await see(page, 'This is not a JWK Set.');
  await inspect(page, 'new-program');
  const { publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  await keys.fill(JSON.stringify({ keys: [publicKey.export({ format: 'jwk' })] }));
  await press(page, /^Register$/);
  await closed(page);
  expect(await world.north.all('/programs')).toMatchObject([
    { proof: 'secret' },
    { proof: 'keys' },
  ]);

  await rowOf(page, 'Ward').getByRole('button', { name: 'Revoke' }).click();
  await press(page, 'Revoke');
  await see(page, 'Ward <b>app</b> is revoked.');
  await inspect(page, 'programs');
  expect(await verdict(program.call('GET', '/me'))).toBe('401 unauthenticated');
  await expectTrail(page, 'Registry');
});
