export interface Page<Item> {
  readonly items: readonly Item[];
  readonly next?: string;
}

/** All the items of a list. A page is fetched only when the one before it has been used up. */
export class Listing<Item> implements AsyncIterable<Item> {
  /** @param fetchPage gives the page at a `next` URL, or without one the first */
  constructor(private readonly fetchPage: (url?: string) => Promise<Page<Item>>) {}

  async *pages(): AsyncGenerator<Page<Item>> {
    let next: string | undefined;
    do {
      const page = await this.fetchPage(next);
      yield page;
      next = page.next;
    } while (next !== undefined);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for await (const page of this.pages()) yield* page.items;
  }

  /** @param max stops after this many, which must be at least one */
  async toArray(max = Infinity): Promise<Item[]> {
    const items: Item[] = [];
    for await (const item of this) if (items.push(item) >= max) break;
    return items;
  }
}
