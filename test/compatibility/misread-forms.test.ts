import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { Party } from '../support/party.js';
import { scratch } from '../support/scratch.js';
import { PATIENTLY } from '../support/waiting.js';
import { cohortOf, enter, FORMS } from './misread-forms.js';

it('corrects what 0.1.0 made of forms, and the rest when they are imported again', async () => {
  const folder = scratch();
  onTestFinished(folder.remove);
  await extract({ file: join(import.meta.dirname, 'misread-forms.tgz'), cwd: folder.path });
  const { tokens, cohort } = JSON.parse(readFileSync(join(folder.path, 'expected.json'), 'utf8'));
  const { url, close } = await serve({ data: join(folder.path, 'data'), port: 0 });
  onTestFinished(close);
  const north = new Party(url, tokens.north);
  const researcher = Object.assign(new Party(url, tokens.researcher), {
    role: 'researcher',
    institution: 'north',
  });
  const wronglyIn = [
    'same-day',
    'of-age',
    'recorded-late',
    'denied-year',
    'not-hers',
    'own-number',
  ];
  expect(cohort).toEqual([...wronglyIn, 'right', 'signer'].sort());

  const outdated = () => north.get('/imports/consents/outdated');
  await expect.poll(outdated, PATIENTLY).toMatchObject({ complete: true });
  const owed = async () => (await researcher.all('/obligations')).length;
  await expect.poll(owed, PATIENTLY).toBe(3);
  expect(await cohortOf(researcher)).toEqual([...wronglyIn.slice(3), 'right', 'signer'].sort());
  const listed = (await outdated()).items.map(({ patient }) => patient.value);
  expect(listed.sort()).toEqual(Object.keys(FORMS).sort());

  for (let night = 0; night < 2; night++) {
    for (const document of Object.values(FORMS).flat()) {
      expect(await enter(north, document)).toMatchObject({ applied: true });
    }
    expect(await cohortOf(researcher)).toEqual(['biosamples', 'in-error', 'right', 'signer']);
    expect([await owed(), (await outdated()).items]).toEqual([6, []]);
  }
});
