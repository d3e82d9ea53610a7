import { giveWay } from '../give-way.js';

const STEP_BYTES = 1024 * 1024;

/** A set of byte values, as a table, since it is asked once for every byte of an upload. */
export type ByteSet = Uint8Array;

export function byteSet(has: (byte: number) => boolean): ByteSet {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(has(byte)));
}

export const LINE_BREAK = byteSet((byte) => byte === 0x0a || byte === 0x0d);
export const NO_BYTE = byteSet(() => false);

/** The part of a stream that has been read and not yet dropped, held outside the heap. */
export class ByteWindow {
  private store = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  constructor(private readonly chunks: AsyncIterator<Uint8Array, void>) {}

  get bytes(): Buffer {
    return this.store.subarray(this.start, this.end);
  }

  /**
   * Reads on to the first of `stops` at or after `from`, and gives its index, or the length if
   * the stream ends first. Gives undefined, and reads no further, if that would be above `limit`.
   */
  async seek(stops: ByteSet, from: number, limit: number): Promise<number | undefined> {
    let at = from;
    while (at <= limit) {
      await giveWay();
      if (!(await this.has(at))) return at;
      const step = this.bytes.subarray(at, Math.min(at + STEP_BYTES, limit + 1));
      const found = stops === NO_BYTE ? -1 : firstOf(stops, step);
      if (found !== -1) return at + found;
      at += step.length;
    }
    return undefined;
  }

  /** Reads on until there is a byte at `index`; false if the stream ends first. */
  async has(index: number): Promise<boolean> {
    while (this.start + index >= this.end) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.append(next.value);
    }
    return true;
  }

  drop(length: number): void {
    this.start += length;
  }

  private append(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.store.length) {
      // Growing in big steps saves copies, and pages that are never written take no memory.
      const held = this.bytes;
      const needed = held.length + chunk.length;
      this.store = Buffer.allocUnsafe(Math.min(8 * needed, needed + 256 * STEP_BYTES));
      this.start = 0;
      this.end = held.copy(this.store);
    }
    this.store.set(chunk, this.end);
    this.end += chunk.length;
  }
}

function firstOf(stops: ByteSet, bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) if (stops[bytes[at] ?? 0] === 1) return at;
  return -1;
}
