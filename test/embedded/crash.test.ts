import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { blocksOf } from '../support/data-folder.js';
import { importOf } from '../support/fhir-records.js';
import { NodeProcess } from '../support/node-process.js';
import { MRN } from '../support/party.js';
import { until } from '../support/waiting.js';
import { Workload } from '../support/workload.js';

const started = async () => (await NodeProcess.found()).start();

describe('a node that is killed', () => {
  it('loses nothing that it acknowledged, round after round under load', async () => {
    const node = await started();
    const load = await Workload.at(node.member());
    for (let round = 0; round < 6; round++) {
      const target = load.completed + 20;
      const stop = load.start(16);
      await until(() => load.completed >= target);
      await pause(round * 7);
      await node.kill();
      await stop();
      expect(await node.run('verify')).toMatchObject({ code: 0 });
      await node.start();
    }
    // Every failure is a connection that broke: none is an answer.
    expect(load.failures.filter((failure) => !(failure instanceof TypeError))).toEqual([]);
    expect(load.journeys.filter((journey) => journey.erasure).length).toBeGreaterThan(20);
    await load.expectNothingLost();

    const markers = blocksOf(node.data).flatMap((block) => block.markers);
    expect(new Set(markers).size).toBe(markers.length);
  });

  it('finishes an import that it was halfway through, when that is simply run again', async () => {
    const node = await started();
    const north = node.member();
    const { resources, send } = importOf(200, 20);
    const interrupted = send(north).catch(() => 'broken off');
    const isFiling = async () =>
      (await north.get('/audit?limit=1')).items[0].action === 'importAssets';
    await until(isFiling);
    await node.kill();
    expect(await interrupted).toBe('broken off');

    await node.start();
    const { body: report } = await send(north);
    expect(report).toMatchObject({ rejected: 0, newVersions: 0, patientsEnrolled: 0 });
    expect(report.stored).toBeGreaterThan(0);
    expect(report.unchanged).toBeGreaterThan(0);
    expect(report.stored + report.unchanged).toBe(resources.length);
    expect((await send(north)).body).toMatchObject({ stored: 0, unchanged: resources.length });
    for (const value of ['I0', 'I99', 'I199']) {
      const patient = await north.invitePatient({ system: MRN, value });
      expect(await patient.all('/assets')).toHaveLength(21);
    }
    expect(await node.run('verify')).toMatchObject({ code: 0 });
  });

  it('sends the obligation for a grant that expired while it was down, once', async () => {
    const node = await started();
    const [patient, doctor] = await Promise.all([
      node.member().enrolPatient(),
      node.member().enrolProcessor(),
    ]);
    await doctor.add(patient, 'lab-result', { value: 1 });
    const end = Date.now() + 4_000;
    await patient.grant({ to: new Date(end).toISOString() });
    expect(await doctor.download(await doctor.request(patient, { to: undefined }))).toHaveLength(1);
    await node.kill();
    await pause(end - Date.now());

    await node.start();
    await until(async () => (await doctor.all('/obligations')).length > 0);
    await node.kill();
    await node.start();
    await pause(500);
    expect(await doctor.all('/obligations')).toMatchObject([{ reason: 'consent-ended' }]);
  });

  it('completes a cohort that was running, and tells each patient once', async () => {
    const node = await started();
    const north = node.member();
    const researcher = await north.enrolProcessor('researcher');
    const patients = [];
    const enrol = async () => {
      const patient = await north.enrolPatient();
      await researcher.add(patient, 'lab-result', { value: 1 });
      await patient.grant({ purpose: 'research' });
      patients.push(patient);
    };
    while (patients.length < 450) await Promise.all(Array.from({ length: 50 }, enrol));

    const terms = researcher.terms({ purpose: 'cancer-research' });
    const before = await node.height();
    const { id } = await researcher.post('/access/cohort', terms);
    // The request is one block, and each hundred patients are another.
    await until(async () => (await node.height()) >= before + 2);
    await node.kill();
    const atCrash = blocksOf(node.data).length;

    await node.start();
    await until(async () => (await researcher.get(`/access/${id}?limit=1`)).state === 'done');
    expect(atCrash, 'the cohort was done before the crash').toBeLessThan(before + 6);
    const assets = await researcher.all(`/access/${id}`, 'assets');
    expect(assets).toHaveLength(patients.length);
    expect(new Set(assets.map((asset) => asset.patient)).size).toBe(patients.length);
    for (const patient of patients) {
      const told = (await patient.all('/audit')).map(({ action }) => action);
      expect(told.filter((action) => action === 'requestAccessByDataType')).toHaveLength(1);
    }
  });
});
