import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readChannel } from '../support/channel.js';
import { useConsortium } from '../support/consortium.js';
import { leaks } from '../support/data-folder.js';
import { filesUnder } from '../support/scratch.js';
import { patientWith, visitSteps } from '../support/visits.js';

const PLANTED = {
  patient: 'Quirijn Zwartbroek',
  doctor: 'Dr Xanthippe Vlierboom',
  founding: 'Herbalist of the founding',
  growth: 'Research into quokkas',
  content: 'A remark about a zygomatic arch',
};

describe('the blocks of a real channel', () => {
  const world = useConsortium({
    hierarchies: {
      role: [
        { id: 'doctor', parent: 'any' },
        { id: 'herbalist', parent: 'any', label: PLANTED.founding },
      ],
    },
  });
  const read = async () => readChannel(await world.configOf('east'));
  /** The one call that each step added. */
  const steps = {};
  let secrets, channel;

  beforeAll(async () => {
    const { north, south } = world;
    const patient = await north.enrolPatient(PLANTED.patient);
    const doctor = await south.enrolProcessor('doctor', PLANTED.doctor);
    const nodes = [{ id: 'quokka-research', parent: 'research', label: PLANTED.growth }];
    for (const member of [north, south]) await member.post('/hierarchies/purpose', { nodes });
    await doctor.add(patient, 'mental-health', { note: PLANTED.content });
    const request = async (count) =>
      expect((await doctor.request(patient)).assets).toHaveLength(count);

    for (const [name, step] of Object.entries({
      grant: () => patient.grant(),
      'allowed request': () => request(1),
      revoke: () => patient.revoke(),
      'refused request': () => request(0),
      'request for nobody': () => doctor.request({ identifier: { system: 'a', value: 'b' } }),
    })) {
      const before = (await read()).calls.length;
      await step();
      const added = (await read()).calls.slice(before).filter(({ valid }) => valid);
      expect(added).toHaveLength(1);
      steps[name] = added[0];
    }
    await patient.grant();
    await doctor.download(await doctor.request(patient));
    await patient.post('/erasure', { confirm: true });
    const ids = { identifier: patient.identifier.value, id: patient.id, processor: doctor.id };
    secrets = { ...PLANTED, ...ids, type: 'mental-health', purpose: 'quokka-research' };
    channel = await read();
  });

  it('hold no name, identifier, label or content, and nor does any disk or log', () => {
    const blocks = channel.blocks.map((bytes, number) => ({ path: `block ${number}`, bytes }));
    expect(leaks(blocks, { control: 'Org2MSP' })).not.toEqual([]);
    expect(leaks(blocks, secrets)).toEqual([]);
    const files = ['fabric', 'members', 'run'].flatMap((folder) =>
      filesUnder(join(world.network.root, folder)),
    );
    expect(leaks(files, secrets)).toEqual([]);
  });

  it('have no key in two valid transactions, but the shared stamps and a purge', () => {
    const valid = channel.calls.filter((call) => call.valid);
    const keys = valid.flatMap(({ reads, writes, hashedWrites }) => [
      ...new Set([...reads, ...writes.map(({ key }) => key)]),
      ...hashedWrites.filter(({ purge }) => !purge).map(({ key }) => key),
    ]);
    const repeated = new Set(keys.filter((key, at) => keys.indexOf(key) !== at));
    expect(keys.length).toBeGreaterThan(100);
    expect([...repeated]).toEqual(['shared']);
    // Her key is written and purged, and her erasure leaves its traces.
    expect(valid.flatMap((call) => call.hashedWrites).map(({ purge }) => purge)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('look the same for a grant, a revoke, and an allowed and a refused request', () => {
    const looks = Object.values(steps).map(({ args, response, event, reads, writes }) => ({
      said: [args, response, event],
      reads: reads.map((key) => key.length),
      writes: writes.map(({ key, value }) => [key.length, value.length]),
    }));
    expect(looks[0].said).toEqual([['commit'], '', '']);
    expect(looks).toEqual(Array(5).fill(looks[0]));
  });

  it('link no visit to its patient by size or number, however long her record', async () => {
    const doctor = await world.south.enrolProcessor();
    const visits = [];
    for (const records of [1, 12, 60, 270, 700, 1_600]) {
      const patient = await patientWith(world.north, records);
      const before = (await read()).calls.length;
      for (const step of visitSteps(doctor, patient)) await step();
      const calls = (await read()).calls.slice(before).filter(({ valid }) => valid);
      visits.push(calls.map(({ writes }) => writes.map(({ value }) => value.length)));
      expect((await doctor.all('/obligations'))[0].assets).toHaveLength(patient.shared);
    }
    expect(visits[0]).toHaveLength(5);
    expect(visits).toEqual(Array(6).fill(visits[0]));
  });

  it('are each endorsed by a majority', () => {
    for (const { endorsers } of channel.calls) expect(new Set(endorsers).size).toBe(2);
  });
});
