/** Terms between commas, which lets a long list fill its lines. */
export function termList(terms: string): string[] {
  return terms
    .split(',')
    .map((term) => term.trim())
    .filter((term) => term !== '');
}
