import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Caller } from './caller.js';
import { PLACET, withEmbeddedNode } from './embedded-node.js';
import { drive, times } from './load.js';
import type { Row, Scenario } from './scenario.js';

const MB = 2 ** 20;
const PATIENTS = 200;

export const rotation: Scenario = {
  name: 'rotation',
  title: 'requests, while the key changes again and again',
  run: ({ quick }) =>
    withEmbeddedNode(async ({ hospital }) => {
      const seconds = quick ? 1 : 5;
      const doctor = await hospital.enrolProcessor('doctor');
      await times(PATIENTS, (turn) => hospital.enrolPatient(doctor, turn));
      const caller = new Caller(hospital.url);
      const load = () =>
        drive({ inFlight: 16, seconds }, (turn) => caller.request(doctor, turn % PATIENTS));
      await load();
      const calm = await load();
      const rotating = drive({ inFlight: 1, seconds }, () => hospital.client.rotateKeys());
      const [during, { calls }] = await Promise.all([load(), rotating]);
      return [
        { rotations: 0, 'median ms': calm.medianMs, 'p99 ms': calm.p99Ms },
        { rotations: calls, 'median ms': during.medianMs, 'p99 ms': during.p99Ms },
      ];
    }),
};

export const backup: Scenario = {
  name: 'backup',
  title: 'memory and time, as the vault grows',
  whyNot: () => (existsSync('/proc/self/status') ? undefined : "It reads Linux's /proc."),
  run: ({ quick }) =>
    withEmbeddedNode(async ({ folder, hospital }) => {
      const doctor = await hospital.enrolProcessor('doctor');
      const patient = await hospital.enrolPatient(doctor, 0);
      const content = randomBytes(MB / 2).toString('hex');
      const add = () => doctor.client.addDataAsset({ patient, dataType: 'imaging', content });
      const data = join(folder, 'data');
      const rows: Row[] = [];
      for (const more of quick ? [10, 30] : [250, 750]) {
        await times(more, add, 4);
        const [file, copy] = [join(folder, `${more}.backup`), join(folder, `${more}`)];
        const made = await watch('backup', '--data', data, '--out', file);
        const key = `--key-file=${data}.key`;
        const restored = await watch('restore', file, '--data', copy, key, '--accept-loss');
        rows.push({
          MB: statSync(file).size / MB,
          'backup s': made.seconds,
          'backup peak MB': made.peak / MB,
          'restore s': restored.seconds,
          'restore peak MB': restored.peak / MB,
        });
      }
      return rows;
    }),
};

/** Counts a command's own memory, and not the mapped files that the system may drop at will. */
async function watch(...args: string[]) {
  const start = performance.now();
  const child = spawn(process.execPath, [PLACET, ...args], { stdio: ['ignore', 'ignore', 2] });
  let peak = 0;
  const timer = setInterval(() => {
    const status = readFileSync(`/proc/${child.pid ?? 0}/status`, 'utf8');
    peak = Math.max(peak, 1024 * Number(/RssAnon:\s+(\d+)/.exec(status)?.[1] ?? 0));
  }, 20);
  await once(child, 'exit');
  clearInterval(timer);
  if (child.exitCode !== 0) throw new Error(`${args[0] ?? ''} failed`);
  return { peak, seconds: (performance.now() - start) / 1000 };
}
