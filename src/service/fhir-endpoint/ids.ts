// The ids of the FHIR endpoint. Two holders may both have an Observation/1, and the node's own id
// for a patient never leaves it. So an id is who and what it names, under AES Key Wrap (RFC 3394),
// which fits FHIR's 64 characters, with a key for each processor.
import { createCipheriv, createDecipheriv, hash } from 'node:crypto';
import type { Subject } from '../../contract/core/inputs.js';
import { compound, PATIENT_PREFIX } from '../../contract/core/table.js';
import { keyedHash } from '../../sealing/cipher.js';
import type { Keyring } from '../../sealing/keyring.js';

const IV = Buffer.alloc(8, 0xa6);
/** In place of an asset: the patient herself. */
const HERSELF = '0'.repeat(32);

export interface Named {
  readonly subject: Subject;
  readonly asset?: string;
}

export class ResourceIds {
  readonly #key: Buffer;

  constructor({ resourceIds }: Keyring, processor: string) {
    this.#key = keyedHash(resourceIds, processor);
  }

  of({ subject: { patient, identifier }, asset = HERSELF }: Named): string {
    const position = identifier.toString(16).padStart(16, '0');
    const plain = Buffer.from(patient.slice(PATIENT_PREFIX.length) + asset + position, 'hex');
    const cipher = createCipheriv('id-aes256-wrap', this.#key, IV);
    return cipher.update(plain).toString('base64url').replaceAll('_', '.');
  }

  /** Undefined for an id that this processor was not given. */
  open(id: string): Named | undefined {
    if (!/^[A-Za-z\d.-]{64}$/.test(id)) return undefined;
    try {
      const decipher = createDecipheriv('id-aes256-wrap', this.#key, IV);
      const plain = decipher.update(Buffer.from(id.replaceAll('.', '_'), 'base64url'));
      const asset = plain.toString('hex', 16, 32);
      const patient = PATIENT_PREFIX + plain.toString('hex', 0, 16);
      const subject = { patient, identifier: plain.readUInt32BE(36) };
      return { subject, asset: asset === HERSELF ? undefined : asset };
    } catch {
      return undefined;
    }
  }
}

/** The same for every fetch of one asset by one processor, and of no use to another. */
export const copyTag = (processor: string, asset: string) =>
  hash('sha256', compound(processor, asset)).slice(0, 24);
