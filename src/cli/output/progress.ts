import { SingleBar } from 'cli-progress';

/** A bar on standard error for work in several phases. Without a terminal it shows nothing. */
export class ProgressBar {
  readonly #bar = new SingleBar({
    stream: process.stderr,
    format: '{phase} [{bar}] {percentage}%  {detail}',
    barsize: 30,
    clearOnComplete: true,
    // The library would turn line wrapping off, and leave it so after Ctrl-C.
    linewrap: true,
    gracefulExit: false,
  });
  #phase?: string;

  show(phase: string, done: number, total: number, detail: string): void {
    if (phase === this.#phase) {
      this.#bar.update(done, { detail });
      return;
    }
    this.stop();
    this.#phase = phase;
    this.#bar.start(total, done, { phase, detail });
  }

  stop(): void {
    this.#bar.stop();
  }
}
