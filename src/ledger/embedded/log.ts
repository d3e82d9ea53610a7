import { mkdir, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { PlacetError } from '../../errors.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Sealed } from '../../sealing/segment.js';
import { createFile, openRequired, readAt, storageError, writeAt } from '../files.js';
import { encodeBlock, GENESIS, isFollowed, readBlock } from './block.js';
import type { Block, ChainPosition, Flaw } from './block.js';

const HEAD_BYTES = 192;

/**
 * The embedded ledger's files: `blocks`, only ever appended to, and `head`, a sealed note of how
 * far it reaches. The head is written after each flush, so it may lag but never leads. That tells
 * a write that a crash cut short (past the head) from blocks that were removed (before it).
 */
export class Log {
  #end: ChainPosition;
  #broken = false;

  private constructor(
    private readonly blocks: FileHandle,
    private readonly headFile: FileHandle,
    private readonly keyring: Keyring,
    readonly head: ChainPosition,
  ) {
    this.#end = head;
  }

  static async create(folder: string, keyring: Keyring): Promise<void> {
    await mkdir(folder, { mode: 0o700 });
    await createFile(join(folder, 'blocks'), '');
    await createFile(join(folder, 'head'), sealHead(keyring, GENESIS));
  }

  static async open(folder: string, keyring: Keyring, flags: 'r' | 'r+'): Promise<Log> {
    const headFile = await openRequired(join(folder, 'head'), flags);
    try {
      const head = keyring.folder.tryOpen('head', await readAt(headFile, 2 * HEAD_BYTES, 0));
      if (!head) throw new PlacetError('damaged', "The ledger's head file was changed");
      const blocks = await openRequired(join(folder, 'blocks'), flags);
      return new Log(blocks, headFile, keyring, JSON.parse(head.toString()) as ChainPosition);
    } catch (error) {
      await headFile.close();
      throw error;
    }
  }

  get end(): ChainPosition {
    return this.#end;
  }

  /**
   * Checks and yields the blocks after `from`. Throws for any flaw up to the head; one past it
   * goes to `onTail`.
   */
  async *read(from: ChainPosition, onTail?: (flaw: Flaw) => void): AsyncGenerator<Block> {
    const { size } = await this.blocks.stat();
    let at = from;
    while (at.offset < size) {
      const block = await readBlock(this.blocks, size, this.keyring.chain, at);
      if ('problem' in block) {
        const wasWhole = at.height < this.#end.height || (await isFollowed(this.blocks, size, at));
        if (wasWhole) throw flawAt(at, block.problem);
        onTail?.(block);
        return;
      }
      if (block.end.height === this.head.height && block.end.link !== this.head.link) {
        throw flawAt(at, 'was replaced: the head names another');
      }
      at = block.end;
      yield block;
    }
    if (at.offset > size || at.height < this.#end.height) {
      const problem = `The ledger should reach block ${this.#end.height}: its end was removed`;
      throw new PlacetError('damaged', problem);
    }
  }

  /** Finds the end after a crash, and cuts off what was never finished. True if there was any. */
  async recover(): Promise<boolean> {
    const flaws: Flaw[] = [];
    for await (const { end } of this.read(this.head, (flaw) => flaws.push(flaw))) this.#end = end;
    if (flaws.length > 0) await this.blocks.truncate(this.#end.offset);
    // Blocks past the head may have been written but never flushed.
    await this.blocks.datasync();
    await this.#noteHead();
    return flaws.length > 0;
  }

  async append(sealed: Sealed): Promise<ChainPosition> {
    if (this.#broken) {
      throw new PlacetError('unavailable', 'The disk has failed; repair it and restart the node');
    }
    const { bytes, end } = encodeBlock(this.keyring.chain, this.#end, sealed);
    try {
      await writeAt(this.blocks, bytes, this.#end.offset);
      await this.blocks.datasync();
    } catch (error) {
      await this.#takeBack();
      throw storageError(error);
    }
    this.#end = end;
    // The block is durable whatever happens here, and a head that lags is mended by the next.
    await this.#noteHead().catch(() => undefined);
    return end;
  }

  async close(): Promise<void> {
    await this.blocks.close();
    await this.headFile.close();
  }

  async #takeBack(): Promise<void> {
    try {
      await this.blocks.truncate(this.#end.offset);
      await this.blocks.datasync();
    } catch (cause) {
      this.#broken = true;
      throw new PlacetError('outcome-unknown', 'The disk failed; it may have been recorded', {
        cause,
      });
    }
  }

  #noteHead(): Promise<void> {
    return writeAt(this.headFile, sealHead(this.keyring, this.#end), 0);
  }
}

const sealHead = (keyring: Keyring, head: ChainPosition) =>
  keyring.folder.seal('head', Buffer.from(JSON.stringify(head).padEnd(HEAD_BYTES)));

export const flawAt = (at: ChainPosition, problem: string) =>
  new PlacetError('damaged', `Block ${at.height + 1} of the ledger ${problem}`);
