import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, cli, launch, placet, start, useFolder } from '../support/cli.js';
import { filesUnder } from '../support/scratch.js';

const folder = useFolder();

async function demo(data) {
  const server = start(['demo', '--data', data, '--json'], { env: { PORT: '0' } });
  const { url, ...personas } = JSON.parse(await server.printed(/^.*\n/));
  const patient = cli({ env: { PLACET_URL: url, PLACET_TOKEN: personas.patient.token } });
  return { ...server, personas, patient };
}

describe('placet demo', () => {
  it('prints commands that work, and work again', async () => {
    const server = start(['demo', '--data', folder.path(), '--port', '0']);
    await server.printed(/Ctrl-C/);
    const lines = server.output.stdout.split('\n').filter((line) => line.startsWith('  '));
    // The real npx would write to the user's cache.
    const script = ['set -e', `npx() { shift; node '${BIN}' "$@"; }`, ...lines].join('\n');
    for (let round = 0; round < 2; round++) {
      const { status, stdout, stderr } = await launch('sh', ['-c', script]).ended;
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(stdout).toMatch('"resourceType":"Condition"');
      expect(stdout).not.toMatch(/depress|urn:placet:problem|Assets +0/i);
      expect(stdout).toMatch(/Assets +\d+, of 12 patients/);
      expect(stdout).toMatch(/open +consent-ended/);
      expect(stdout).toMatch('"dataType":"allergy"');
    }
    expect((await fetch(await server.printed(/http\S+\/docs/))).status).toBe(200);
    expect((await server.stop('SIGINT')).status).toBe(0);
  });

  it('keeps its data and personas over a restart, until its folder is deleted', async () => {
    const data = folder.path();
    const first = await demo(data);
    const rule = await first.patient.quiet('consent', 'block', '--role', 'nurse');
    await first.stop();
    expect(statSync(`${data}.personas.json`).mode & 0o777).toBe(0o600);
    const secrets = Object.values(first.personas).flatMap(({ name, token }) => [name, token]);
    const telling = filesUnder(data).filter(({ bytes }) => secrets.some((s) => bytes.includes(s)));
    expect(telling.map(({ path }) => path)).toEqual([]);

    const second = await demo(data);
    expect(second.personas).toEqual(first.personas);
    expect(await second.patient.quiet('consent', 'list')).toMatch(rule);
    await second.stop();

    rmSync(data, { recursive: true });
    const third = await demo(data);
    expect(await third.patient.quiet('consent', 'list')).not.toMatch(rule);
    await third.stop();

    // The personas that are left must not make a later consortium at this path pass for a demo.
    for (const path of [data, `${data}.key`]) rmSync(path, { recursive: true });
    await placet.text('init', '--data', data, '--institution', 'real');
    expect(await placet.failure('demo', '--data', data, '--port', '0')).toMatch("not a demo's");
    await placet.text('verify', '--data', data);
  });

  it('starts again after a first run that was killed', async () => {
    const data = folder.path();
    const killed = start(['demo', '--data', data, '--port', '0']);
    const begun = () => existsSync(`${data}.unfinished-demo/data/ledger`) || existsSync(data);
    await expect.poll(begun, { interval: 5, timeout: 100_000 }).toBe(true);
    await killed.stop('SIGKILL');
    const next = await demo(data);
    expect((await next.patient.json('consent', 'list')).items).toHaveLength(2);
    expect(existsSync(`${data}.unfinished-demo`)).toBe(false);
    await next.stop();
  });

  it("touches neither a folder nor a key that is someone else's", async () => {
    mkdirSync(folder.path('photos'));
    folder.file('photos/cat.jpg', 'cat');
    folder.file('other.key', 'key');
    for (const name of ['photos', 'other']) {
      const line = await placet.failure('demo', '--data', folder.path(name), '--port', '0');
      expect(line).toMatch("not a demo's");
    }
    expect(readdirSync(folder.path('photos'))).toEqual(['cat.jpg']);
  });
});
