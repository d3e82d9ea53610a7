import { describe, expect, it } from 'vitest';
import { verifyDocument } from '../../src/evidence/verify.js';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier, verdict } from '../support/scene.js';
import { bind, fileKey } from '../support/signer.js';
import { addAuthenticator, choose, downloaded, go, inspect } from './browser.js';
import { press, see, useBrowser } from './browser.js';

const open = useBrowser();
const world = useConsortium();

async function welcome({ link }) {
  const page = await open(link.replace('127.0.0.1', 'localhost'));
  await addAuthenticator(page);
  await press(page, 'Set up a passkey');
  return page;
}

describe('a patient with a passkey', () => {
  it('binds it, signs with it, stops a replacement, and takes evidence home', async () => {
    const identifier = newIdentifier();
    const page = await welcome(
      await world.north.post('/patients', { name: 'Ada', identifiers: [identifier] }),
    );
    await go(page, 'Sign-in and security');
    await see(page, 'Software mode');
    await press(page, 'Choose my key');
    await page.locator('.choice').first().click();
    await inspect(page, 'bind-key');
    await press(page, 'Continue');
    await see(page, 'Your key is in use.');
    await inspect(page, 'own-key');

    const impostor = await world.north.invitePatient(identifier);
    const grant = { effect: 'grant', purpose: 'any', to: '2099' };
    expect(await verdict(impostor.call('POST', '/consents', grant))).toBe('403 signature-required');
    await bind(impostor, fileKey());
    await page.goto(new URL('/sharing', page.url()).href);
    await see(page, 'Your key is about to be replaced');
    await inspect(page, 'key-replacement');
    await press(page, 'Keep my key');
    await see(page, 'Your key stays.');

    await press(page, 'Share or keep private', 'link');
    await choose(page, 'Cancer research, nothing sensitive');
    await press(page, 'Continue');
    await choose(page, 'One year');
    await press(page, 'Continue');
    await press(page, 'I agree');
    await see(page, 'Your choice is saved.');
    for (const step of [/^Pause/, /^Pause/, /^Resume/, /^Resume/]) await press(page, step);
    await expect.poll(() => impostor.all('/consents')).toMatchObject([{ effect: 'grant' }]);

    await go(page, 'Messages');
    const receipt = await downloaded(page, () => press(page, 'Proof', 'link'));
    expect(verifyDocument(receipt).proven).toHaveLength(1);
    await go(page, 'Download or erase');
    const dossier = await downloaded(page, () => press(page, 'Download the evidence', 'link'));
    expect(verifyDocument(dossier).heading).toMatchObject({ owner: { name: 'Ada' } });

    await press(page, /^Erase/);
    await page.getByRole('dialog').locator('label').click();
    await press(page, /^Erase/);
    await see(page, 'Your records and your account have been erased.');
  });
});

describe('an institution', () => {
  it('approves a motion, and changes the key', async () => {
    await world.south.post('/proposals', { kind: 'remove-member', member: 'east' });
    const page = await welcome(await world.north.post('/invitations', { staff: 'Bo' }));
    await go(page, 'Ledger');
    await see(page, 'Remove east');
    await inspect(page, 'keys');
    await press(page, 'Approve');
    await see(page, 'it is in force');
    await press(page, 'Change the key');
    await see(page, 'The new key is in use.');
    expect(await world.north.get('/keys')).toMatchObject({ epoch: 1, rotationDue: false });
  });
});
