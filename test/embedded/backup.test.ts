import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { backUp } from '../../src/service/backup/backup.js';
import { restore } from '../../src/service/backup/restore.js';
import { found } from '../../src/service/consortium/founding.js';
import { placet, useFolder } from '../support/cli.js';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { leaks, slotsOf } from '../support/data-folder.js';
import { forMutations, outcomeOf } from '../support/mutations.js';
import { Party } from '../support/party.js';
import { scene, times, verdict } from '../support/scene.js';
import { filesUnder } from '../support/scratch.js';
import { result, Source } from '../support/source.js';

const world = useConsortium({}, startEmbedded);
const folder = useFolder();
const key = () => ['--key-file', `${world.data}.key`];

const backup = () => placet.quiet('backup', '--data', world.data, '--out', folder.path());

/** Restores and serves. `at` gives a party as it is at the new node. */
async function restored(file, ...args) {
  const data = folder.path();
  const report = await placet.json('restore', file, '--data', data, ...key(), ...args);
  const { url, close } = await serve({ data, keyFile: key()[1], port: 0 });
  onTestFinished(close);
  const at = ({ token, role, institution }) =>
    Object.assign(new Party(url, token), { role, institution });
  return { data, report, url, at };
}

describe('a backup', () => {
  it('is whole although the node serves, enrols, erases and rotates meanwhile', async () => {
    const { patient, doctor, ids } = await scene(world);
    await patient.grant();
    let busy = true;
    const load = times(4, async (worker) => {
      while (busy) {
        const passing = await world.north.enrolPatient();
        await doctor.add(passing, 'document', { some: 'content' });
        if (worker === 0) await passing.post('/erasure', { confirm: true });
        if (worker === 1) await world.south.post('/keys/rotate');
      }
    });
    const files = [await backup(), await backup(), await backup()];
    busy = false;
    await load;
    for (const file of files) {
      const { at, report, data } = await restored(file, '--accept-loss');
      expect(report).toMatchObject({ ledger: 'embedded', missingContent: 0 });
      expect(await at(patient).get(`/assets/${ids.note}`)).toEqual({ name: 'note' });
      expect((await at(doctor).request(patient)).assets).toHaveLength(1);
      await placet.text('verify', '--data', data, ...key());
    }
  });

  it('has the content of a record that was merged into another', async () => {
    const { patient: twin, ids } = await scene(world);
    const patient = await world.north.enrolPatient();
    await world.north.post('/merges', { from: twin.identifier, into: patient.identifier });
    const { at, report } = await restored(await backup(), '--accept-loss');
    expect([report.missingContent, await at(patient).get(`/assets/${ids.note}`)]).toEqual([
      0,
      { name: 'note' },
    ]);
  });

  it('gives a thief no name, identifier, content or key', async () => {
    const { patient, doctor } = await scene(world, { 'a zygomatic remark': 'document' });
    const { node, consortium } = JSON.parse(readFileSync(key()[1], 'utf8'));
    const secrets = {
      patient: patient.name,
      identifier: patient.identifier.value,
      doctor: doctor.name,
      content: 'a zygomatic remark',
      node: Buffer.from(node, 'base64'),
      consortium: Buffer.from(consortium[0], 'base64'),
      hers: (await slotsOf(world.data)).at(-1).key,
    };
    const files = [{ path: 'backup', bytes: readFileSync(await backup()) }];
    expect(leaks(files, { control: 'embedded' })).toHaveLength(1);
    expect(leaks(files, secrets)).toEqual([]);
  });
});

describe('a backup from before an erasure and a revocation', () => {
  let file, erased, revoking, slot, receipt;
  beforeAll(async () => {
    [revoking, erased] = [await scene(world), await scene(world)];
    slot = (await slotsOf(world.data)).at(-1);
    for (const { patient } of [erased, revoking]) await patient.grant();
    file = await backup();
    await erased.patient.post('/erasure', { confirm: true });
    await revoking.patient.revoke();
    await revoking.nurse.add(revoking.patient, 'document', 'later');
    receipt = await receiptFile(revoking.patient);
  });

  async function receiptFile(party) {
    const [{ id }] = (await party.get('/audit?limit=1')).items;
    return folder.file(undefined, (await party.call('GET', `/audit/${id}/receipt`)).text);
  }

  it('keeps both once it catches up with the ledger', async () => {
    const { at, data, report, url } = await restored(file, '--ledger-from', world.data);
    expect(report.missingContent).toBe(1);
    expect(await verdict(at(erased.patient).call('GET', '/me'))).toBe('401 unauthenticated');
    for (const { patient, doctor } of [erased, revoking]) {
      expect((await at(doctor).request(patient)).assets).toEqual([]);
    }
    expect(leaks(filesUnder(data), { key: slot.key, wrapped: slot.bytes })).toEqual([]);
    await placet.text('receipt', 'verify', receipt, '--ask', url);
  });

  it('is not restored without a later ledger, unless the loss is accepted', async () => {
    const data = folder.path();
    expect(await placet.failure('restore', file, '--data', data, ...key())).toContain(
      '--accept-loss',
    );
    expect(existsSync(data)).toBe(false);
  });

  it('then lets the operator erase her again', async () => {
    const { at, data, url } = await restored(file, '--accept-loss');
    const { system, value } = erased.patient.identifier;
    expect(leaks(filesUnder(data), { wrapped: slot.bytes })).toHaveLength(1);
    await placet.text('erase-again', `${system}|${value}`, '--url', url, ...key());
    expect(await verdict(at(erased.patient).call('GET', '/me'))).toBe('401 unauthenticated');
    expect(leaks(filesUnder(data), { key: slot.key, wrapped: slot.bytes })).toEqual([]);
  });

  it('and an earlier receipt shows that the ledger was rolled back, and rewritten', async () => {
    const { at, url } = await restored(file, '--accept-loss');
    const patient = at(revoking.patient);
    const verify = (...args) => placet.failure('receipt', 'verify', receipt, ...args);
    expect(await verify('--ask', url)).toContain('rolled back or rewritten');
    expect(await verify(await receiptFile(patient))).toContain('rolled back, from');
    for (let blocks = 0; blocks < 5; blocks++) await patient.grant();
    const dossier = folder.file(undefined, (await patient.call('GET', '/dossier')).text);
    expect(await verify(dossier)).toContain('signed two versions of block');
  });
});

describe('a restore that cannot be made', () => {
  const small = folder.path();
  const file = folder.path();
  beforeAll(async () => {
    await found({ data: small }, { institutions: ['north'] });
    await backUp(small, file);
  });
  const refusal = async (...args) => {
    const data = folder.path();
    const cause = await placet.failure('restore', file, '--data', data, ...args);
    expect(existsSync(data)).toBe(false);
    return cause;
  };

  it('names a wrong key, and a ledger that does not go on from the backup', async () => {
    expect(await refusal(...key(), '--accept-loss')).toContain('is not the key of the backup');
    const own = ['--key-file', `${small}.key`];
    expect(await refusal(...own, '--ledger-from', world.data)).toMatch(/changed|damaged/);
  });

  it('leaves a folder that has anything in it alone, as backup does a file', async () => {
    const args = ['restore', file, '--data', small, '--accept-loss'];
    expect(await placet.failure(...args)).toContain('is not empty');
    expect(await placet.failure('backup', '--data', small, '--out', file)).toContain('exists');
    await placet.text('verify', '--data', small);
  });

  it('names the damage, wherever it is, and leaves nothing behind', async () => {
    const [damaged, data] = [folder.path(), folder.path()];
    const check = async (bytes) => {
      writeFileSync(damaged, bytes);
      const run = () => restore(damaged, { data, keyFile: `${small}.key`, acceptLoss: true });
      expect(['damaged', 'unsupported-format']).toContain(await outcomeOf(run));
      expect(existsSync(data)).toBe(false);
    };
    await forMutations(readFileSync(file), check, { numRuns: 100 });
    // The frames' headers are here.
    await forMutations(readFileSync(file), check, { numRuns: 200, within: 340 });
  });

  it('finds a block that was damaged before the backup was made', async () => {
    const [copy, out] = [folder.path(), folder.path()];
    cpSync(small, copy, { recursive: true });
    const blocks = readFileSync(join(copy, 'ledger/blocks'));
    blocks[500] ^= 1;
    writeFileSync(join(copy, 'ledger/blocks'), blocks);
    await backUp(copy, out);
    const options = { data: folder.path(), keyFile: `${small}.key`, acceptLoss: true };
    await expect(restore(out, options)).rejects.toThrow('Block 1');
  });
});

describe('an erasure', () => {
  it('outlasts a backup, a restore and a rebuild', async () => {
    const ehr = new Source(world.north);
    const ann = ehr.patient();
    const nightly = [ann, result('o', ann, 1)];
    await ehr.send(...nightly);
    await (await ehr.consenting(ann)).post('/erasure', { confirm: true });
    const passedOver = { stored: 0, erased: 2 };

    const { at } = await restored(await backup(), '--accept-loss');
    expect(await new Source(at(world.north), ehr.name).send(...nightly)).toMatchObject(passedOver);
    await world.restart(undefined, { rebuild: true });
    expect(await ehr.send(...nightly)).toMatchObject(passedOver);
  });
});
