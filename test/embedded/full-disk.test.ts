// The kernel's limit on the size of a process's files stands in for a full disk. Like one, it cuts
// a write short and refuses the next. It strikes the largest file first, so a test that is about
// one store makes that one the largest.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { verify } from '../../src/service/storage/verify.js';
import { withStore } from '../support/data-folder.js';
import { importOf } from '../support/fhir-records.js';
import { hasPrlimit, NodeProcess } from '../support/node-process.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/waiting.js';
import { Workload } from '../support/workload.js';

const FULL = { status: 507, code: 'storage-full', detail: expect.stringMatching(/disk is full/) };
const FILES = {
  ledger: 'ledger/blocks',
  'key store': 'patient-keys',
  mirror: 'mirror/data.mdb',
  vault: 'vault/data.mdb',
};
const sizeOf = (node, store) => statSync(node.path(FILES[store])).size;

/** `ulimit -f` counts in blocks of 512 bytes. */
const limitedTo = (bytes) => ['sh', '-c', `ulimit -f ${bytes / 512} && exec "$@"`, 'sh'];

async function busyNode(options?) {
  const node = await NodeProcess.found();
  await node.start(options?.(node));
  const load = await Workload.at(node.member());
  expect(await load.journey()).toBe(true);
  return { node, load };
}

/** Adds a row that nobody reads, at rest: a running node has writes still on their way to disk. */
async function enlarge(store, node) {
  if (store !== 'mirror' && store !== 'vault') return;
  await node.stop();
  const ballast = [Buffer.from('ballast'), Buffer.alloc(32 << 20)];
  await withStore(node.data, store, (opened) => opened.write([ballast]));
  await node.start();
}

async function runUntilRefused(node, load) {
  const target = load.failures.length + 30;
  const stop = load.start();
  await until(() => load.failures.length >= target);
  await stop();
  for (const failure of load.failures) expect(failure, node.output).toMatchObject(FULL);
}

async function expectIntact(node, load) {
  expect(await load.journey()).toBe(true);
  await load.expectNothingLost();
  expect(await node.stop()).toMatchObject({ code: 0 });
  expect(await verify(node)).toMatchObject({ unfinishedWrite: false });
}

describe.skipIf(!hasPrlimit)('a disk that fills up under a node (needs `prlimit`)', () => {
  it.for(Object.keys(FILES))(
    'at the %s is given as the cause, loses nothing, and is used again once it has room',
    async (store) => {
      const { node, load } = await busyNode();
      await enlarge(store, node);
      // With no room a write is refused outright; with a little it is cut short.
      for (const room of [0, 100]) {
        const limit = sizeOf(node, store) + room;
        node.limitFiles(limit);
        await runUntilRefused(node, load);
        if (store === 'mirror' || store === 'vault') {
          expect(sizeOf(node, 'ledger'), 'the ledger had room').toBeLessThan(limit - 100_000);
        }
        node.limitFiles('unlimited');
        expect(await load.journey()).toBe(true);
      }
      await expectIntact(node, load);
    },
  );

  it('releases nothing while the audit entry cannot be written', async () => {
    const { node, load } = await busyNode();
    const { doctor } = load;
    const patient = await node.member().enrolPatient();
    const asset = await doctor.add(patient, 'lab-result', { value: 'withheld' });
    await patient.grant();
    const access = await doctor.request(patient);
    const audit = await patient.all('/audit');

    node.limitFiles(sizeOf(node, 'ledger') + 100);
    const answers = await Promise.all([
      doctor.call('GET', access.assets[0].url),
      doctor.call('GET', `/access/${access.id}`),
      doctor.call('GET', `/access/${access.id}/data`),
      doctor.call('POST', '/access/patient', { patient: patient.identifier, ...doctor.terms() }),
      patient.call('GET', `/assets/${asset.id}`),
    ]);
    for (const { body } of answers) expect(body).toMatchObject(FULL);
    expect((await fetch(`${node.url}/readyz`)).status).toBe(507);
    expect(await patient.all('/audit')).toEqual(audit);
    expect(await verify(node)).toMatchObject({ unfinishedWrite: false });

    node.limitFiles('unlimited');
    expect(await doctor.get(access.assets[0].url)).toEqual({ value: 'withheld' });
    expect((await fetch(`${node.url}/readyz`)).status).toBe(200);
  });

  it.for(['mirror', 'vault'])('at the %s still lets the node stop', async (store) => {
    const { node, load } = await busyNode();
    await enlarge(store, node);
    node.limitFiles(sizeOf(node, store));
    await runUntilRefused(node, load);
    expect(await node.stop()).toMatchObject({ code: 0 });
    await expectIntact(await node.start(), load);
  });

  it('refuses an import that it cannot spool, and keeps nothing of it', async () => {
    const { node, load } = await busyNode();
    const { resources, send } = importOf(20, 20);
    const height = await node.height();
    for (const limit of [0, 4_096, 12_288, 16_384, 100_000]) {
      node.limitFiles(limit);
      expect((await send(node.member())).body, `at ${limit}`).toMatchObject(FULL);
      expect(readdirSync(node.path('spool'))).toEqual([]);
    }
    node.limitFiles('unlimited');
    expect(await node.height()).toBe(height);
    const { body: report } = await send(node.member());
    expect(report, node.output).toMatchObject({ stored: resources.length });
    await expectIntact(node, load);
  });

  it.for(['mirror', 'vault'])('at the %s stops an import, which is run again', async (store) => {
    const { node, load } = await busyNode();
    await enlarge(store, node);
    // More than the mirror may hold back in memory, so that no machine is fast enough to finish.
    const { resources, send } = importOf(40, 400);

    const limit = sizeOf(node, store) + 500_000;
    node.limitFiles(limit);
    expect((await send(node.member())).body).toMatchObject(FULL);
    expect(sizeOf(node, 'ledger'), 'the ledger had room').toBeLessThan(limit - 100_000);

    node.limitFiles('unlimited');
    const { body: report } = await send(node.member());
    expect(report, node.output).toMatchObject({ rejected: 0, newVersions: 0 });
    expect(report.patientsEnrolled, 'it had begun').toBeLessThan(40);
    expect(report.stored + report.unchanged).toBe(resources.length);
    await expectIntact(node, load);
  });

  it('leaves a store usable, at whatever moment of a commit the room runs out', () => {
    const folder = scratch();
    onTestFinished(folder.remove);
    const program = [join(import.meta.dirname, 'starve-store.js'), folder.path];
    const { stdout, stderr } = spawnSync(process.execPath, program, { encoding: 'utf8' });
    expect(JSON.parse(stdout || '{}'), stderr.slice(-2_000)).toMatchObject({ lost: 0 });
  });

  it("at the node's own log does not end the node, nor its logging", async () => {
    const { node, load } = await busyNode(({ data }) => ({
      args: ['--log-level', 'debug'],
      through: ['sh', '-c', 'exec "$@" 2>>"$0"', `${data}.log`],
    }));
    const log = () => readFileSync(`${node.data}.log`, 'utf8');
    node.limitFiles(0);
    await runUntilRefused(node, load);
    expect(log()).not.toContain('"status":507');
    const logged = log().length;
    node.limitFiles('unlimited');
    await expectIntact(node, load);
    expect(log().slice(logged)).toContain('/consents');
  });
});

describe.skipIf(process.platform === 'win32')('a disk with little room (needs `ulimit`)', () => {
  it('loses nothing when the node is killed after it has filled', async () => {
    const { node, load } = await busyNode(() => ({ through: limitedTo(2_001 * 512) }));
    await runUntilRefused(node, load);
    await node.kill();
    await expectIntact(await node.start(), load);
  });

  it('never has a store report a write that it lost, among many at once', () => {
    const folder = scratch();
    onTestFinished(folder.remove);
    const program = [process.execPath, join(import.meta.dirname, 'fill-store.js'), folder.path];
    const [command, ...args] = [...limitedTo(1 << 20), ...program];
    const { stdout } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 26 });
    const { kept, refused, lost } = JSON.parse(stdout);
    expect(Math.min(kept, refused)).toBeGreaterThan(100);
    expect(lost).toBe(0);
  });

  it('refuses a start that must make the mirror, and does not spoil the next', async () => {
    const { node, load } = await busyNode();
    await node.stop();
    for (const limit of [0, 12_288, 20_480]) {
      rmSync(node.path('mirror'), { recursive: true, force: true });
      const refusal = /placet: .*disk is full.*\(storage-full\)/;
      await expect(node.start({ through: limitedTo(limit) }), `at ${limit}`).rejects.toThrow(
        refusal,
      );
    }
    await expectIntact(await node.start(), load);
  });
});
