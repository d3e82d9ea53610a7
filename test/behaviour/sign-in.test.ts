import { describe, expect, it } from 'vitest';
import { Authenticator } from '../support/authenticator.js';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { verdict } from '../support/scene.js';
import { visitingPatient, Visitor } from '../support/visitor.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium({
  limits: { failedSignInsPerMinute: 1_000 },
  consortiumLimits: { credentials: 6 },
});

const me = (party) => verdict(party.call('GET', '/me'));
const withToken = ({ origin, afterCall }, token) => new Party(origin, token, afterCall);
const [SIGNED_OUT, FAILED] = ['401 unauthenticated', '401 sign-in-failed'];

describe('an invitation', () => {
  it('sets up a passkey once, which signs in again', async () => {
    const { north } = world;
    const { id, invitation, link } = await north.post('/processors', { name: 'Dr <b>Ada</b>' });
    const visitor = new Visitor(north);
    expect(link).toBe(`${visitor.origin}/invitation#${invitation}`);
    expect(await visitor.get('/sign-in')).toEqual({ passkeys: true, providers: [] });
    expect(await visitor.post('/invitations/inspect', { invitation })).toMatchObject({
      kind: 'processor',
      name: 'Dr <b>Ada</b>',
      institution: { id: 'north' },
    });
    await visitor.accept(invitation);
    expect(await visitor.get('/me')).toMatchObject({ id });
    for (const path of ['inspect', 'redeem', 'passkey/options']) {
      const again = visitor.call('POST', `/invitations/${path}`, { invitation });
      expect(await verdict(again)).toBe('401 invalid-invitation');
    }

    await visitor.delete('/sign-in');
    expect([visitor.cookie, await me(visitor)]).toEqual(['', SIGNED_OUT]);
    const { body, headers } = await visitor.signIn();
    expect(body).toMatchObject({ kind: 'processor', method: 'passkey', idleSeconds: 900 });
    expect(headers.get('set-cookie')).toMatch(/; Path=\/; HttpOnly; SameSite=Strict$/);
    expect((await visitor.get('/sign-in')).current).toEqual(body);
    expect((await visitor.get('/audit?limit=1')).items).toMatchObject([
      { action: 'signIn', credential: { kind: 'passkey' } },
    ]);
  });

  it("stays open after a passkey that is unverified, certified or another invitation's", async () => {
    const visitor = new Visitor(world.north);
    const enrol = async () => (await world.north.post('/processors', { name: 'A' })).invitation;
    const [invitation, other] = [await enrol(), await enrol()];
    const begin = (invitation) => visitor.post('/invitations/passkey/options', { invitation });
    const certified = { fmt: 'packed', attStmt: new Map([['x5c', [new Uint8Array(1)]]]) };
    const details = [];
    for (const response of [
      visitor.passkey.create(await begin(invitation), { verified: false }),
      visitor.passkey.create(await begin(invitation), certified),
      visitor.passkey.create(await begin(other)),
    ]) {
      const { body } = await visitor.call('POST', '/invitations/passkey', { invitation, response });
      details.push(body.detail);
    }
    const causes = [/could not be verified/, /none was asked for/, /for something else/];
    expect(details).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(await me(await visitor.accept(invitation))).toBe('200');
  });

  it('says that passkeys need a host name', async () => {
    const byAddress = withToken(world.north, undefined);
    expect((await byAddress.get('/sign-in')).passkeys).toBe(false);
    expect((await byAddress.call('POST', '/sign-in/passkey/options')).text).toMatch('host name');
  });

  it("lets an institution's staff in, each under a name that only it sees", async () => {
    const { east } = world;
    const invite = async (staff) => (await east.post('/invitations', { staff })).invitation;
    const invitations = [await invite('Ann'), await invite('Bo')];
    const ann = await new Visitor(east).accept(invitations[0]);
    const bo = await new Visitor(east).accept(invitations[1]);
    expect(await ann.get('/me')).toMatchObject({ kind: 'institution', id: 'east', staff: 'Ann' });

    const patient = await ann.enrolPatient();
    const [entry] = (await bo.get('/audit?limit=1')).items;
    expect(entry).toMatchObject({ action: 'enrolPatient', staff: 'Ann' });
    expect(JSON.stringify(await patient.all('/messages'))).not.toMatch('Ann');

    const hers = (await bo.all('/credentials')).find(({ staff }) => staff === 'Ann');
    await bo.delete(`/credentials/${hers.id}`);
    expect(await Promise.all([ann, bo, east].map(me))).toEqual([SIGNED_OUT, '200', '200']);
  });
});

describe('a passkey', () => {
  it('is refused unless it is known, verified, for this origin, and signed by its key', async () => {
    const { passkey } = await visitingPatient(world.north);
    const visitor = new Visitor(world.north);
    const like = (more) => Object.assign(new Authenticator(visitor.origin), { counter: 9 }, more);
    const { id, keys } = passkey;
    const answers = [
      await visitor.signIn(like({})),
      await visitor.signIn(like({ id })),
      await visitor.signIn(like({ id, keys, origin: 'https://elsewhere.example' })),
      await visitor.signIn(passkey, { verified: false }),
    ];
    expect(await Promise.all(answers.map(verdict))).toEqual(Array(4).fill(FAILED));
    expect(await me(visitor)).toBe(SIGNED_OUT);
    expect(await me(withToken(visitor, id))).toBe(SIGNED_OUT);
    expect(await verdict(visitor.signIn(like({ id, keys })))).toBe('200');
    // The original now counts behind its copy.
    expect(await verdict(visitor.signIn(passkey))).toBe(FAILED);
  });

  it('signs in once for each challenge, even if it does not count', async () => {
    const { invitation } = await world.north.post('/processors', { name: 'A' });
    const visitor = new Visitor(world.north);
    visitor.passkey.counter = null;
    await visitor.accept(invitation);
    const options = await visitor.post('/sign-in/passkey/options');
    const send = (response) => verdict(visitor.call('POST', '/sign-in/passkey', { response }));
    const response = visitor.passkey.get(options);
    expect((await Promise.all([response, response].map(send))).sort()).toEqual(['200', FAILED]);
    expect(await send(visitor.passkey.get({ ...options, challenge: 'AAAA' }))).toBe(FAILED);
    expect(await verdict(visitor.signIn())).toBe('200');
  });

  it('can be added, and revoked with the sign-ins that it made', async () => {
    const patient = await visitingPatient(world.north);
    const laptop = new Visitor(world.north);
    const options = await patient.post('/passkeys/options');
    expect(options.excludeCredentials).toMatchObject([{ id: patient.passkey.id }]);
    await patient.post('/passkeys', { response: laptop.passkey.create(options), name: 'Laptop' });
    await laptop.signIn();

    const listed = await laptop.all('/credentials');
    expect(listed).toMatchObject([
      { kind: 'token', current: false },
      { kind: 'passkey', name: 'Phone', current: false },
      { kind: 'passkey', name: 'Laptop', current: true, lastUsedAt: expect.any(String) },
    ]);
    await laptop.delete(`/credentials/${listed[1].id}`);
    expect([await me(patient), await verdict(patient.signIn())]).toEqual([SIGNED_OUT, FAILED]);
    expect(await me(laptop)).toBe('200');
  });

  it('belongs to one account', async () => {
    const { passkey } = await visitingPatient(world.north);
    const other = await visitingPatient(world.north);
    const response = passkey.create(await other.post('/passkeys/options'));
    expect(await verdict(other.call('POST', '/passkeys', { response }))).toBe('409 conflict');
  });
});

describe('a sign-in', () => {
  it('changes nothing without its CSRF token, and reads nothing for another origin', async () => {
    const patient = await visitingPatient(world.north);
    const { csrfToken } = await visitingPatient(world.north);
    const block = (headers) => patient.call('POST', '/consents', { effect: 'block' }, headers);
    const answers = [
      block({ 'x-csrf-token': '' }),
      block({ 'x-csrf-token': csrfToken }),
      block({ origin: 'http://localhost' }),
      block({ 'sec-fetch-site': 'cross-site' }),
      patient.call('GET', '/consents', undefined, { 'sec-fetch-site': 'same-site' }),
      patient.call('POST', '/sign-in/passkey/options', undefined, { origin: 'null' }),
    ];
    expect(await Promise.all(answers.map(verdict))).toEqual(Array(6).fill('403 csrf'));
    expect(await patient.all('/consents')).toEqual([]);
    expect(await verdict(block({ origin: patient.origin }))).toBe('201');
  });

  it('can be ended from another browser, by its owner only', async () => {
    const patient = await visitingPatient(world.north);
    const second = new Visitor(world.north);
    await second.signIn(patient.passkey);
    const listed = await patient.all('/sign-ins');
    expect(listed).toMatchObject([{ current: false, userAgent: 'node' }, { current: true }]);

    const stranger = await visitingPatient(world.north);
    const [{ id: credential }] = await patient.all('/credentials');
    for (const path of [`/sign-ins/${listed[0].id}`, `/credentials/${credential}`]) {
      expect(await verdict(stranger.call('DELETE', path))).toBe('404 not-found');
    }
    await patient.delete(`/sign-ins/${listed[0].id}`);
    expect([await me(second), await me(patient)]).toEqual([SIGNED_OUT, '200']);
  });

  it('leaves no cookie behind that still works', async () => {
    const patient = await visitingPatient(world.north);
    for (const end of [() => patient.signIn(), () => patient.delete('/sign-in')]) {
      const copy = Object.assign(new Visitor(patient), { cookies: new Map(patient.cookies) });
      expect(await me(copy)).toBe('200');
      await end();
      expect(await me(copy)).toBe(SIGNED_OUT);
    }
  });

  it('goes with her passkeys and tokens when she is erased', async () => {
    const patient = await visitingPatient(world.north);
    await patient.byToken.post('/erasure', { confirm: true });
    expect([await me(patient), await me(patient.byToken)]).toEqual([SIGNED_OUT, SIGNED_OUT]);
    expect(await verdict(patient.signIn())).toBe(FAILED);
    // Were it still on record, it could not be given to another account.
    const { invitation } = await world.north.post('/processors', { name: 'A' });
    expect(await me(await patient.accept(invitation))).toBe('200');
  });

  it('is not offered for personas outside a demo', async () => {
    const answer = new Visitor(world.north).call('POST', '/sign-in/demo', { persona: 'patient' });
    expect(await verdict(answer)).toBe('404 not-found');
  });
});

describe('an API token', () => {
  it('is shown once, and works until it is revoked', async () => {
    const patient = await visitingPatient(world.north);
    const make = () => patient.post('/tokens', { name: 'Script' }, { 'idempotency-key': 'k' });
    const { id, token } = await make();
    expect(await make()).toMatchObject({ id, token });
    const script = withToken(patient, token);
    expect(await script.all('/credentials')).toContainEqual(
      expect.objectContaining({ id, name: 'Script', current: true }),
    );
    const told = await patient.all('/messages');
    expect(told[0]).toMatchObject({ kind: 'account-changed', credential: { name: 'Script' } });
    expect(JSON.stringify([told, await patient.all('/credentials')])).not.toMatch(token);
    await patient.delete(`/credentials/${id}`);
    expect([await me(script), await me(patient)]).toEqual([SIGNED_OUT, '200']);
  });

  it('expires, and then no longer counts against the limit', async () => {
    const doctor = await world.south.enrolProcessor();
    const make = (to?) => doctor.call('POST', '/tokens', { name: 'T', to });
    expect(await verdict(make('2020'))).toBe('400 period-ended');
    for (let held = 1; held < 5; held++) await make('2099');
    const { body } = await make(secondsFromNow(5));
    await expect.poll(() => me(withToken(doctor, body.token)), PATIENTLY).toBe(SIGNED_OUT);
    expect(await doctor.all('/credentials')).toHaveLength(5);
    expect([await verdict(make()), await verdict(make())]).toEqual(['201', '409 limit-reached']);
  });
});
