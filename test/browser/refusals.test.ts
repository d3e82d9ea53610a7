import { describe, expect, it } from 'vitest';
import { enter as importForm } from '../compatibility/misread-forms.js';
import { consent, deny, purposes } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier } from '../support/scene.js';
import { openStudy } from '../support/studies.js';
import { choose, go, inspect, press, see, useBrowser } from './browser.js';
import { confirm, enterAs, expectTrail } from './steps.js';

const open = useBrowser();
const world = useConsortium();

const enter = (patient) => enterAs(open, world.north, { patient });

describe('a patient', () => {
  it('leaves a study that only a broad grant put her in, and a new one leaves her out', async () => {
    await openStudy(world, []);
    const patient = await world.north.enrolPatient();
    await patient.grant({ purpose: 'research' });
    const page = await enter(patient.identifier);
    await go(page, 'Studies');
    await see(page, 'You have not joined, but what you share for research may reach');
    await inspect(page, 'study-broad');
    await confirm(page, 'Withdraw');
    await see(page, 'You withdrew');
    expect(await page.locator('.item').getByRole('button').allInnerTexts()).toEqual([
      'Read and decide',
    ]);

    await go(page, 'My sharing');
    await press(page, 'Share or keep private', 'link');
    await choose(page, 'All medical research');
    await press(page, 'Continue');
    await choose(page, 'One year');
    await press(page, 'Continue');
    await see(page, 'This does not bring you back into a study that you left: Hearts.');
    await inspect(page, 'study-stays-out');
    await press(page, 'I agree');
    await see(page, 'Your choice is saved.');
    const leftOut = page.getByText('This does not apply to requests for the purpose “Hearts”.');
    await expect.poll(() => leftOut.count()).toBe(2);
    expect(await page.getByText('The later choice counts').count()).toBe(0);
    await inspect(page, 'study-left');
  });

  it('reads of a refusal that waited, a form struck out, and a member that found her', async () => {
    const identifier = newIdentifier();
    const form = { id: 'opt-out', dateTime: '2021-03-01', patient: { identifier } };
    const refusal = deny({ purpose: purposes('HRESCH') });
    await importForm(world.north, consent(refusal, form));
    await world.north.post('/patients', { name: 'Wil', identifiers: [identifier] });
    await importForm(world.north, consent(refusal, { ...form, status: 'entered-in-error' }));
    const double = await world.south.enrolPatient();
    await world.south.post('/merges', { from: double.identifier, into: identifier });

    const page = await enter(identifier);
    await expectTrail(page, 'A refusal that north had entered for your number now counts for you.');
    await see(page, 'north found that a consent form was entered for you by mistake.');
    await see(page, 'south gave a number of yours, and learnt that you are enrolled.');
    await see(page, 'south proposed to merge your record with another');
    await inspect(page, 'refusal-trail');
  });
});
