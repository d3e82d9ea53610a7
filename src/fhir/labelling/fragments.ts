/** Where in a word a fragment must lie. */
export type Place = 'start' | 'end' | 'anywhere';

class Letter<T> implements Record<Place, T | undefined> {
  readonly next: (Letter<T> | undefined)[] = [];
  start: T | undefined;
  end: T | undefined;
  anywhere: T | undefined;
}

/** The letters a to z become 1 to 26, which keeps the arrays short. They are faster than maps. */
const slotOf = (word: string, index: number) => word.charCodeAt(index) ^ 0x60;

/** Parts of words, in a trie of letters: Dutch and German join words without a blank. */
export class Fragments<T> {
  readonly #starts = new Letter<T>();
  /** Apart from the stems, since only these are sought at every letter. */
  #inner: Letter<T> | undefined;

  /** The value of a fragment, which gets `initial` if it is new. */
  at(fragment: string, place: Place, initial: T): T {
    let letter = place === 'start' ? this.#starts : (this.#inner ??= new Letter<T>());
    for (let index = 0; index < fragment.length; index++) {
      letter = letter.next[slotOf(fragment, index)] ??= new Letter<T>();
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
    letter = letter.next[slotOf(word, index)];
    if (!letter) return;
    const value = letter.start ?? letter.anywhere;
    if (value !== undefined && !found.includes(value)) found.push(value);
    if (letter.end !== undefined && index === word.length - 1) found.push(letter.end);
  }
}
