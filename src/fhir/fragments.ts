/** Where in a word a fragment must lie. */
export type Place = 'start' | 'end' | 'anywhere';

interface Letter<T> extends Partial<Record<Place, T>> {
  next?: Map<number, Letter<T>>;
}

/** Parts of words, in a trie of letters: Dutch and German join words without a blank. */
export class Fragments<T> {
  readonly #starts: Letter<T> = {};
  /** Apart from the stems, since only these are sought at every letter. */
  #inner: Letter<T> | undefined;

  /** The value of a fragment, which gets `initial` if it is new. */
  at(fragment: string, place: Place, initial: T): T {
    let letter = place === 'start' ? this.#starts : (this.#inner ??= {});
    for (let index = 0; index < fragment.length; index++) {
      const branches = (letter.next ??= new Map<number, Letter<T>>());
      letter = branches.get(fragment.charCodeAt(index)) ?? {};
      branches.set(fragment.charCodeAt(index), letter);
    }
    return (letter[place] ??= initial);
  }

  /** The values of the fragments in a word, each once. */
  within(word: string): T[] {
    const found: T[] = [];
    collect(this.#starts, word, 0, found);
    if (!this.#inner) return found;
    for (let from = 0; from < word.length; from++) collect(this.#inner, word, from, found);
    return found;
  }
}

function collect<T>(root: Letter<T>, word: string, from: number, found: T[]): void {
  let letter: Letter<T> | undefined = root;
  for (let index = from; index < word.length; index++) {
    letter = letter.next?.get(word.charCodeAt(index));
    if (!letter) return;
    const value = letter.start ?? letter.anywhere;
    if (value !== undefined && !found.includes(value)) found.push(value);
    if (letter.end !== undefined && index === word.length - 1) found.push(letter.end);
  }
}
