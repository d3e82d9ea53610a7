/** Terms between commas, which lets a long list fill its lines. */
export function termList(terms: string): string[] {
  return terms
    .split(',')
    .map((term) => term.trim())
    .filter((term) => term !== '');
}

/** A family of phrases: every way to take one term from each part, in the order of the parts. */
export function eachWithEach(first: readonly string[], ...rest: (readonly string[])[]): string[] {
  return rest.reduce<string[]>(
    (starts, ends) => starts.flatMap((start) => ends.map((end) => `${start} ${end}`)),
    [...first],
  );
}
