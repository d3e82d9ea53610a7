import { describe, expect, it } from 'vitest';
import { beginOidcSignIn } from '../../src/http/routes.js';
import { providersFile } from '../../src/service/sign-in/oidc.js';
import { useConsortium } from '../support/consortium.js';
import { useProvider } from '../support/provider.js';
import { verdict } from '../support/scene.js';
import { Visitor } from '../support/visitor.js';

const world = useConsortium();
// The browser's test has a provider that takes Basic.
const oidc = useProvider(world, 'client_secret_post');

/** Fills in the provider's forms, and gives the address that it sends the browser back to. */
async function atProvider(url, login) {
  const browser = new Visitor({ origin: oidc.issuer });
  for (let at = url; ;) {
    let page = await browser.open(at);
    if (page.status === 200) {
      const body = new URLSearchParams({ login });
      page = await browser.open(at, { method: 'POST', body });
    }
    at = new URL(page.headers.get('location'), at).href;
    if (!at.startsWith(oidc.issuer)) return at;
  }
}

const landing = async (visitor, url) =>
  (await visitor.open(url)).headers.get('location').replace(visitor.origin, '');

async function signIn(login, body = { institution: 'north' }) {
  const visitor = new Visitor(world.north);
  const { url } = beginOidcSignIn.answer.parse(await visitor.post('/sign-in/oidc', body));
  const landed = await landing(visitor, await atProvider(url, login));
  visitor.csrfToken = (await visitor.get('/sign-in')).current?.csrfToken;
  return Object.assign(visitor, { landed });
}

const enrol = () => world.north.post('/processors', { name: 'Dr Ada' });
const UNKNOWN = '/sign-in?error=unknown-identity';

describe("an institution's own provider", () => {
  it('signs in the one identity that an invitation bound, until it is revoked', async () => {
    const { id, invitation } = await enrol();
    const { provider } = await world.north.post('/invitations/inspect', { invitation });
    expect(provider).toEqual({ institution: 'north', label: 'North ID' });
    expect((await signIn('ada')).landed).toBe(UNKNOWN);
    expect((await signIn('ada', { invitation })).landed).toBe('/');

    const ada = await signIn('ada');
    expect(await ada.get('/me')).toMatchObject({ id });
    expect((await signIn('eve')).landed).toBe(UNKNOWN);
    expect((await signIn('ada', { institution: 'south' })).landed).toBe(UNKNOWN);
    const again = ada.call('POST', '/sign-in/oidc', { invitation });
    expect(await verdict(again)).toBe('401 invalid-invitation');

    const [credential] = await ada.all('/credentials');
    expect(credential).toMatchObject({ kind: 'oidc', name: 'North ID', current: true });
    await ada.delete(`/credentials/${credential.id}`);
    expect((await signIn('ada')).landed).toBe(UNKNOWN);
  });

  it('gives one identity at most one account of each kind', async () => {
    const [first, second] = [await enrol(), await enrol()];
    await signIn('bo', { invitation: first.invitation });
    const taken = await signIn('bo', { invitation: second.invitation });
    expect(taken.landed).toBe('/sign-in?error=conflict');
    expect((await signIn('cy', { invitation: second.invitation })).landed).toBe('/');

    const { invitation } = await world.north.post('/invitations', { staff: 'Bo' });
    await signIn('bo', { invitation });
    expect(await (await signIn('bo')).get('/me')).toMatchObject({ id: first.id });
    const asStaff = await signIn('bo', { institution: 'north', kind: 'institution' });
    expect(await asStaff.get('/me')).toMatchObject({ id: 'north', staff: 'Bo' });
  });

  it.each([
    ['state', 'other'],
    ['nonce', 'other'],
    ['code_challenge', 'A'.repeat(43)],
  ])('refuses an answer for another %s', async (name, value) => {
    const { invitation } = await enrol();
    const visitor = new Visitor(world.north);
    const url = new URL((await visitor.post('/sign-in/oidc', { invitation })).url);
    expect(url.searchParams.has(name)).toBe(true);
    url.searchParams.set(name, value);
    const landed = await landing(visitor, await atProvider(url.href, name));
    expect(landed).toBe('/sign-in?error=sign-in-failed');
    expect([visitor.cookie, (await signIn(name, { invitation })).landed]).toEqual(['', '/']);
  });

  it('finishes only in the browser that began, and once', async () => {
    const { invitation } = await enrol();
    const [visitor, other] = [new Visitor(world.north), new Visitor(world.north)];
    const back = await atProvider((await visitor.post('/sign-in/oidc', { invitation })).url, 'di');
    expect(await landing(other, back)).toBe('/sign-in?error=sign-in-failed');
    other.cookies = new Map(visitor.cookies);
    expect(await landing(visitor, back)).toBe('/');
    expect(await landing(other, back)).toBe('/sign-in?error=sign-in-failed');
  });

  it('is named when it is down, and must use TLS', async () => {
    const { body } = await world.east.call('POST', '/sign-in/oidc', { institution: 'east' });
    expect(body).toMatchObject({ status: 502, detail: expect.stringMatching(/^East ID/) });
    const plain = { institution: 'a', label: 'A', clientId: 'b', clientSecret: 'c' };
    for (const issuer of ['http://id.example', 'http://localhost.example']) {
      expect(() => providersFile.parse([{ ...plain, issuer }])).toThrow('must be https');
    }
  });
});
