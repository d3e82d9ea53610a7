import { describe, expect, it } from 'vitest';
import { bindingOf } from '../../src/contract/governance/key-request.js';
import { Identity } from '../../src/sealing/identity.js';
import { membershipFrom } from '../../src/service/keys/membership.js';
import { requestKeys } from '../../src/service/keys/request.js';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { scene, times, verdict } from '../support/scene.js';
import { simulatedChip } from '../support/snp.js';

const world = useConsortium();

async function adopt(motion) {
  expect(await world.north.post('/proposals', motion)).toMatchObject({ adopted: false });
  expect(await world.south.post('/proposals', motion)).toMatchObject({ adopted: true });
}

describe('a rotation', () => {
  it('fails no request, and leaves data, tokens, URLs and pseudonyms as they were', async () => {
    const { patient, doctor } = await scene(world);
    await patient.grant({ purpose: 'any' });
    const [{ url }] = (await doctor.request(patient)).assets;
    const pseudonym = async () => (await doctor.cohort()).assets[0].patient;
    const [before, { epoch }] = [await pseudonym(), await world.north.get('/keys')];

    let [rotating, served] = [true, 0];
    const hasty = new Party(doctor.origin, doctor.token);
    const load = times(4, async () => {
      for (; rotating; served++) expect(await hasty.get(url)).toEqual({ name: 'note' });
    });
    for (const member of [world.north, world.south, world.east]) await member.post('/keys/rotate');
    rotating = false;
    await load;
    expect(served).toBeGreaterThanOrEqual(4);
    expect(await world.north.get('/keys')).toMatchObject({ epoch: epoch + 3, rotationDue: false });
    expect(await pseudonym()).toMatch(before);
    await patient.revoke();
    expect(await verdict(doctor.call('GET', url))).toBe('403 access-denied');
  });
});

describe('a running member', () => {
  it('gives the keys to an attested node once its code is admitted, for a fresh report', async () => {
    const chip = await simulatedChip();
    const own = await world.credentialOf('south');
    const from = { urls: [world.north.origin], member: 'south', credential: own };
    const ask = (more?) => requestKeys({ ...from, ...more }, new Identity(), chip.attest);
    await expect(ask()).rejects.toThrow('not on the list');
    await adopt({ kind: 'admit-code', code: chip.code });
    for (const credential of [undefined, await world.credentialOf('east')]) {
      await expect(ask({ credential })).rejects.toThrow('not shown that it is of');
    }
    expect(await ask()).toHaveLength((await world.north.get('/keys')).epoch + 1);

    const anyone = new Party(world.north.origin, undefined, world.north.afterCall);
    const { challenge } = await anyone.post('/keys/challenge');
    const asked = { member: 'south', challenge, publicKey: new Identity().publicKey };
    const evidence = chip.evidence(bindingOf(asked));
    const shown = (about) => ({
      ...about,
      evidence,
      membership: membershipFrom(own, bindingOf(about)),
    });
    const request = shown(asked);
    await anyone.post('/keys/release', request);
    const before = await world.south.get('/keys');
    expect(before.attested).toMatchObject([{ publicKey: asked.publicKey }]);
    for (const stale of [request, shown({ ...asked, ...(await anyone.post('/keys/challenge')) })]) {
      const { body } = await anyone.call('POST', '/keys/release', stale);
      expect(body).toMatchObject({ status: 401, detail: expect.stringContaining('stale') });
    }
    expect(await world.south.get('/keys')).toEqual(before);
    expect(JSON.stringify(await world.south.all('/messages'))).toContain('keys to your node (snp)');
  });
});

describe('a member that is removed', () => {
  it('loses its roles and its say, and the others go on under a new key', async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world, {});
    const orphan = await world.east.enrolPatient();
    for (const one of [patient, orphan]) {
      await doctor.add(one, 'document', { name: 'at south' });
      await one.grant();
    }
    const [{ url }] = (await nurse.request(patient)).assets;
    const { epoch } = await world.north.get('/keys');

    await adopt({ kind: 'remove-member', member: 'east' });
    const content = Buffer.from('name,role\nBo,nurse').toString('base64');
    expect(await world.north.post('/imports/tables/staff', { content })).toMatchObject({
      applied: true,
    });
    expect(await seenBy(doctor)).toEqual(['at south']);
    expect(await world.north.get('/keys')).toMatchObject({ epoch: epoch + 1, rotationDue: false });
    expect((await world.north.all('/members')).map(({ id }) => id)).toEqual(['north', 'south']);
    expect((await nurse.call('GET', url)).status).toBeGreaterThanOrEqual(400);
    expect((await world.east.call('POST', '/keys/rotate')).status).toBeGreaterThanOrEqual(400);
    // She has no node left at which to revoke.
    expect((await doctor.request(orphan)).assets).toEqual([]);
  });
});
