import { createPrivateKey, createPublicKey, randomBytes, sign, type KeyObject } from 'node:crypto';
import { AEAD_AES_256_GCM, CipherSuite, KDF_HKDF_SHA256, KEM_DHKEM_X25519_HKDF_SHA256 } from 'hpke';
import { KEY_BYTES, keyedHash } from './cipher.js';

/** RFC 9180. */
const suite = new CipherSuite(KEM_DHKEM_X25519_HKDF_SHA256, KDF_HKDF_SHA256, AEAD_AES_256_GCM);

/** What PKCS #8 puts before the 32 bytes of each kind of key (RFC 8410). */
const PKCS8 = {
  ed25519: '302e020100300506032b657004220420',
  x25519: '302e020100300506032b656e04220420',
};

function keyFrom(seed: Buffer, kind: keyof typeof PKCS8): KeyObject {
  const key = Buffer.concat([Buffer.from(PKCS8[kind], 'hex'), keyedHash(seed, kind)]);
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
}

const rawPublic = (key: KeyObject) =>
  createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(-KEY_BYTES);

const importPublic = (publicKey: string) =>
  suite.DeserializePublicKey(Buffer.from(publicKey, 'hex').subarray(KEY_BYTES));

/**
 * A pair of keys, for signing and for opening envelopes. Without a seed, it lives in memory alone.
 */
export class Identity {
  readonly publicKey: string;
  readonly #signing: KeyObject;

  constructor(private readonly seed: Buffer = randomBytes(KEY_BYTES)) {
    this.#signing = keyFrom(seed, 'ed25519');
    const halves = [this.#signing, keyFrom(seed, 'x25519')].map(rawPublic);
    this.publicKey = Buffer.concat(halves).toString('hex');
  }

  sign(message: Uint8Array): string {
    return sign(null, message, this.#signing).toString('base64url');
  }

  /** Undefined for an envelope that is for another key or purpose, or was altered. */
  async open(purpose: string, envelope: string): Promise<Buffer | undefined> {
    const privateKey = await suite.DeserializePrivateKey(keyedHash(this.seed, 'x25519'), false);
    const pair = { privateKey, publicKey: await importPublic(this.publicKey) };
    const bytes = Buffer.from(envelope, 'base64');
    const [secret, ciphertext] = [bytes.subarray(0, KEY_BYTES), bytes.subarray(KEY_BYTES)];
    return suite.Open(pair, secret, ciphertext, { info: Buffer.from(purpose) }).then(
      (plaintext) => Buffer.from(plaintext),
      () => undefined,
    );
  }
}

export async function envelopeFor(publicKey: string, purpose: string, plaintext: Uint8Array) {
  const info = Buffer.from(purpose);
  const sealed = await suite.Seal(await importPublic(publicKey), plaintext, { info });
  return Buffer.concat([sealed.encapsulatedSecret, sealed.ciphertext]).toString('base64');
}
