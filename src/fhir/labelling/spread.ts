/** A point in the graph along which categories spread. Build all edges first, then spread. */
export class Junction {
  #next: Junction[] | undefined;
  #categories: Set<string> | undefined;
  #required = 0;
  #arrivals: Map<string, number> | undefined;

  has(category: string): boolean {
    return this.#categories?.has(category) ?? false;
  }

  get isLabelled(): boolean {
    return this.#categories !== undefined;
  }

  categories(): string[] {
    return [...(this.#categories ?? [])].sort();
  }

  /** The next junction gets every category that this one gets. */
  leadsTo(next: Junction): void {
    if (!this.#next) this.#next = [next];
    else if (this.#next.at(-1) !== next) this.#next.push(next);
  }

  /** This junction gets a category only when all that it requires have it. */
  requires(source: Junction): void {
    this.#required++;
    (source.#next ??= []).push(this);
  }

  /** Follows each edge at most once a category, and without recursion, as chains can be long. */
  spread(category: string): void {
    const pending: Junction[] = [this];
    for (let junction = pending.pop(); junction; junction = pending.pop()) {
      if (junction.has(category) || !junction.#isReachedBy(category)) continue;
      (junction.#categories ??= new Set()).add(category);
      for (const next of junction.#next ?? []) pending.push(next);
    }
  }

  #isReachedBy(category: string): boolean {
    if (this.#required <= 1) return true;
    const arrivals = (this.#arrivals?.get(category) ?? 0) + 1;
    (this.#arrivals ??= new Map()).set(category, arrivals);
    return arrivals >= this.#required;
  }
}
