import { readdirSync, rmSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PlacetNode } from '../../src/service/node.js';
import { fingerprintOf } from '../support/data-folder.js';
import { NodeProcess } from '../support/node-process.js';
import { times } from '../support/scene.js';
import { Workload } from '../support/workload.js';

describe('a data folder', () => {
  it('has the same to say after a restart, and after its mirror is made anew', async () => {
    const node = await (await NodeProcess.found()).start();
    const load = await Workload.at(node.member());
    expect(await times(9, () => load.journey())).not.toContain(false);
    const { patient } = load.journeys[0];
    const views = () =>
      Promise.all([
        node.member().all('/audit'),
        ...['/audit', '/messages', '/obligations'].map((path) => load.doctor.all(path)),
        ...['/audit', '/consents', '/assets'].map((path) => patient.all(path)),
      ]);
    const before = await views();
    expect(before.map(({ length }) => length)).not.toContain(0);

    for (const whileStopped of [
      () => undefined,
      async () => expect(await node.run('rebuild')).toMatchObject({ code: 0 }),
      () => rmSync(node.path('mirror'), { recursive: true }),
    ]) {
      expect(await node.stop()).toMatchObject({ code: 0 });
      await whileStopped();
      await node.start();
      expect(await views()).toEqual(before);
    }
    await load.expectNothingLost();
  });

  it('is refused to a second process, which changes nothing, until the first has died', async () => {
    const node = await (await NodeProcess.found()).start();
    const patient = await node.member().enrolPatient();
    // The mirror is written a moment after the answer, and whole when the node stops.
    await node.stop();
    await node.start();
    const before = fingerprintOf(node.data);
    for (const command of ['serve', 'rebuild']) {
      const stderr = expect.stringMatching(/in use by another Placet process \(folder-in-use\)/);
      expect(await node.run(command)).toMatchObject({ code: 1, stdout: '', stderr });
    }
    expect(fingerprintOf(node.data)).toEqual(before);
    const grant = await patient.grant();

    await node.kill();
    await node.start();
    expect(await patient.all('/consents')).toMatchObject([{ id: grant.id }]);
  });

  it("is refused with another node's key file", async () => {
    const [one, other] = await times(2, () => NodeProcess.found());
    const mixed = PlacetNode.open({ data: one.data, keyFile: `${other.data}.key` });
    await expect(mixed).rejects.toMatchObject({ code: 'wrong-key' });
  });

  it('that has lost its vault says so, and does not pass for one without data', async () => {
    const node = await NodeProcess.found();
    const { doctor, patient } = await node.whileServing(async () => {
      const load = await Workload.at(node.member());
      await load.journey();
      await load.journeys[0].patient.grant();
      return { doctor: load.doctor, patient: load.journeys[0].patient };
    });
    rmSync(node.path('vault'), { recursive: true });
    await node.whileServing(async () => {
      const access = await doctor.request(patient);
      expect((await doctor.call('GET', access.assets[0].url)).body).toMatchObject({
        code: 'damaged',
      });
      expect(await doctor.download(access)).toMatchObject([
        { issue: [{ diagnostics: 'damaged' }] },
      ]);
    });
  });

  it.skipIf(process.platform === 'win32')('and its key file are for their owner only', async () => {
    const node = await NodeProcess.found();
    const parts = readdirSync(node.data, { recursive: true }).map((name) => node.path(name));
    const paths = [node.data, `${node.data}.key`, ...parts];
    expect(paths.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
  });
});
