import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { PlacetError } from '../errors.js';
import { pack, unpack } from './compact.js';

const IV_BYTES = 16;
const TAG_BYTES = 16;
export const SEAL_OVERHEAD = IV_BYTES + TAG_BYTES;
export const KEY_BYTES = 32;

/** HMAC-SHA-256 over a list, framed so that no two lists give the same input. */
export function keyedHash(key: Uint8Array, ...parts: readonly (string | number)[]): Buffer {
  return createHmac('sha256', key).update(JSON.stringify(parts)).digest();
}

let entropy = Buffer.alloc(0);

/** One call to the system serves many. */
function randomIv(): Buffer {
  if (entropy.length < IV_BYTES) entropy = randomBytes(256 * IV_BYTES);
  const iv = entropy.subarray(0, IV_BYTES);
  entropy = entropy.subarray(IV_BYTES);
  return iv;
}

/**
 * AES-256-GCM with a synthetic IV: the IV is an HMAC, under a second key, of the name and the
 * plaintext. Endorsers that seal the same value get the same bytes, and a retry with another
 * value cannot reuse an IV. The name is authenticated, so a value opens nowhere else.
 */
export class Cipher {
  readonly #encryption: Buffer;
  readonly #iv: Buffer;

  constructor(key: Uint8Array) {
    const both = createHmac('sha512', key).update('placet cipher').digest();
    this.#encryption = both.subarray(0, KEY_BYTES);
    this.#iv = both.subarray(KEY_BYTES);
  }

  seal(name: string, plaintext: Uint8Array): Buffer {
    const iv = createHmac('sha256', this.#iv)
      .update(JSON.stringify(name))
      .update(plaintext)
      .digest()
      .subarray(0, IV_BYTES);
    return this.#encrypt(name, plaintext, iv);
  }

  /** With a random IV, which costs less, for what no other node has to seal alike. */
  sealLocalBytes(name: string, plaintext: Uint8Array): Buffer {
    return this.#encrypt(name, plaintext, randomIv());
  }

  sealLocal(name: string, value: unknown): Buffer {
    return this.sealLocalBytes(name, pack(value));
  }

  #encrypt(name: string, plaintext: Uint8Array, iv: Buffer): Buffer {
    const cipher = createCipheriv('aes-256-gcm', this.#encryption, iv).setAAD(Buffer.from(name));
    return Buffer.concat([iv, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
  }

  /** Undefined for a wrong key, a wrong name and altered bytes alike. */
  tryOpen(name: string, sealed: Uint8Array): Buffer | undefined {
    if (sealed.length < SEAL_OVERHEAD) return undefined;
    const decipher = createDecipheriv('aes-256-gcm', this.#encryption, sealed.subarray(0, IV_BYTES))
      .setAAD(Buffer.from(name))
      .setAuthTag(sealed.subarray(-TAG_BYTES));
    const plaintext = decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES));
    try {
      decipher.final();
      return plaintext;
    } catch {
      return undefined;
    }
  }

  open(name: string, sealed: Uint8Array): Buffer {
    const plaintext = this.tryOpen(name, sealed);
    if (!plaintext) throw new PlacetError('damaged', 'Sealed data was changed or is damaged');
    return plaintext;
  }

  sealJson(name: string, value: unknown): Buffer {
    return this.seal(name, Buffer.from(JSON.stringify(value)));
  }

  /** For what was sealed as JSON, or packed. */
  openJson(name: string, sealed: Uint8Array): unknown {
    return unpack(this.open(name, sealed));
  }
}
