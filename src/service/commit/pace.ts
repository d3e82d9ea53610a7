import { setTimeout as sleep } from 'node:timers/promises';

/** With this many requests in a second, people are waiting on the node. */
const BUSY_PER_SECOND = 5;
const CYCLE_MS = 600;
const BULK_MS = 150;

/** One piece of bulk work. */
export interface Job {
  /** Resolves when it may take its next step. */
  turn(): Promise<void>;
}

/**
 * Keeps imports, cohorts and downloads to a quarter of the time while the node is busy. They share
 * one thread with requests, so taking short turns would delay every request, and long rests few.
 */
export class Pace {
  readonly #latest: number[] = [];

  noteRequest(): void {
    if (this.#latest.push(performance.now()) > BUSY_PER_SECOND) this.#latest.shift();
  }

  /** A job that is over within one share never rests: it is a request like any other. */
  job(): Job {
    const start = performance.now();
    return { turn: () => this.#turn(start) };
  }

  async #turn(start: number): Promise<void> {
    const now = performance.now();
    if (now - start < BULK_MS) return;
    const [oldest = 0] = this.#latest;
    const isBusy = this.#latest.length === BUSY_PER_SECOND && now - oldest < 1_000;
    if (isBusy && now % CYCLE_MS > BULK_MS) await sleep(CYCLE_MS - (now % CYCLE_MS));
  }
}
