import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { blind } from '../../src/sealing/keyring.js';
import { PlacetNode } from '../../src/service/node.js';
import { verify } from '../../src/service/storage/verify.js';
import { keyringOf, leaks, segmentsOf, slotsOf, withStore } from '../support/data-folder.js';
import { NodeProcess } from '../support/node-process.js';
import { filesUnder } from '../support/scratch.js';

const NAME = 'Zsófia Quenneville';
const CONTENT = { note: 'hears voices at night' };

/** Two patients whose data a doctor has fetched. The first is the one to be erased. */
async function twoPatients(node) {
  const doctor = await node.member().enrolProcessor();
  const enrol = async (name, content) => {
    const patient = await node.member().enrolPatient(name);
    const asset = await doctor.add(patient, 'mental-health', content);
    await patient.grant();
    const access = await doctor.request(patient);
    expect(await doctor.download(access)).toEqual([content]);
    return Object.assign(patient, { asset, access });
  };
  return { doctor, patient: await enrol(NAME, CONTENT), other: await enrol('Other', 'stays') };
}

const erase = (patient) => patient.post('/erasure', { confirm: true });

/** A slot is an IV, and then the key under the store's cipher. */
const copiesOf = ({ key, bytes }, node) =>
  leaks(filesUnder(node.data), { 'her key': key, 'her wrapped key': bytes.subarray(16, 48) });

/** How many entries the vault and the mirror have under a patient's blinded names. */
async function entriesOf({ patient }, { data }) {
  const keyring = await keyringOf(data);
  const count = (store, key, kind) =>
    withStore(data, store, (open) => open.keys(blind(key, kind, patient)).length);
  return {
    vault: await count('vault', keyring.vaultNames, 'vault'),
    mirror: await count('mirror', keyring.localNames, 'group'),
  };
}

describe('erasure', () => {
  it('leaves no copy of her key, wrapped or not, by the time that it is answered', async () => {
    const node = await (await NodeProcess.found()).start();
    const { patient } = await twoPatients(node);
    const [hers, others] = await slotsOf(node.data);
    expect(copiesOf(hers, node)).toEqual([`her wrapped key in ${node.path('patient-keys')}`]);

    await erase(patient);
    await node.kill();
    expect(copiesOf(hers, node)).toEqual([]);
    expect(await slotsOf(node.data)).toMatchObject([{ key: Buffer.alloc(32) }, others]);
    expect(await entriesOf(hers, node)).toEqual({ vault: 0, mirror: 0 });
    expect(await entriesOf(others, node)).toMatchObject({ vault: 1 });
    expect((await entriesOf(others, node)).mirror).toBeGreaterThan(0);
  });

  it('leaves nothing in the ledger that tells a holder of the key file who she was', async () => {
    const node = await NodeProcess.found();
    const { patient, doctor } = await node.whileServing(async () => {
      const people = await twoPatients(node);
      await erase(people.patient);
      return people;
    });
    const bytes = Buffer.from(JSON.stringify(await segmentsOf(node.data)));
    const hers = { NAME, ...CONTENT, identifier: patient.identifier.value, id: patient.id };
    const found = leaks([{ path: 'segments', bytes }], { ...hers, doctor: doctor.name });
    expect(found).toEqual(['doctor in segments']);
  });

  it('takes a merged record, and all that was written about her in other places', async () => {
    const node = await NodeProcess.found();
    const hers = {
      twin: 'Sofia Kenneville',
      request: 'for her lupus',
      emergency: 'seizure at the pool',
      note: 'ambulance confirms',
      proxy: 'Brother Ambrus',
      file: 'biopsy.pdf',
      wording: 'agreed for my sister',
    };
    await node.whileServing(async () => {
      const north = node.member();
      const { patient, other, doctor } = await twoPatients(node);
      const twin = await north.enrolPatient(hers.twin);
      hers.identifier = twin.identifier.value;
      // A repeatable request keeps its answer.
      const post = (party, path, body) => party.post(path, body, { 'idempotency-key': path });
      const about = { patient: twin.identifier, role: 'doctor', institution: 'north' };
      await north.post('/emergency-policy', { roles: ['doctor'], dataTypes: ['any'] });
      const asked = await post(doctor, '/consent-requests', {
        ...about,
        purpose: 'treatment',
        to: '2090',
        reason: hers.request,
      });
      const { id } = await post(doctor, '/access/emergency', { ...about, reason: hers.emergency });
      await post(north, `/emergency-reviews/${id}/close`, {
        finding: 'justified',
        note: hers.note,
      });
      const named = await post(twin, '/delegations', { name: hers.proxy, to: '2090' });
      await post(other, '/delegations/accept', { code: named.code });
      const acting = other.under(named.id);
      await post(acting, `/consent-requests/${asked.id}/accept`, {
        wording: { text: hers.wording, language: 'en' },
      });
      await post(acting, '/assets/own', {
        dataType: 'document',
        file: { name: hers.file, type: 'a/b', base64: 'AA==' },
      });
      await post(north, '/merges', { from: twin.identifier, into: patient.identifier });
      await erase(patient);
    });
    const bytes = Buffer.from(JSON.stringify(await segmentsOf(node.data)));
    expect(leaks([{ path: 'segments', bytes }], hers)).toEqual([]);
    const slots = await slotsOf(node.data);
    expect(slots.map(({ key }) => key.equals(Buffer.alloc(32)))).toEqual([true, false, true]);
    expect(await verify(node)).toMatchObject({ erasures: 2 });
  });

  it('leaves a ledger that verifies and rebuilds, and lets her enrol anew', async () => {
    const node = await NodeProcess.found();
    const { patient, other, doctor } = await node.whileServing(async () => {
      const people = await twoPatients(node);
      await erase(people.patient);
      return people;
    });
    expect(JSON.parse((await node.run('verify', '--json')).stdout)).toMatchObject({ erasures: 1 });
    expect(await node.run('rebuild')).toMatchObject({ code: 0 });

    await node.whileServing(async () => {
      expect((await patient.call('GET', '/me')).status).toBe(401);
      expect(await other.get(`/assets/${other.asset.id}`)).toBe('stays');
      expect(await doctor.all('/obligations')).toMatchObject([{ reason: 'erased' }]);
      const trails = JSON.stringify([
        await doctor.all('/audit'),
        await node.member().all('/audit'),
      ]);
      expect(trails).toContain(other.identifier.value);
      expect(trails).not.toContain(patient.identifier.value);

      const person = { identifiers: [patient.identifier], name: NAME };
      const { id, invitation } = await node.member().post('/patients', person);
      const anew = await node.member().redeem(invitation);
      expect(id).not.toBe(patient.id);
      expect([await anew.all('/assets'), await anew.all('/consents')]).toEqual([[], []]);
      await doctor.add(patient, 'lab-result', 'new');
      await anew.grant();
      expect(await doctor.download(await doctor.request(patient))).toEqual(['new']);
      expect(await doctor.download(patient.access)).toEqual([]);
    });
    expect(await verify(node)).toMatchObject({ erasures: 1 });
  });

  it('is finished by the next start, if a crash came straight after its block', async () => {
    const node = await NodeProcess.found();
    const { patient } = await node.whileServing(() => twoPatients(node));
    const [hers] = await slotsOf(node.data);
    const filter = (path) => path !== node.path('ledger');
    cpSync(node.data, `${node.data}.before`, { recursive: true, filter });
    await node.whileServing(() => erase(patient));
    cpSync(`${node.data}.before`, node.data, { recursive: true });
    expect(copiesOf(hers, node)).toHaveLength(1);

    await (await PlacetNode.open(node)).close();
    expect(copiesOf(hers, node)).toEqual([]);
    expect(await entriesOf(hers, node)).toEqual({ vault: 0, mirror: 0 });
  });

  it('is found undone when a backup brings her key back, and a rebuild does it again', async () => {
    const node = await NodeProcess.found();
    const { patient, other } = await node.whileServing(() => twoPatients(node));
    const [hers] = await slotsOf(node.data);
    const backup = readFileSync(node.path('patient-keys'));
    await node.whileServing(() => erase(patient).then(() => other.revoke()));
    writeFileSync(node.path('patient-keys'), backup);

    await expect(verify(node)).rejects.toThrow('whose key is still in the key store');
    await (await PlacetNode.open({ data: node.data, rebuild: true })).close();
    expect(copiesOf(hers, node)).toEqual([]);
    expect(await verify(node)).toMatchObject({ erasures: 1 });
  });

  it('is found unrecorded when a key is destroyed that no block erases', async () => {
    const node = await NodeProcess.found();
    const { patient } = await node.whileServing(() => twoPatients(node));
    cpSync(node.path('ledger'), `${node.data}.before`, { recursive: true });
    await node.whileServing(() => erase(patient));
    cpSync(`${node.data}.before`, node.path('ledger'), { recursive: true });
    await expect(verify(node)).rejects.toThrow('no block erases her');
  });
});
