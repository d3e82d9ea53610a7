// Binding a patient's own key to her account, and replacing it.
import { hash, type KeyObject, type X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { certificatesIn, isIssuedBy, isValidAt } from '../../attestation/certificates.js';
import { FOREVER } from '../../consent/period.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { institutionParty } from '../core/table.js';
import { homeOf } from '../governance/consortium.js';
import { signature } from './inputs.js';
import { checkSignature, importKey, signingOf } from './signatures.js';
import { authorities, signings, type SigningKey } from './tables.js';

const spki = z.base64().max(2_048).describe('SubjectPublicKeyInfo, in DER');
const pem = z.string().max(1 << 15);

const newKey = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('p256'), spki }),
  z.strictObject({ kind: z.literal('x509'), certificate: pem }),
  z.strictObject({
    kind: z.literal('passkey'),
    spki,
    id: z.base64url().max(1_400),
    site: z.string().max(255),
  }),
]);
export type NewKey = z.output<typeof newKey>;

/**
 * Her first key counts at once. Another does too if the last one signs for it, and otherwise waits.
 */
export const bindSigningKey = transaction({
  callers: ['patient'],
  input: z.strictObject({ key: newKey, proof: signature.describe('By the new key, over `key`') }),
  run(context, { key: given, proof }) {
    const { state, me, now, signature: approval } = context;
    const key = readKey(context, given);
    checkSignature(context, key, given, proof);
    const { key: current, sequence } = signingOf(state, me, now);
    if (current && approval) checkSignature(context, current, given, approval);

    const from = now + context.consortium.limits.keyReplacementSeconds * 1000;
    const waits = current !== undefined && approval === undefined;
    const keys = waits ? { key: current, pending: { key, from } } : { key };
    state.put(signings, me, '', { ...keys, sequence: sequence + 1 });
    const note = { fingerprint: key.fingerprint, ...(waits && { action: 'replaceSigningKey' }) };
    context.record({ ...note, period: waits ? { from, to: FOREVER } : undefined });
    return null;
  },
});

/** Takes no signature: it only keeps things as they are. */
export const cancelKeyReplacement = transaction({
  callers: ['patient'],
  input: z.strictObject({}),
  run(context) {
    const { key, pending, sequence } = signingOf(context.state, context.me, context.now);
    if (!pending) throw new PlacetError('not-found', 'No key is waiting to replace yours');
    context.state.put(signings, context.me, '', { key, sequence: sequence + 1 });
    context.record({ fingerprint: pending.key.fingerprint });
    return null;
  },
});

/** Names the authorities that issue certificates to the calling institution's patients. */
export const setAuthorities = transaction({
  callers: ['institution'],
  input: z.strictObject({ certificates: pem.describe('In PEM. They replace those named before.') }),
  run(context, { certificates }) {
    const all = readable('certificates', () => certificatesIn(certificates));
    if (!all.every(({ ca }) => ca)) throw invalid('certificates', "one is not an authority's");
    context.state.put(authorities, institutionParty(context.me), '', all.join(''));
    context.record({ count: all.length });
    return { subjects: all.map(({ subject }) => subject) };
  },
});

function readKey(context: Context, given: NewKey): SigningKey {
  const certificate = given.kind === 'x509' ? issued(context, given.certificate) : undefined;
  const publicKey = readable(
    'key',
    () => certificate?.publicKey ?? importKey('spki' in given ? given.spki : ''),
  );
  if (!isStrong(publicKey, given.kind)) {
    throw invalid(
      'key',
      given.kind === 'p256' ? 'must be on P-256' : 'must be P-256, Ed25519 or RSA-2048 or more',
    );
  }
  const der = publicKey.export({ format: 'der', type: 'spki' });
  return {
    kind: given.kind,
    spki: der.toString('base64'),
    fingerprint: hash('sha256', der),
    ...(given.kind === 'passkey' && { id: given.id, site: given.site }),
    ...(certificate && { validTo: Date.parse(certificate.validTo) }),
  };
}

function isStrong(key: KeyObject, kind: NewKey['kind']): boolean {
  const { namedCurve, modulusLength = 0 } = key.asymmetricKeyDetails ?? {};
  const isOther =
    key.asymmetricKeyType === 'ed25519' ||
    (key.asymmetricKeyType === 'rsa' && modulusLength >= 2_048);
  return namedCurve === 'prime256v1' || (kind !== 'p256' && isOther);
}

function issued({ state, account, now }: Context, text: string): X509Certificate {
  const [certificate] = readable('key.certificate', () => certificatesIn(text)) as [
    X509Certificate,
  ];
  const named = state.get(authorities, institutionParty(homeOf(state, account) ?? ''));
  const issuers = named === undefined ? [] : certificatesIn(named);
  if (!issuers.some((issuer) => isIssuedBy(certificate, issuer) && isValidAt(issuer, now))) {
    throw invalid('key.certificate', 'is not from an authority that your institution has named');
  }
  if (!isValidAt(certificate, now))
    throw invalid('key.certificate', 'has expired, or has not begun');
  return certificate;
}

function readable<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch {
    throw invalid(field, 'cannot be read');
  }
}
