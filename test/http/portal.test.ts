import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';

const world = useConsortium();
const load = (path, init?) => fetch(world.north.origin + path, init);
const [PAGE, SCRIPT] = ['<!doctype html><title>Placet</title>', 'export {};'];

describe('the portal', () => {
  beforeAll(async () => {
    const portal = `${world.data}-portal`;
    mkdirSync(join(portal, 'assets'), { recursive: true });
    const files = {
      'index.html': PAGE,
      'icon.svg': '<svg/>',
      '.hidden.txt': 'hidden',
      'assets/main-1a2b.js': SCRIPT,
      'assets/main-1a2b.js.gz': gzipSync(SCRIPT),
      'assets/main-1a2b.js.br': brotliCompressSync(SCRIPT),
    };
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(portal, name), bytes);
    await world.restart(undefined, { portal });
  });

  it.each(['/', '/invitation', '/people/dr.x?tab=1'])('gives its page at %s', async (path) => {
    const page = await load(path);
    expect(await page.text()).toBe(PAGE);
    expect(Object.fromEntries(page.headers)).toMatchObject({
      'content-type': expect.stringMatching('text/html'),
      'cache-control': 'no-cache',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
    });
    const policy = page.headers.get('content-security-policy').split(';');
    const strict = ["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"];
    expect(policy).toEqual(expect.arrayContaining(strict));
    expect(policy.join()).not.toMatch(/unsafe|https?:|\*/);
  });

  it.each(['br', 'gzip', 'identity'])('sends lasting assets as %s', async (encoding) => {
    const script = await load('/assets/main-1a2b.js', { headers: { 'accept-encoding': encoding } });
    expect(await script.text()).toBe(SCRIPT);
    expect(script.headers.get('content-encoding') ?? 'identity').toBe(encoding);
    expect(Object.fromEntries(script.headers)).toMatchObject({
      'content-type': expect.stringMatching('javascript'),
      'cache-control': expect.stringMatching('immutable'),
      vary: 'accept-encoding',
    });
  });

  it('lets a browser check its copy of the other files', async () => {
    const etag = (await load('/icon.svg')).headers.get('etag');
    const headers = { 'if-none-match': etag, 'cache-control': 'max-age=0' };
    expect((await load('/icon.svg', { headers })).status).toBe(304);
  });

  it.each([
    '/v1/nothing',
    '/assets/gone.js',
    '/gone.png',
    '/.hidden.txt',
    '/assets/..%2f..%2fdata.key',
  ])('has nothing at %s', async (path) => {
    const answer = await load(path);
    expect(answer.headers.get('cache-control') ?? '').not.toMatch('immutable');
    expect([answer.status, (await answer.json()).code]).toEqual(
      path.includes('..%2f') ? [400, 'invalid-input'] : [404, 'not-found'],
    );
  });
});
