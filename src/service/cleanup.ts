interface Closable {
  close(): Promise<unknown>;
}

/** Closes what it was given, last first. */
export class Cleanup {
  readonly #open: Closable[] = [];

  add<T extends Closable>(part: T): T {
    this.#open.push(part);
    return part;
  }

  async close(): Promise<void> {
    for (const part of this.#open.splice(0).reverse()) await part.close();
  }
}
