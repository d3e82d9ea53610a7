// WebAuthn. The node verifies; the contract keeps the public keys.
import { createPublicKey } from 'node:crypto';
import { isIP } from 'node:net';
import { z } from 'zod';
import type { Passkey } from '../../contract/core/inputs.js';
import { invalid, PlacetError } from '../../errors.js';
import { Ceremonies, CEREMONY_MS } from './ceremonies.js';

/** Loaded on first use: a node that serves only other systems never needs it. */
const library = () => import('@simplewebauthn/server');
const formats = () => import('@simplewebauthn/server/helpers');

/** COSE's ES256, EdDSA and RS256, in order of preference. */
const ALGORITHMS = [-7, -8, -257];

const bytes = z.base64url().max(16_384);
/** Browsers add fields as the standard grows; those that are not used here are dropped. */
const responseWith = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.object({
    id: bytes.max(1_400),
    rawId: bytes,
    type: z.literal('public-key'),
    response: z.object({ clientDataJSON: bytes, ...shape }),
  });
export const registration = responseWith({ attestationObject: bytes });
export const assertion = responseWith({ authenticatorData: bytes, signature: bytes });

/** Undefined at an address where browsers refuse passkeys. */
export function relyingPartyAt(baseUrl: string) {
  if (!URL.canParse(baseUrl)) return undefined;
  const { hostname, protocol, origin } = new URL(baseUrl);
  const isName = !isIP(hostname) && !hostname.startsWith('[');
  const isSecure = protocol === 'https:' || /(^|\.)localhost$/.test(hostname);
  return isName && isSecure ? { id: hostname, origin } : undefined;
}

function relyingParty(baseUrl: string) {
  const party = relyingPartyAt(baseUrl);
  if (party) return party;
  throw invalid('Host', 'passkeys need a host name, and TLS unless it is localhost');
}

export class Passkeys {
  /** The state is what the challenge is for, so that it serves for nothing else. */
  readonly #ceremonies = new Ceremonies<string>();

  /** @param owner whatever names the one who may finish it */
  async beginRegistration(baseUrl: string, owner: string, name: string, held: Passkey[] = []) {
    return (await library()).generateRegistrationOptions({
      rpName: 'Placet',
      rpID: relyingParty(baseUrl).id,
      userName: name,
      userDisplayName: name,
      challenge: new Uint8Array(this.#ceremonies.begin(`register ${owner}`)),
      timeout: CEREMONY_MS,
      excludeCredentials: held.map(({ id }) => ({ id })),
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
      supportedAlgorithmIDs: ALGORITHMS,
    });
  }

  async register(baseUrl: string, owner: string, given: z.output<typeof registration>) {
    const { id: site, origin } = relyingParty(baseUrl);
    return this.#verify(given, `register ${owner}`, async (expectedChallenge): Promise<Passkey> => {
      await refuseCertificates(given.response.attestationObject);
      const { registrationInfo } = await (
        await library()
      ).verifyRegistrationResponse({
        response: { ...given, clientExtensionResults: {} },
        expectedChallenge,
        expectedOrigin: origin,
        expectedRPID: site,
        supportedAlgorithmIDs: ALGORITHMS,
      });
      if (!registrationInfo) throw new Error('its signature is wrong');
      const { id, publicKey, counter } = registrationInfo.credential;
      return { id, publicKey: Buffer.from(publicKey).toString('base64url'), counter, site };
    });
  }

  async beginSignIn(baseUrl: string) {
    return (await library()).generateAuthenticationOptions({
      rpID: relyingParty(baseUrl).id,
      challenge: new Uint8Array(this.#ceremonies.begin('sign in')),
      timeout: CEREMONY_MS,
      userVerification: 'required',
    });
  }

  /** Gives the passkey's new count of signatures. */
  async signIn(baseUrl: string, passkey: Passkey, given: z.output<typeof assertion>) {
    const { id: site, origin } = relyingParty(baseUrl);
    return this.#verify(given, 'sign in', async (expectedChallenge) => {
      if (passkey.site !== site) throw new Error('it was made for another address');
      const publicKey = new Uint8Array(Buffer.from(passkey.publicKey, 'base64url'));
      const { verified, authenticationInfo } = await (
        await library()
      ).verifyAuthenticationResponse({
        response: { ...given, clientExtensionResults: {} },
        expectedChallenge,
        expectedOrigin: origin,
        expectedRPID: site,
        credential: { ...passkey, publicKey },
      });
      if (!verified) throw new Error('its signature is wrong');
      return authenticationInfo.newCounter;
    });
  }

  async #verify<T>(
    { response }: { response: { clientDataJSON: string } },
    purpose: string,
    verify: (challenge: string) => Promise<T>,
  ): Promise<T> {
    const { decodeClientDataJSON } = await formats();
    try {
      const { challenge } = decodeClientDataJSON(response.clientDataJSON);
      return await this.#ceremonies.finish(challenge, (begunFor) => {
        if (begunFor !== purpose) throw new Error('its challenge is for something else');
        return verify(challenge);
      });
    } catch (cause) {
      if (cause instanceof PlacetError) throw cause;
      const why = cause instanceof Error ? cause.message : 'it cannot be read';
      throw new PlacetError('sign-in-failed', `The passkey is not accepted: ${why}`, { cause });
    }
  }
}

/** None was asked for, and checking one would fetch revocation lists from addresses in it. */
async function refuseCertificates(base64url: string): Promise<void> {
  const { decodeAttestationObject } = await formats();
  const attestation = decodeAttestationObject(new Uint8Array(Buffer.from(base64url, 'base64url')));
  const isPlain = ['none', 'packed'].includes(attestation.get('fmt'));
  if (isPlain && attestation.get('attStmt').get('x5c') === undefined) return;
  throw new Error('it has an attestation, and none was asked for');
}

/** A passkey's public key as SubjectPublicKeyInfo, from COSE (RFC 9053, section 7). */
export async function spkiOf(cose: string): Promise<string> {
  const bytes = new Uint8Array(Buffer.from(cose, 'base64url'));
  const fields = (await formats()).isoCBOR.decodeFirst<Map<number, number | Uint8Array>>(bytes);
  const at = (label: number) => Buffer.from(fields.get(label) as Uint8Array).toString('base64url');
  const key =
    fields.get(1) === 3
      ? { kty: 'RSA', n: at(-1), e: at(-2) }
      : fields.get(1) === 1
        ? { kty: 'OKP', crv: 'Ed25519', x: at(-2) }
        : { kty: 'EC', crv: 'P-256', x: at(-2), y: at(-3) };
  const imported = createPublicKey({ key, format: 'jwk' });
  return imported.export({ format: 'der', type: 'spki' }).toString('base64');
}
