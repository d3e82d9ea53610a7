import { generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const [PRESENT, VERIFIED, ATTESTED] = [0x01, 0x04, 0x40];
const text = (bytes) => Buffer.from(bytes).toString('base64url');

/** One P-256 passkey, and the browser around it, as WebAuthn's section 6 has them. */
export class Authenticator {
  id = text(randomBytes(16));
  keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  /** Set it to null for a passkey that does not count, as synced ones do not. */
  counter = 0;

  constructor(public origin) {}

  create({ challenge, rp }, { verified = true, fmt = 'none', attStmt = new Map() } = {}) {
    const { x, y } = this.keys.publicKey.export({ format: 'jwk' });
    const point = [x, y].map((part, i) => [-2 - i, new Uint8Array(Buffer.from(part, 'base64url'))]);
    const key = isoCBOR.encode(new Map([[1, 2], [3, -7], [-1, 1], ...point]));
    const id = Buffer.from(this.id, 'base64url');
    const head = this.#data(rp.id, ATTESTED | (verified ? VERIFIED : 0));
    const data = Buffer.concat([head, Buffer.alloc(16), Buffer.of(0, id.length), id, key]);
    const attestation = new Map(Object.entries({ fmt, attStmt, authData: new Uint8Array(data) }));
    return this.#wrap({
      clientDataJSON: text(this.#client('webauthn.create', challenge)),
      attestationObject: text(isoCBOR.encode(attestation)),
      transports: ['internal'],
    });
  }

  get({ challenge, rpId }, { verified = true } = {}) {
    const client = this.#client('webauthn.get', challenge);
    const data = this.#data(rpId, verified ? VERIFIED : 0);
    const signed = Buffer.concat([data, hash('sha256', client, 'buffer')]);
    return this.#wrap({
      clientDataJSON: text(client),
      authenticatorData: text(data),
      signature: text(sign('sha256', signed, this.keys.privateKey)),
    });
  }

  #client = (type, challenge) => JSON.stringify({ type, challenge, origin: this.origin });

  #data(site, flags) {
    const counter = Buffer.alloc(4);
    counter.writeUInt32BE(this.counter === null ? 0 : ++this.counter);
    return Buffer.concat([hash('sha256', site, 'buffer'), Buffer.of(PRESENT | flags), counter]);
  }

  #wrap = (response) => {
    return {
      id: this.id,
      rawId: this.id,
      type: 'public-key',
      response,
      clientExtensionResults: {},
    };
  };
}
