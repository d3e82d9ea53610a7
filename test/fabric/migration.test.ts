import { describe, expect, it, onTestFinished } from 'vitest';
import { placet } from '../support/cli.js';
import { startEmbedded } from '../support/consortium.js';
import { startFabric } from '../support/fabric.js';
import { importOf } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { scene, verdict } from '../support/scene.js';

const LISTS = {
  patient: ['/consents?history=true', '/audit', '/messages', '/assets', '/deletions'],
  doctor: ['/audit', '/obligations'],
  north: ['/audit', '/processors'],
};

/** All that the parties see, without the address of their node. */
async function viewsOf(parties) {
  const views = [];
  for (const [name, paths] of Object.entries(LISTS)) {
    for (const path of paths) views.push(await parties[name].all(path));
  }
  return JSON.stringify(views).replace(/127\.0\.0\.1:\d+/g, '');
}

describe('an embedded consortium that moves to Fabric', () => {
  it('keeps its people, tokens, rules, trails, content, URLs and erasures', async () => {
    const old = await startEmbedded();
    // More patients and bytes than one transaction of the move takes.
    const { resources, send } = importOf(300, 5);
    await send(old.north);
    const { patient, doctor, nurse, ids } = await scene(old, { note: 'document', x: 'imaging' });
    await patient.grant();
    const access = await doctor.request(patient);
    await doctor.download(access);
    await patient.block({ dataType: 'imaging' });
    const twin = await old.north.enrolPatient();
    const merged = await nurse.add(twin, 'allergy', 'merged');
    await old.north.post('/merges', { from: twin.identifier, into: patient.identifier });
    const gone = await old.south.enrolPatient();
    await gone.post('/erasure', { confirm: true });
    const { invitation } = await old.east.post('/processors', { name: 'Not yet signed in' });
    const before = await viewsOf({ patient, doctor, north: old.north });

    let world;
    const move = async () => (world = await startFabric({ from: { data: old.data } }));
    await expect(old.restart(move)).rejects.toThrow('has moved to Fabric');
    onTestFinished(() => world.stop().then(old.stop));
    const at = (id, party) =>
      Object.assign(new Party(world[id].origin, party.token, world.settle), {
        identifier: party.identifier,
      });
    const [her, him, north] = [at('north', patient), at('south', doctor), at('north', old.north)];

    expect(await viewsOf({ patient: her, doctor: him, north })).toBe(before);
    const [allowed, blocked] = ['document', 'imaging'].map(
      (type) => access.assets.find(({ dataType }) => dataType === type).url,
    );
    expect(await him.get(allowed)).toEqual({ name: 'note' });
    expect(await verdict(him.call('GET', blocked))).toBe('403 access-denied');
    expect(await her.get(`/assets/${ids.x}`)).toEqual({ name: 'x' });
    expect(await her.get(`/assets/${merged.id}`)).toBe('merged');
    expect((await send(north)).body).toMatchObject({ stored: 0, unchanged: resources.length });
    expect(await verdict(at('south', gone).call('GET', '/me'))).toBe('401 unauthenticated');
    expect(await (await world.east.redeem(invitation)).get('/me')).toMatchObject({ roles: [] });
    // A token works at its own member's node alone.
    expect(await verdict(at('north', nurse).call('GET', '/me'))).toBe('401 unauthenticated');

    const folder = ['--data', world.dataOf('east'), '--fabric', world.configFileOf('east')];
    await her.post('/erasure', { confirm: true });
    expect(await placet.json('verify', ...folder)).toMatchObject({ erasures: 3 });
  });
});
