import { setTimeout as sleep } from 'node:timers/promises';

/** With this many requests in a second, people are waiting on the node. */
const BUSY_PER_SECOND = 5;
const CYCLE_MS = 600;
const BULK_MS = 150;

/**
 * Keeps imports, cohorts and downloads to a quarter of the time while the node is busy. They share
 * one thread with requests, so taking short turns would delay every request, and long rests few.
 */
export class Pace {
  readonly #latest: number[] = [];

  noteRequest(): void {
    if (this.#latest.push(performance.now()) > BUSY_PER_SECOND) this.#latest.shift();
  }

  /** Resolves when bulk work may take its next step. */
  async turn(): Promise<void> {
    const now = performance.now();
    const [oldest = 0] = this.#latest;
    const isBusy = this.#latest.length === BUSY_PER_SECOND && now - oldest < 1_000;
    if (isBusy && now % CYCLE_MS > BULK_MS) await sleep(CYCLE_MS - (now % CYCLE_MS));
  }
}
