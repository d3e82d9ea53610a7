import { rmSync } from 'node:fs';
import { afterEach, describe, expect, it } from 'vitest';
import { placet } from '../support/cli.js';
import { useConsortium } from '../support/consortium.js';
import { leaks, slotsOf, vaultKeysOf } from '../support/data-folder.js';
import { MEMBERS } from '../support/fabric.js';
import { scene, verdict } from '../support/scene.js';
import { filesUnder } from '../support/scratch.js';
import { PATIENTLY } from '../support/waiting.js';

describe('a member that is down', () => {
  const world = useConsortium();
  afterEach(() => world.network.up());

  /** A patient of north whose one note east holds, and the URL that south's doctor has for it. */
  async function shared() {
    const cast = await scene(world);
    await cast.patient.grant();
    const access = await cast.doctor.request(cast.patient);
    return { ...cast, access, url: access.assets[0].url };
  }

  it('has its part shown as unavailable, never as no data', async () => {
    const { patient, doctor, url } = await shared();
    await doctor.add(patient, 'lab-result', { name: 'at south' });
    await world.stopPart('node', 'east');

    const access = await doctor.request(patient);
    expect(access.assets).toHaveLength(2);
    expect(await verdict(doctor.call('GET', url))).toBe('502 source-unavailable');
    const lines = await doctor.download(access);
    expect(lines).toHaveLength(2);
    expect(lines).toContainEqual({ name: 'at south' });
    expect(JSON.stringify(lines)).toMatch(/OperationOutcome.*east, cannot be reached/);

    await world.network.up();
    expect(await doctor.get(url)).toEqual({ name: 'note' });
  });

  it('makes a cohort with criteria say that it is incomplete', async () => {
    const { patient, doctor, nurse } = await scene(world);
    const purpose = 'cancer-research';
    await nurse.add(patient, 'condition', {
      resourceType: 'Condition',
      code: { coding: [{ code: 'x' }] },
    });
    await patient.grant({ purpose, processor: doctor.id });
    const cohort = async () => {
      const terms = doctor.terms({ purpose, criteria: [{ codes: [{ code: 'x' }] }] });
      const { patients, incomplete } = await doctor.untilDone(
        (await doctor.post('/access/cohort', terms)).id,
      );
      return { patients, incomplete };
    };
    expect(await cohort()).toEqual({ patients: 1 });
    await world.stopPart('node', 'east');
    expect(await cohort()).toEqual({ patients: 0, incomplete: true });
  });

  it('refuses releases when it has lost the ledger, and says so', async () => {
    const { patient, doctor, url } = await shared();
    const readiness = async () => (await fetch(`${doctor.origin}/readyz`)).json();
    await world.stopPart('peer', 'south', 'SIGKILL');
    await expect.poll(readiness, PATIENTLY).toMatchObject({
      status: 503,
      detail: expect.stringContaining('lost its Fabric peer'),
    });
    expect(await verdict(doctor.call('GET', url))).toBe('503 unavailable');

    await patient.revoke();
    await world.network.up();
    expect(await verdict(doctor.call('GET', url))).toBe('403 access-denied');
  });

  it('stops the last member, which is no majority', async () => {
    const patient = await world.north.enrolPatient();
    await world.stopPart('node', 'south');
    await world.stopPart('node', 'east');
    const { body } = await patient.call('POST', '/consents', { effect: 'block' });
    expect(body).toMatchObject({ status: 503, detail: expect.stringContaining('No majority') });
    await world.network.up();
    expect(await patient.all('/consents')).toEqual([]);
  });

  it('erases a patient when it is back, also one who came and went meanwhile', async () => {
    const inVault = () => vaultKeysOf(world.dataOf('east'));
    await world.stopPart('node', 'east');
    const [before, earlier] = [await inVault(), await slotsOf(world.dataOf('east'))];
    await world.network.up();
    const { patient } = await shared();
    await world.stopPart('node', 'east');
    await world.stopPart('peer', 'east');
    const hers = (await inVault()).filter((row) => !before.includes(row));
    expect(hers).toHaveLength(1);
    const [{ key, patient: id }] = (await slotsOf(world.dataOf('east'))).slice(earlier.length);
    const wrapped = {};
    for (const member of MEMBERS) {
      const slots = await slotsOf(world.dataOf(member));
      wrapped[member] = slots.find((slot) => slot.patient === id).bytes;
    }

    await patient.post('/erasure', { confirm: true });
    await (await world.north.enrolPatient()).post('/erasure', { confirm: true });
    const stayer = await world.north.enrolPatient();
    await world.network.up();
    const nurse = await world.east.enrolProcessor('nurse');
    await stayer.grant();
    expect((await nurse.request(stayer)).state).toBe('done');

    await world.stopPart('node', 'east');
    // In its place are the traces of the two numbers.
    expect(await inVault()).not.toContain(hers[0]);
    expect(await inVault()).toHaveLength(before.length + 2);
    const files = MEMBERS.flatMap((member) => filesUnder(world.dataOf(member)));
    expect(leaks(files, { key, ...wrapped })).toEqual([]);
  });

  it('rebuilds its mirror by command, and from an empty disk with only its keys', async () => {
    const { patient, doctor, url } = await shared();
    await patient.block({ dataType: 'genetic' });
    const views = () => Promise.all(['/consents', '/audit', '/assets'].map((p) => patient.all(p)));
    const before = await views();

    await world.stopPart('node', 'north');
    const folder = ['--data', world.dataOf('north'), '--fabric', world.configFileOf('north')];
    const { blocks } = await placet.json('verify', ...folder);
    expect(await placet.json('rebuild', ...folder)).toEqual({ blocks });
    await world.network.up();
    expect(await views()).toEqual(before);

    await world.stopPart('node', 'north');
    rmSync(world.dataOf('north'), { recursive: true });
    await world.network.up();
    expect(await views()).toEqual(before);
    expect(await doctor.get(url)).toEqual({ name: 'note' });
  });
});
