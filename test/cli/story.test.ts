import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launch, ROOT, useFolder } from '../support/cli.js';

const CORPUS = process.env.PLACET_CORPUS;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

describe.skipIf(!CORPUS)('the story in docs/cli.md (needs PLACET_CORPUS)', () => {
  const folder = useFolder();

  it('runs as it is written', { timeout: 300_000 }, async () => {
    const [, story] = /```sh\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/cli.md'), 'utf8'));
    const script = `set -e\ntrap 'kill $NODE 2>/dev/null || true' EXIT\n${story}`;
    const env = { CORPUS, PORT: await freePort(), TMPDIR: folder.path('.') };
    const { status, stdout, stderr } = await launch('sh', ['-c', script], { env }).ended;
    expect(stderr.match(/^placet: .*/gm)).toEqual([expect.stringContaining('access-denied')]);
    expect(status).toBe(0);
    for (const outcome of [
      /Rejected +0/,
      /Saved \d{6} bytes in .*\nNo trace of depression/,
      /Assets +0\n[^]*Saved \d{6} bytes in .*\nNo trace of his name/,
      /Dr Visser +downloadAssets +allowed/,
      /You must delete \d+ records/,
      /Dr Visser +confirmed/,
      /The ledger verifies/,
    ]) {
      expect(stdout).toMatch(outcome);
    }
  });
});
