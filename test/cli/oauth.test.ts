// A node that gets its own tokens, for the guarded server and the mail server.
import { generateKeyPairSync } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { readOAuth } from '../../src/cli/options/oauth.js';
import { placet, useFolder, useNode } from '../support/cli.js';
import { resourcesIn, tokenOf } from '../support/fhir-client.js';
import { serverWithHabits } from '../support/habits.js';
import { tokenServer } from '../support/provider.js';
import { mailServer } from '../support/receivers.js';
import { PATIENTLY } from '../support/waiting.js';

const pairs = {
  rsa: generateKeyPairSync('rsa', { modulusLength: 2_048 }),
  ec: generateKeyPairSync('ec', { namedCurve: 'P-384' }),
};
const [authority, fhir, post] = await Promise.all([
  tokenServer({ rsa: pairs.rsa.publicKey, ec: pairs.ec.publicKey }),
  serverWithHabits(),
  mailServer(),
]);
afterAll(() => [authority, fhir, post].forEach((server) => server.close()));

const folder = useFolder();
const fileOf = (client) =>
  folder.file(undefined, JSON.stringify({ tokenUrl: authority.tokenUrl, ...client }));
const BY_SECRET = { clientId: 'secret', clientSecret: 'secret', authMethod: 'client_secret_post' };

function byKey(id, { privateKey } = pairs[id]) {
  folder.file(`${id}.pem`, privateKey.export({ type: 'pkcs8', format: 'pem' }));
  return { clientId: id, keyFile: `${id}.pem`, keyId: id };
}

const node = useNode(folder, () => [
  ...['--guard', `north=${fhir.url}`, '--guard-oauth', fileOf(byKey('rsa'))],
  ...['--smtp', post.settings.server.replace(/\/\/.*@/, '//'), '--mail-from', post.settings.from],
  ...['--smtp-oauth', fileOf(BY_SECRET)],
]);

describe('a node with OAuth clients', () => {
  it('shows the guarded server one token, and gets another when that is turned down', async () => {
    const { identifier } = fhir.add();
    const enrol = ['patient', 'enrol', '--name', 'Ada', '--identifier', tokenOf(identifier)];
    const patient = await node.redeem(await node.north.quiet(...enrol));
    await patient.text('consent', 'grant', '--purpose', 'treatment', '--to', '2099');
    const doctor = await node.processor('doctor');
    const token = await doctor.quiet('new-token', 'App', '--purpose', 'treatment');
    const allergies = async () => {
      const url = `${node.url}/fhir/AllergyIntolerance?patient:identifier=${tokenOf(identifier)}`;
      const answer = await fetch(url, { headers: { authorization: `Bearer ${token}` } });
      return answer.ok ? resourcesIn(await answer.json()).length : answer.status;
    };

    for (const at of [0, 0, 1]) {
      fhir.honours = (header) => header === `Bearer ${authority.issued[at]}`;
      expect([await allergies(), authority.issued.length]).toEqual([2, at + 1]);
    }
    fhir.honours = () => false;
    expect([await allergies(), authority.issued.length]).toEqual([502, 3]);
  });

  it('signs in to the mail server with a token', async () => {
    post.honours = (token) => authority.issued.includes(token);
    const patient = await node.patient();
    await patient.text('mail', 'set', 'ada@example.org');
    await node.north.text('patient', 'invite', patient.identifier);
    await expect.poll(() => post.mails, PATIENTLY).toMatchObject([{ user: post.settings.from }]);
  });
});

describe('placet program', () => {
  it('registers one whose keys are in a file, so that another node could sign in as it', async () => {
    const keys = [{ ...pairs.ec.publicKey.export({ format: 'jwk' }), kid: 'ec' }];
    const keySet = folder.file(undefined, `\ufeff${JSON.stringify({ keys })}\r\n`);
    const id = await node.north.quiet(
      'program',
      'register',
      'Nightly',
      '--role',
      'researcher',
      '--key-set',
      keySet,
    );
    const client = { ...byKey('ec'), clientId: id, tokenUrl: `${node.url}/oauth/token` };
    const program = node.as(await (await readOAuth('--flag', fileOf(client))).current());
    expect(await program.quiet('whoami')).toBe(id);
    await node.north.text('program', 'revoke', id);
    expect(await node.north.text('program', 'list')).toMatch(/Nightly +revoked/);
    expect(await program.failure('whoami')).toContain('unauthenticated');
  });
});

describe('a file with an OAuth client', () => {
  it('gives a token that is renewed before it ends', async () => {
    authority.seconds = 1;
    onTestFinished(() => void (authority.seconds = 300));
    const tokens = await readOAuth('--flag', fileOf(byKey('ec')));
    const [first, same] = await Promise.all([tokens.current(), tokens.current()]);
    await pause(850);
    expect([same, await tokens.current()]).toEqual([first, authority.issued.at(-1)]);
    expect(authority.issued.at(-1)).not.toBe(first);
  });

  it('says that a wrong secret got no token', async () => {
    const tokens = await readOAuth('--flag', fileOf({ ...BY_SECRET, clientSecret: 'wrong' }));
    await expect(tokens.current()).rejects.toThrow('gave the node no token');
  });

  it.for([
    [() => ({ clientId: 'a' }), 'either clientSecret or keyFile'],
    [() => ({ ...BY_SECRET, tokenUrl: 'http://id.invalid/token' }), 'must be https'],
    [() => ({ clientId: 'a', keyFile: 'absent.pem' }), 'no such file'],
    [() => byKey('other', generateKeyPairSync('ed25519')), 'P-384'],
  ])('keeps a node from starting if it cannot work (%#)', async ([client, cause]) => {
    const guard = ['--guard', `north=${fhir.url}`, '--guard-oauth', fileOf(client())];
    expect(await placet.failure('serve', '--data', node.data, ...guard)).toContain(cause);
  });
});
