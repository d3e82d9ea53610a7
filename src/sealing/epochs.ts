import { PlacetError } from '../errors.js';
import { Cipher, keyedHash } from './cipher.js';

const EPOCH_BYTES = 4;

/** The consortium's keys, oldest first. A rotation adds one; the old ones open what they sealed. */
export class Epochs {
  readonly #keys: Buffer[];

  constructor(keys: readonly Buffer[]) {
    this.#keys = [...keys];
  }

  get all(): readonly Buffer[] {
    return this.#keys;
  }

  get newest(): number {
    return this.#keys.length - 1;
  }

  add(epoch: number, key: Buffer): void {
    if (epoch === this.#keys.length) this.#keys.push(key);
  }

  derive(epoch: number, use: string): Buffer {
    const key = this.#keys[epoch];
    if (key) return keyedHash(key, use);
    throw new PlacetError('wrong-key', `This node lacks the consortium's key of epoch ${epoch}`);
  }
}

/** A cipher for each epoch. What it seals begins with the epoch's number. */
export class EpochCipher {
  readonly #ciphers: (Cipher | undefined)[] = [];

  constructor(
    private readonly epochs: Epochs,
    private readonly use: string,
  ) {}

  /** False for what was sealed after a rotation that this node has not seen yet. */
  knows(sealed: Uint8Array): boolean {
    return epochOf(sealed) <= this.epochs.newest;
  }

  seal(name: string, plaintext: Uint8Array, epoch = this.epochs.newest): Buffer {
    const prefix = Buffer.alloc(EPOCH_BYTES);
    prefix.writeUInt32BE(epoch);
    return Buffer.concat([prefix, this.#at(epoch).seal(name, plaintext)]);
  }

  sealJson(name: string, value: unknown, epoch?: number): Buffer {
    return this.seal(name, Buffer.from(JSON.stringify(value)), epoch);
  }

  openJson(name: string, sealed: Uint8Array): unknown {
    return this.#at(epochOf(sealed)).openJson(name, sealed.subarray(EPOCH_BYTES));
  }

  #at(epoch: number): Cipher {
    return (this.#ciphers[epoch] ??= new Cipher(this.epochs.derive(epoch, this.use)));
  }
}

const epochOf = (sealed: Uint8Array) =>
  sealed.length < EPOCH_BYTES ? 0 : Buffer.from(sealed.subarray(0, EPOCH_BYTES)).readUInt32BE();
