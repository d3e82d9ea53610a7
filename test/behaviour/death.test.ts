import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { aged, guardianOf, proxyOf } from '../support/family.js';
import { mailServer } from '../support/receivers.js';
import { verdict } from '../support/scene.js';
import { result, Source, version } from '../support/source.js';
import { PATIENTLY } from '../support/waiting.js';

const post = await mailServer();
const world = useConsortium({ mail: post.settings, consortiumLimits: { mailSeconds: 1 } });
afterAll(post.close);

async function living(more = {}) {
  const ehr = new Source(world.north);
  const her = ehr.patient({ ...version(1), ...more });
  await ehr.send(her, result('o', her, 1));
  const patient = await world.north.invitePatient(her.number);
  const doctor = await world.south.enrolProcessor();
  const describe = (number, fields?) => ehr.send({ ...her, ...version(number), ...fields });
  const shared = async () =>
    (await doctor.download(await doctor.request(patient, { to: undefined }))).length;
  return { patient, doctor, shared, describe, die: () => describe(2, { deceasedBoolean: true }) };
}

describe('her death', () => {
  it("ends every delegation, and a guardian's grants with it", async () => {
    const { patient, doctor, shared, die } = await living({ birthDate: aged(6) });
    const mother = await guardianOf(world, patient, aged(6));
    const proxy = await proxyOf(world, patient);
    const { code } = await patient.post('/delegations', { name: 'Later', to: '2090' });
    await mother.grant();
    expect(await shared()).toBe(2);

    await die();
    for (const delegate of [mother, proxy]) {
      expect(await verdict(delegate.call('GET', '/assets'))).toBe('409 delegation-ended');
    }
    const late = (await world.east.enrolPatient()).call('POST', '/delegations/accept', { code });
    expect(await verdict(late)).toBe('409 delegation-ended');
    await expect(guardianOf(world, patient, aged(6))).rejects.toThrow('death has been recorded');
    expect(await shared()).toBe(0);
    expect(await doctor.all('/obligations')).toHaveLength(1);
  });

  it('leaves her refusals standing, also against whoever has her token', async () => {
    const { patient, shared, die, describe } = await living();
    await patient.grant();
    const block = await patient.block();
    await die();
    await expect(patient.delete(`/consents/${block.id}`)).rejects.toThrow('recorded her death');
    await expect(patient.grant()).rejects.toThrow('recorded her death');
    expect(await shared()).toBe(0);

    // The source had the wrong person.
    await describe(3);
    await patient.delete(`/consents/${block.id}`);
    expect(await shared()).toBe(2);
  });

  it('stops her mail', async () => {
    const [dead, alive] = [await living(), await living()];
    const addresses = [randomUUID(), randomUUID()].map((name) => `${name}@patients.example`);
    await dead.patient.post('/mail', { address: addresses[0] });
    await alive.patient.post('/mail', { address: addresses[1] });
    await dead.die();
    const before = post.to(addresses[0]).length;
    for (const round of [1, 2]) {
      for (const one of [dead, alive]) await one.shared();
      await expect
        .poll(() => post.to(addresses[1]).length, PATIENTLY)
        .toBeGreaterThanOrEqual(round);
    }
    expect(post.to(addresses[0])).toHaveLength(before);
  });

  it('ends what she did for others', async () => {
    const { patient: mother, die } = await living();
    const child = await world.north.enrolPatient();
    const body = { patient: child.identifier, guardian: mother.identifier, birthDate: aged(3) };
    await mother.under((await world.north.post('/delegations', body)).id).grant();
    await die();
    expect(await child.all('/delegations')).toMatchObject([{ state: 'ended' }]);
    expect(await child.all('/consents')).toEqual([]);
  });
});
