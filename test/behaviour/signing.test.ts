import { describe, expect, it } from 'vitest';
import { certify } from '../support/certificates.js';
import { useConsortium } from '../support/consortium.js';
import { scene, verdict } from '../support/scene.js';
import { bind, fileKey, newPrivateKey, passkeyKey } from '../support/signer.js';
import { signatureOf, signedBy } from '../support/signer.js';
import { visitingPatient } from '../support/visitor.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium({ consortiumLimits: { keyReplacementSeconds: 12 } });
const GRANT = { effect: 'grant', purpose: 'treatment', to: '2099' };
const [REQUIRED, INVALID] = ['403 signature-required', '403 signature-invalid'];

const send = (patient, headers, rule = GRANT) =>
  verdict(patient.call('POST', '/consents', rule, headers));
const grantWith = async (patient, signer, more?) =>
  send(patient, await signedBy(patient, signer, 'updateConsent', GRANT, more));

async function bound() {
  const [cast, key] = [await scene(world), fileKey()];
  expect(await verdict(bind(cast.patient, key))).toBe('200');
  return { ...cast, key };
}

describe('a patient who has bound a key', () => {
  it('cannot be made to share by her hospital, which can still sign in as her', async () => {
    const { patient, doctor, key, seenBy } = await bound();
    const impostor = await world.north.invitePatient(patient.identifier);
    expect([await send(impostor), await grantWith(impostor, fileKey())]).toEqual([
      REQUIRED,
      INVALID,
    ]);
    expect(await seenBy(doctor)).toEqual([]);
    expect(await patient.all('/audit')).toContainEqual(
      expect.objectContaining({ action: 'updateConsent', reason: 'signature-required' }),
    );
    expect(await grantWith(patient, key)).toBe('201');
    expect(await seenBy(doctor)).toEqual(['note']);
  });

  it('signs one change, once, for a while, and not past a revocation', async () => {
    const { patient, key } = await bound();
    const sign = () => signedBy(patient, key, 'updateConsent', GRANT);
    const headers = await sign();
    expect(await send(patient, headers, { ...GRANT, purpose: 'any' })).toBe(INVALID);
    expect([await send(patient, headers), await send(patient, headers)]).toEqual(['201', INVALID]);
    const withheld = await sign();
    await patient.revoke();
    expect(await send(patient, withheld)).toBe(INVALID);
    for (const more of [
      { expiresAt: Date.now() - 60_000 },
      { expiresAt: Date.now() + 7_200_000 },
      { action: 'deleteConsent' },
      { patient: 'another' },
    ]) {
      expect(await grantWith(patient, key, more)).toBe(INVALID);
    }
    expect(await send(patient, { 'placet-signature': '{' })).toBe('400 invalid-input');
  });

  it('signs whatever widens, and nothing that narrows', async () => {
    const { patient, key, ids } = await bound();
    await grantWith(patient, key);
    await patient.delete(`/consents/${(await patient.all('/consents'))[0].id}`);
    const block = await patient.block();
    await patient.post(`/assets/${ids.note}/mark`, { dataType: 'genetic' });
    for (const [action, method, path, body, id] of [
      ['deleteConsent', 'DELETE', `/consents/${block.id}`, undefined, block.id],
      ['markAsset', 'POST', `/assets/${ids.note}/mark`, { dataType: 'mental-health' }, ids.note],
      ['markAsset', 'POST', `/assets/${ids.note}/mark`, { dataType: null }, ids.note],
      ['erasePatient', 'POST', '/erasure', { confirm: true }],
    ]) {
      expect(await verdict(patient.call(method, path, body))).toBe(REQUIRED);
      const headers = await signedBy(patient, key, action, { ...body, id });
      expect(await verdict(patient.call(method, path, body, headers))).toBe('200');
    }
  });
});

describe('a replacement', () => {
  it('counts at once if the old key signs for it', async () => {
    const [{ patient, key }, next] = [await bound(), fileKey()];
    expect(await verdict(bind(patient, next, next))).toBe(INVALID);
    expect((await bind(patient, next, key)).body.pending).toBeUndefined();
    expect([await grantWith(patient, key), await grantWith(patient, next)]).toEqual([
      INVALID,
      '201',
    ]);
  });

  it('otherwise waits, in her sight, and she can stop it', async () => {
    const [{ patient, key }, next] = [await bound(), fileKey()];
    await bind(patient, next);
    expect(await grantWith(patient, next)).toBe(INVALID);
    expect((await patient.delete('/signing-key/pending')).pending).toBeUndefined();
    expect(JSON.stringify(await patient.all('/messages'))).toContain('asked to replace your key');

    const { pending } = (await bind(patient, next)).body;
    const current = async () => (await patient.get('/signing-key')).key.fingerprint;
    await expect.poll(current, PATIENTLY).toBe(pending.fingerprint);
    expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(pending.from));
    expect([await grantWith(patient, key), await grantWith(patient, next)]).toEqual([
      INVALID,
      '201',
    ]);
  });
});

describe('a key', () => {
  it('must be sound, and held by whoever binds it', async () => {
    const patient = await world.north.enrolPatient();
    const unreadable = { ...fileKey(), key: { kind: 'p256', spki: 'AAAA' } };
    for (const signer of [unreadable, fileKey(newPrivateKey('secp256k1'))]) {
      expect(await verdict(bind(patient, signer))).toBe('400 invalid-input');
    }
    const { key } = fileKey();
    const proof = await signatureOf(patient, fileKey(), 'bindSigningKey', key);
    expect(await verdict(patient.call('POST', '/signing-key', { key, proof }))).toBe(INVALID);
    expect(await send(patient)).toBe('201');
  });

  it('may be her passkey, unlocked, on its own site', async () => {
    const patient = await visitingPatient(world.north);
    const [{ key }] = await patient.all('/signing-key/passkeys');
    const signer = (how?) => passkeyKey(patient.passkey, key, how);
    expect(await verdict(bind(patient, signer()))).toBe('200');
    for (const how of [{ verified: false }, { rpId: 'elsewhere.example' }]) {
      expect(await grantWith(patient, signer(how))).toBe(INVALID);
    }
    expect([await send(patient), await grantWith(patient, signer())]).toEqual([REQUIRED, '201']);
  });

  it("may have a certificate from her own institution's authority", async () => {
    const [own, other] = await Promise.all([1, 2].map(() => certify('Authority', { ca: true })));
    await world.north.post('/authorities', { certificates: own.pem });
    await world.south.post('/authorities', { certificates: other.pem });
    const patient = await world.north.enrolPatient();
    const signerBy = async (issuer, lasts?) => {
      const { privateKey, pem } = await certify('Ada', { issuer, lasts });
      return fileKey(privateKey, pem);
    };
    expect((await bind(patient, await signerBy(other))).text).toContain('not from an authority');
    expect((await bind(patient, await signerBy(own, -60_000))).text).toContain('expired');
    const signer = await signerBy(own);
    expect((await bind(patient, signer)).body.key.kind).toBe('x509');
    expect([await send(patient), await grantWith(patient, signer)]).toEqual([REQUIRED, '201']);
    const leaf = { certificates: signer.key.certificate };
    expect(await verdict(world.north.call('POST', '/authorities', leaf))).toBe('400 invalid-input');
  });
});
