import { setTimeout as sleep } from 'node:timers/promises';
import { giveWay } from '../../input/give-way.js';
import type { KeyStore } from '../../ledger/key-store.js';
import type { Logger } from '../log.js';

const RETRY_MS = 2_000;
const PATIENTS_AT_ONCE = 32;

/** Work that a node keeps looking for until it stops, and that may take it through all patients. */
export class Background {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  /** @param what the work, as the log names it */
  constructor(
    private readonly log: Logger,
    private readonly what: string,
  ) {}

  start(look: () => Promise<void>, everyMs: number): void {
    this.#running = this.#repeat(look, everyMs);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  /** False if the node stopped before all had been visited. */
  async walk(
    keys: KeyStore,
    isDue: (patient: string) => boolean,
    visit: (patient: string) => Promise<void>,
  ): Promise<boolean> {
    const due: string[] = [];
    const visitDue = () => Promise.all(due.splice(0).map(visit));
    for await (const patient of keys.patients()) {
      await giveWay();
      if (this.#stopping.signal.aborted) return false;
      if (isDue(patient) && due.push(patient) === PATIENTS_AT_ONCE) await visitDue();
    }
    await visitDue();
    return true;
  }

  async #repeat(look: () => Promise<void>, everyMs: number): Promise<void> {
    const { signal } = this.#stopping;
    for (let hasFailed = false; !signal.aborted;) {
      try {
        await look();
        hasFailed = false;
      } catch (err) {
        if (!hasFailed) this.log.warn({ err }, `${this.what} failed and will be tried again`);
        hasFailed = true;
      }
      const wait = hasFailed ? RETRY_MS : everyMs;
      await sleep(wait, undefined, { signal, ref: false }).catch(() => undefined);
    }
  }
}
