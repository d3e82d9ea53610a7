import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { signInAsPersona } from '../../src/http/routes.js';
import { serve } from '../../src/http/serve.js';
import { found } from '../../src/service/consortium/founding.js';
import { useConsortium } from '../support/consortium.js';
import { verdict } from '../support/scene.js';
import { scratch } from '../support/scratch.js';
import { visitingPatient, Visitor } from '../support/visitor.js';

/** Moves the clock alone: timers keep running. */
function wait(minutes) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * 60_000 });
}
afterEach(() => vi.useRealTimers());

const me = (party, headers?) => verdict(party.call('GET', '/me', undefined, headers));

describe('a sign-in', () => {
  const world = useConsortium();

  it('ends when idle, whatever goes on in the background', async () => {
    const patient = await visitingPatient(world.north);
    for (let round = 0; round < 2; round++) {
      wait(14);
      expect(await me(patient)).toBe('200');
    }
    wait(14);
    expect(await me(patient, { 'placet-background': 'true' })).toBe('200');
    expect((await patient.get('/sign-in')).current).toBeDefined();
    wait(2);
    expect(await me(patient)).toBe('401 unauthenticated');
    expect(await patient.byToken.all('/sign-ins')).toEqual([]);
  });

  it('ends after twelve hours, however busy', async () => {
    wait(60);
    const patient = await visitingPatient(world.north);
    let minutes = 0;
    for (; (await me(patient)) === '200' && minutes < 800; minutes += 10) wait(10);
    expect(minutes).toBe(720);
  });

  it('must be finished within ten minutes', async () => {
    const patient = await visitingPatient(world.north);
    const response = patient.passkey.get(await patient.post('/sign-in/passkey/options'));
    wait(11);
    const { text } = await patient.call('POST', '/sign-in/passkey', { response });
    expect(text).toMatch('too old');
  });

  it('ends at a restart, which its passkey outlasts', async () => {
    const patient = await visitingPatient(world.north);
    await world.restart();
    // The first try may meet a connection that the restart closed.
    await expect.poll(() => me(patient)).toBe('401 unauthenticated');
    await patient.signIn();
    expect(await me(patient)).toBe('200');
  });
});

describe('failed sign-ins', () => {
  const world = useConsortium({ limits: { failedSignInsPerMinute: 3 } });
  const guess = (headers?) =>
    world.north.call('POST', '/invitations/redeem', { invitation: 'pli_wrong' }, headers);

  it('close every way in to their address for a minute, and nothing else', async () => {
    const patient = await visitingPatient(world.north);
    for (let round = 0; round < 4; round++) expect(await verdict(patient.signIn())).toBe('200');
    for (const last of [1, 2, 3]) {
      const answer = guess({ 'x-forwarded-for': `192.0.2.${last}` });
      expect(await verdict(answer)).toBe('401 invalid-invitation');
    }
    const { body, headers } = await patient.call('POST', '/sign-in/passkey/options');
    expect(body).toMatchObject({ status: 429, detail: expect.stringMatching('failedSignIns') });
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(1);
    expect([await verdict(guess()), await me(patient)]).toEqual(['429 rate-limited', '200']);
    wait(1);
    expect(await verdict(patient.signIn())).toBe('200');
  });

  it("count against the caller's own address behind a trusted proxy", async () => {
    await world.restart(undefined, { trustProxy: ['127.0.0.1'] });
    await expect.poll(() => me(world.north)).toBe('200');
    const statuses = [];
    for (const last of [1, 1, 1, 1, 2]) {
      statuses.push((await guess({ 'x-forwarded-for': `192.0.2.${last}` })).status);
    }
    expect(statuses).toEqual([401, 401, 401, 429, 401]);
  });
});

describe('personas', () => {
  const account = { kind: 'institution', id: 'north' };
  const personas = new Map([['hospital', { account }]]);

  async function founded(charter) {
    const folder = scratch();
    onTestFinished(folder.remove);
    const data = join(folder.path, 'data');
    await found({ data }, { institutions: ['north'], ...charter });
    return { data, port: 0 };
  }

  it('sign in with one call in a demo', async () => {
    const serving = await serve({ ...(await founded({ demo: true })), personas });
    onTestFinished(serving.close);
    const visitor = new Visitor({ origin: serving.url });
    expect((await visitor.get('/sign-in')).personas).toEqual([
      { id: 'hospital', kind: 'institution', name: 'north', institution: 'north' },
    ]);
    const as = (persona) => visitor.call('POST', '/sign-in/demo', { persona });
    expect(await verdict(as('constructor'))).toBe('404 not-found');
    expect(signInAsPersona.answer.parse((await as('hospital')).body).method).toBe('demo');
    expect(await visitor.get('/me')).toMatchObject(account);
  });

  it('are refused for a real data folder, by the node and by the contract', async () => {
    const options = await founded({});
    await expect(serve({ ...options, personas })).rejects.toThrow("is not a demo's folder");
    const serving = await serve(options);
    onTestFinished(serving.close);
    const signIn = serving.node.signIns.start({ account, method: 'demo' });
    await expect(signIn).rejects.toThrow('not a demo');
  });
});
