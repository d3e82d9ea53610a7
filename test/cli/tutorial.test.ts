import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { launch, placet, ROOT, useFolder } from '../support/cli.js';
import { Visitor } from '../support/visitor.js';
import { freePort } from './free-port.js';

const folder = useFolder();

describe('docs/using/tutorial.md', () => {
  it('runs as it is written, and its link sets up a passkey', { timeout: 300_000 }, async () => {
    const page = readFileSync(join(ROOT, 'docs/using/tutorial.md'), 'utf8');
    const [install, ...steps] = [...page.matchAll(/```sh\n([^]*?)```/g)].map(([, step]) => step);
    // The one step that is not run, since the tests need it done already.
    expect(install).toBe('npm ci\n');
    const stop = steps.pop();
    const guard = `set -e\ntrap 'kill $NODE 2>/dev/null || true' EXIT`;
    const script = [guard, ...steps, 'echo Paused; read -r _', stop].join('\n');
    const env = { HOME: folder.path(), PORT: await freePort(), PLACET_CORPUS: undefined };
    mkdirSync(env.HOME);
    const shell = launch('sh', ['-c', script], { env });
    onTestFinished(() => (shell.child.stdin.end(), shell.ended));

    const link = new URL(await shell.printed(/http:\S+\/invitation#\S+(?=\n)/));
    expect(link.origin).toBe(`http://localhost:${env.PORT}`);
    const ann = new Visitor({ origin: link.origin, afterCall: () => {} });
    expect((await ann.open(link)).status).toBe(200);
    await ann.accept(link.hash.slice(1));
    await shell.printed(/^Paused$/m);
    expect(await ann.get('/me')).toMatchObject({ kind: 'institution', id: 'hospital' });
    const { items: staff } = await ann.get('/processors');
    expect(staff).toMatchObject([{ name: 'Dr Visser', roles: ['doctor'] }]);

    shell.child.stdin.write('\n');
    const { status, stdout, stderr } = await shell.ended;
    expect({ status, failures: stderr.match(/^placet: .*/gm) }).toEqual({
      status: 0,
      failures: null,
    });
    const inOrder = [
      /Rejected +0\n/,
      /Assets +0\n/,
      /Saved \d{4,} bytes in .*\nNo trace of depression/,
      /Dr Visser +downloadAssets +allowed/,
      /Dr Visser +confirmed/,
      /The ledger verifies/,
    ];
    expect(stdout).toMatch(new RegExp(inOrder.map(({ source }) => source).join('[^]*')));
  });
});

describe('placet sample', () => {
  it('writes a Bundle for each patient, and names the first', async () => {
    const out = join(folder.path(), 'new');
    const { identifier } = await placet.json('sample', '--out', out, '--patients', '2');
    expect(readdirSync(out).sort()).toEqual(['sample-P0001.json', 'sample-P0002.json']);
    const first = readFileSync(join(out, 'sample-P0001.json'), 'utf8');
    expect(JSON.parse(first).entry[0].resource.identifier).toEqual([identifier]);
    expect(first).toMatch(/depress/i);
  });

  it('refuses a file in place of a folder', async () => {
    const file = folder.file('taken', '');
    expect(await placet.failure('sample', '--out', file)).toContain(file);
  });
});
