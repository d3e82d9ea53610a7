import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isLoopback } from '../../src/cli/serving.js';
import { cli, placet, serve, useFolder, utf16 } from '../support/cli.js';

const folder = useFolder();

async function founded(...args) {
  const data = folder.path();
  const { institutions } = await placet.json('init', '--data', data, '--institution', 'a', ...args);
  return { data, institutions };
}

const as = ({ url }, token) => cli({ env: { PLACET_URL: url, PLACET_TOKEN: token } });

describe('placet init', () => {
  it('takes members in one option or in several', async () => {
    const token = { token: expect.any(String) };
    const { institutions } = await founded('b', '--institution', 'c');
    expect(institutions).toEqual({ a: token, b: token, c: token });
  });

  it('applies a time zone, limits and trees from a UTF-16 file', async () => {
    const trees = JSON.stringify({ role: [{ id: 'médecin' }] }, undefined, 2);
    const { data, institutions } = await founded(
      ...['--hierarchies', folder.file('trees.json', utf16(trees))],
      ...['--time-zone', 'Asia/Tokyo', '--limit', 'treeDepth=5'],
    );
    const server = await serve(data);
    const member = as(server, institutions.a.token);
    expect(await member.quiet('hierarchy', 'show', 'role')).toBe('any\nmédecin');
    expect(await member.json('whoami')).toMatchObject({ timeZone: 'Asia/Tokyo' });
    const chain = [1, 2, 3, 4, 5, 6].map((n) => ({
      id: `n${n}`,
      parent: n > 1 ? `n${n - 1}` : 'any',
    }));
    const file = folder.file('chain.json', JSON.stringify(chain));
    expect(await member.failure('hierarchy', 'extend', 'role', '--file', file)).toMatch(
      'treeDepth',
    );
    await server.stop();
  });

  it.each([
    [['a'], '--institution: "a" is named twice'],
    [['--time-zone', 'Mars/Olympus'], 'is not an IANA time zone'],
    [['--limit', 'liveRule=5'], '--limit liveRule: not one of liveRules'],
    [['--limit', 'liveRules=0'], '--limit liveRules: too small'],
    [['--limit', 'liveRules=1k'], 'is not a whole number'],
    [['--hierarchies', 'absent.json'], 'absent.json: no such file'],
  ])('refuses %j and leaves nothing behind', async (args, cause) => {
    const data = folder.path();
    expect(await placet.failure('init', '--data', data, '--institution', 'a', ...args)).toMatch(
      cause,
    );
    expect([data, `${data}.key`].filter((path) => existsSync(path))).toEqual([]);
  });

  it("gives the system's refusal in words", async () => {
    const data = join(folder.file('plain', ''), 'data');
    const line = await placet.failure('init', '--data', data, '--institution', 'a');
    expect(line).toMatch(/plain: (file already exists|not a directory)/);
  });
});

describe('placet serve', () => {
  it.each(['SIGINT', 'SIGTERM'])('names its mode, and ends with 0 on %s', async (signal) => {
    const server = await serve((await founded()).data);
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
    const { status, stdout, stderr } = await server.stop(signal);
    expect({ status, stdout }).toEqual({ status: 0, stdout: `${server.url}\n` });
    expect(stderr).toMatch('software mode');
    expect(stderr).not.toMatch('TLS');
  });

  it('knows which hosts need the warning about TLS', () => {
    expect(['localhost', '127.0.0.2', '::1'].every(isLoopback)).toBe(true);
    expect(['0.0.0.0', '::', '127.example'].some(isLoopback)).toBe(false);
  });

  it('refuses a folder or a port that is in use', async () => {
    const [one, other] = [await founded(), await founded()];
    const server = await serve(one.data);
    const { port } = new URL(server.url);
    expect(await placet.failure('serve', '--data', one.data, '--port', '0')).toMatch(
      'folder-in-use',
    );
    expect(await placet.failure('serve', '--data', other.data, '--port', port)).toMatch('--port');
    await server.stop();
  });

  it.each([
    ['--port', '65536'],
    ['--pointer-origin', 'a=https://ehr.example/fhir'],
    ['--pointer-origin', 'a=https://user@ehr.example'],
    ['--pointer-origin', 'https://ehr.example'],
    ['--public-url', 'node.example'],
    ['--log-level', 'loud'],
    ['--limit', 'liveRules=1'],
  ])('refuses %s %s', async (flag, value) => {
    expect(await placet.failure('serve', '--data', folder.path(), flag, value)).toMatch(flag);
  });
});

describe('the other commands of an operator', () => {
  it('verify and rebuild a ledger, until a byte of it changes', async () => {
    const { data } = await founded();
    const { blocks } = await placet.json('verify', '--data', data);
    expect(await placet.json('rebuild', '--data', data)).toEqual({ blocks });
    const ledger = readFileSync(join(data, 'ledger', 'blocks'));
    ledger[ledger.length >> 1] ^= 1;
    writeFileSync(join(data, 'ledger', 'blocks'), ledger);
    expect(await placet.failure('verify', '--data', data)).toMatch('(damaged)');
  });

  it("replace an institution's token, given the node's own key", async () => {
    const [{ data, institutions }, other] = [await founded(), await founded()];
    const server = await serve(data);
    const operator = as(server);
    const token = await operator.quiet('token', '--institution', 'a', '--key-file', `${data}.key`);
    expect(await as(server, token).quiet('whoami')).toBe('a');
    expect(await as(server, institutions.a.token).failure('whoami')).toMatch('unauthenticated');
    const wrong = await operator.failure('token', '--institution', 'a', '--data', other.data);
    expect(wrong).toMatch('wrong-key');
    await server.stop();
    expect(await as(server, token).failure('whoami')).toMatch(/^placet: url: .*connection refused/);
  });
});
