import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { json } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { Authenticator } from '../support/authenticator.js';
import { NodeProcess } from '../support/node-process.js';

function certificate(path) {
  const [cert, key] = [`${path}.crt`, `${path}.pem`];
  const fixed = 'req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:P-256';
  const name = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  const args = [...fixed.split(' '), ...name, '-out', cert, '-keyout', key];
  execFileSync('openssl', args, { stdio: 'ignore' });
  return { cert, key };
}

describe.skipIf(spawnSync('openssl', ['version']).error)('TLS (needs openssl)', () => {
  it('is served with a certificate, and makes the cookie secure', async () => {
    const node = await NodeProcess.found();
    const { cert, key } = certificate(node.data);
    await node.start({ args: ['--tls-cert', cert, '--tls-key', key] });
    expect(node.output).toMatch(`https://127.0.0.1:${node.port}`);
    const origin = `https://localhost:${node.port}`;
    async function post(path, body) {
      const { token } = node.member();
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
      const options = { method: 'POST', headers, ca: readFileSync(cert), agent: false };
      const sent = request(`${origin}/v1${path}`, options).end(JSON.stringify(body));
      const [answer] = await once(sent, 'response');
      return { ...(await json(answer)), cookie: answer.headers['set-cookie']?.[0] };
    }

    const { invitation, link } = await post('/processors', { name: 'A' });
    expect(link).toBe(`${origin}/invitation#${invitation}`);
    const options = await post('/invitations/passkey/options', { invitation });
    const response = new Authenticator(origin).create(options);
    const { cookie } = await post('/invitations/passkey', { invitation, response });
    expect(cookie).toMatch(/^__Host-placet.*; HttpOnly; Secure; SameSite=Strict$/);
    await expect(fetch(`${node.url}/healthz`)).rejects.toThrow();
  });

  it('names the file that is wrong', async () => {
    const node = await NodeProcess.found();
    const { cert, key } = certificate(node.data);
    const other = certificate(`${node.data}-other`);
    for (const [args, cause] of [
      [['--tls-cert', cert], '--tls-key: is required'],
      [['--tls-cert', key, '--tls-key', key], 'is not a certificate'],
      [['--tls-cert', cert, '--tls-key', `${key}x`], 'no such file'],
      [['--tls-cert', cert, '--tls-key', other.key], 'is not the key of'],
    ]) {
      const { code, stderr } = await node.run('serve', ...args);
      expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
    }
  });
});
