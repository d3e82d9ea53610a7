import { buffer } from 'node:stream/consumers';
import { parseJson } from '../input/json/json.js';

/** The highest that a node's limit jsonDepth can be set. */
const MAX_DEPTH = 1_000;
const NEWLINE = 0x0a;

/**
 * The body of an answer, which arrives as it is read and can be read once. In its JSON, a number
 * whose text a double would change (1.50) is a LosslessNumber.
 */
export class Content implements AsyncIterable<Buffer> {
  constructor(
    /** The media type. */
    readonly type: string,
    private readonly chunks: AsyncIterable<Buffer>,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<Buffer> {
    return this.chunks[Symbol.asyncIterator]();
  }

  bytes(): Promise<Buffer> {
    return buffer(this.chunks);
  }

  async text(): Promise<string> {
    return (await this.bytes()).toString();
  }

  async json(): Promise<unknown> {
    return parseJson(await this.text(), MAX_DEPTH);
  }

  async *lines(): AsyncGenerator<string> {
    let pieces: Buffer[] = [];
    for await (let chunk of this.chunks) {
      for (let end; (end = chunk.indexOf(NEWLINE)) !== -1; chunk = chunk.subarray(end + 1)) {
        yield Buffer.concat([...pieces, chunk.subarray(0, end)]).toString();
        pieces = [];
      }
      if (chunk.length > 0) pieces.push(chunk);
    }
    if (pieces.length > 0) yield Buffer.concat(pieces).toString();
  }

  /** The values of NDJSON, one at a time. */
  async *records(): AsyncGenerator {
    for await (const line of this.lines()) if (line !== '') yield parseJson(line, MAX_DEPTH);
  }
}
