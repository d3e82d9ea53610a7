import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';

const corpus = process.env.PLACET_CORPUS;
const TRACE = /depress|psychiatr|mental health|suicid|370143000|36923009/i;

function upload(...folders) {
  const form = new FormData();
  for (const folder of folders) {
    for (const name of readdirSync(join(corpus, folder))) {
      form.append('file', new Blob([readFileSync(join(corpus, folder, name))]), name);
    }
  }
  return form;
}

describe.skipIf(!corpus)('real records in, only consented data out (needs PLACET_CORPUS)', () => {
  const world = useConsortium();

  it('runs from the import to the deletion', { timeout: 300_000 }, async () => {
    const { north, south, east } = world;
    const report = await north.post('/imports', upload('synthea', 'bulk'));
    expect(report).toMatchObject({ resources: 2970, rejected: 0, patientsEnrolled: 19 });
    expect(report).toMatchObject({ noPatient: 191, stored: 2779 });
    const again = await north.post('/imports', upload('bulk', 'synthea'));
    expect(again).toMatchObject({ stored: 0, unchanged: 2779, relabelled: 0, patientsEnrolled: 0 });

    const file = readdirSync(join(corpus, 'synthea')).find((name) => name.startsWith('Milan'));
    const bundle = JSON.parse(readFileSync(join(corpus, 'synthea', file), 'utf8'));
    const resources = bundle.entry.map((entry) => entry.resource);
    const { system, value } = resources[0].identifier[2];
    const milan = await north.invitePatient({ system, value });
    const doctor = await south.enrolProcessor('doctor');
    const researcher = await east.enrolProcessor('researcher');
    expect((await doctor.request(milan)).assets).toEqual([]);

    await milan.grant({ role: 'care-staff' });
    await milan.block({ dataType: 'mental-health' });
    const access = await doctor.request(milan);
    const records = await doctor.download(access);
    expect(JSON.stringify(resources)).toMatch(TRACE);
    expect(JSON.stringify(records)).not.toMatch(TRACE);
    expect(records).toHaveLength(access.assets.length);
    expect(resources).toEqual(expect.arrayContaining(records));
    expect(records.filter((record) => record.resourceType === 'Observation')).toHaveLength(124);

    expect((await researcher.cohort({ purpose: 'cancer-research' })).assets).toEqual([]);
    await milan.grant({ purpose: 'research' });
    const cohort = await researcher.cohort({ purpose: 'cancer-research' });
    expect(new Set(cohort.assets.map((asset) => asset.patient)).size).toBe(1);
    const masked = JSON.stringify(await researcher.download(cohort));
    expect(masked).toContain(`Patient/${cohort.assets[0].patient}`);
    expect(masked).not.toMatch(TRACE);
    const ids = [...resources.map(({ id }) => id), ...resources[0].identifier.map((i) => i.value)];
    expect(['Milan', 'Beatty', ...ids].filter((known) => masked.includes(known))).toEqual([]);

    expect(await milan.all('/audit')).toContainEqual(
      expect.objectContaining({
        action: 'downloadAssets',
        outcome: 'allowed',
        purpose: 'treatment',
        actor: { kind: 'processor', id: doctor.id, name: doctor.name },
        count: records.length,
      }),
    );
    await milan.revoke({ role: 'care-staff' });
    expect((await doctor.call('GET', access.assets[0].url)).status).toBe(403);
    expect(await doctor.download(access)).toEqual([]);
    const [obligation, ...others] = await doctor.all('/obligations');
    expect(others).toEqual([]);
    expect(obligation.assets).toHaveLength(records.length);
    expect(await researcher.all('/obligations')).toEqual([]);

    await doctor.post(`/obligations/${obligation.id}/confirm`);
    expect(await milan.all('/deletions')).toMatchObject([{ state: 'confirmed' }]);
  });
});
