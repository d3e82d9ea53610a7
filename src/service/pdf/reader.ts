import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { PlacetError } from '../../errors.js';
import { UNREADABLE, type AttachmentText } from '../../fhir/labelling/readable-text.js';
import { CAPS, Isolated } from '../isolation/isolated.js';

const MB = 2 ** 20;

/** For one PDF. What lies beyond them counts as unreadable. */
const LIMITS = { bytes: 32 * MB, pages: 500, characters: 2_000_000, ...CAPS };

/** A whole record is labelled at each change to it. Not for long, as this outlives an erasure. */
const REMEMBERED = { max: 10_000, maxSize: 16 * MB, ttl: 5 * 60_000, ttlAutopurge: true };

export class PdfReader {
  readonly #limits: typeof LIMITS;
  readonly #isolated: Isolated;
  readonly #known = new LRUCache<string, AttachmentText>({
    ...REMEMBERED,
    sizeCalculation: ({ text }) => text.length + 1,
  });

  constructor(limits: Partial<typeof LIMITS> = {}) {
    this.#limits = { ...LIMITS, ...limits };
    this.#isolated = new Isolated(this.#limits);
  }

  /** @param data the PDF in base64 */
  async read(data: string): Promise<AttachmentText> {
    if (Buffer.byteLength(data, 'base64') > this.#limits.bytes) return UNREADABLE;
    const key = hash('sha256', data);
    const read = this.#known.get(key) ?? (await this.#parse(Buffer.from(data, 'base64')));
    this.#known.set(key, read, { noUpdateTTL: true });
    return read;
  }

  /** Fails if no process can be started: that says nothing about the PDF. */
  async #parse(bytes: Buffer): Promise<AttachmentText> {
    const { pages, characters } = this.#limits;
    try {
      return await this.#isolated.run('pdf', { bytes, pages, characters });
    } catch (error) {
      if (error instanceof PlacetError) return UNREADABLE;
      throw error;
    }
  }
}
