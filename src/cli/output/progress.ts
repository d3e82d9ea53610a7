const BAR = 30;

/** A bar on standard error for work in several phases. Without a terminal it shows nothing. */
export class ProgressBar {
  #shown = '';

  show(phase: string, done: number, total: number, detail: string): void {
    const share = total > 0 ? Math.min(done / total, 1) : 1;
    const bar = '='.repeat(Math.round(share * BAR)).padEnd(BAR, '-');
    this.#draw(`${phase} [${bar}] ${Math.floor(share * 100)}%  ${detail}`);
  }

  stop(): void {
    this.#draw('');
  }

  #draw(line: string): void {
    const { stderr } = process;
    if (!stderr.isTTY || line === this.#shown) return;
    this.#shown = line;
    stderr.cursorTo(0);
    // A line that wrapped could not be drawn over.
    stderr.write(line.slice(0, (stderr.columns || 80) - 1));
    stderr.clearLine(1);
  }
}
