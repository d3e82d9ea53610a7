import { fork, type ChildProcess } from 'node:child_process';
import { hash } from 'node:crypto';
import { extname, join } from 'node:path';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { UNREADABLE, type AttachmentText } from '../../fhir/labelling/readable-text.js';
import type { PdfRequest } from './process.js';

const MB = 2 ** 20;

/** For one PDF. What lies beyond them counts as unreadable. */
const LIMITS = {
  bytes: 32 * MB,
  pages: 500,
  characters: 2_000_000,
  milliseconds: 20_000,
  memoryBytes: 768 * MB,
};

const IDLE_MILLISECONDS = 30_000;
/** A whole record is labelled at each change to it. Not for long, as this outlives an erasure. */
const REMEMBERED = { max: 10_000, maxSize: 16 * MB, ttl: 5 * 60_000, ttlAutopurge: true };

const EXTENSION = extname(import.meta.filename);
const PROGRAM = join(import.meta.dirname, `process${EXTENSION}`);
/** Not the node's own flags, which may open a port. From the sources, it needs their loader. */
const NODE_FLAGS = EXTENSION === '.ts' ? ['--import', 'tsx'] : [];

/**
 * Reads PDFs one at a time, in a process that starts when it is needed. A file from outside can
 * then neither stall nor crash the node, and its parser shares no memory with the keys.
 */
export class PdfReader {
  readonly #limits: typeof LIMITS;
  readonly #inTurn = pLimit(1);
  readonly #known = new LRUCache<string, AttachmentText>({
    ...REMEMBERED,
    sizeCalculation: ({ text }) => text.length + 1,
  });
  #process: ChildProcess | undefined;
  #idle: NodeJS.Timeout | undefined;

  constructor(limits: Partial<typeof LIMITS> = {}) {
    this.#limits = { ...LIMITS, ...limits };
  }

  /** @param data the PDF in base64 */
  async read(data: string): Promise<AttachmentText> {
    if (Buffer.byteLength(data, 'base64') > this.#limits.bytes) return UNREADABLE;
    const key = hash('sha256', data);
    const read =
      this.#known.get(key) ?? (await this.#inTurn(() => this.#parse(Buffer.from(data, 'base64'))));
    this.#known.set(key, read, { noUpdateTTL: true });
    return read;
  }

  /** Fails if no process can be started: that says nothing about the PDF. */
  #parse(bytes: Buffer): Promise<AttachmentText> {
    clearTimeout(this.#idle);
    const child = (this.#process ??= this.#start());
    const { pages, characters, milliseconds } = this.#limits;
    return new Promise<AttachmentText>((resolve, reject) => {
      const deadline = setTimeout(() => {
        this.#stop(child);
        finish(UNREADABLE);
      }, milliseconds);
      const finish = (outcome: AttachmentText | Error) => {
        clearTimeout(deadline);
        child.off('message', finish).off('error', finish).off('exit', exited);
        this.#idle = setTimeout(() => {
          this.#stop(child);
        }, IDLE_MILLISECONDS).unref();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const exited = (status: number | null) => {
        finish(status === null ? UNREADABLE : new Error(`The PDF reader ended with ${status}`));
      };
      child.on('message', finish).on('error', finish).on('exit', exited);
      // A send fails only when the process has ended, which its own event tells.
      const request: PdfRequest = { bytes, pages, characters };
      if (child.connected) child.send(request, () => undefined);
    });
  }

  #start(): ChildProcess {
    const child = fork(PROGRAM, [String(this.#limits.memoryBytes)], {
      execArgv: NODE_FLAGS,
      // The node's environment may hold secrets, and the parser's warnings may quote a record.
      env: {},
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    const stop = () => {
      this.#stop(child);
    };
    child.on('exit', stop).on('error', stop).unref();
    child.channel?.unref();
    return child;
  }

  #stop(child: ChildProcess): void {
    if (this.#process === child) this.#process = undefined;
    if (child.pid !== undefined) child.kill('SIGKILL');
  }
}
