/** Scripts written without blanks count each character as a word. */
export const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}`;

/** A word ends where digits follow letters ("PHQ9", "BRCA1"), but "1st" stays whole. */
const WORD = new RegExp(String.raw`[${UNSPACED}]|\p{N}+[a-z]*|(?:(?![${UNSPACED}])\p{L})+`, 'gu');
const ASCII_WORD = /\d+[a-z]*|[a-z]+/g;
const ASCII = /^[\t-~]*$/;

/** Lower case, without accents or invisible characters such as the soft hyphen. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .replaceAll('ß', 'ss');
}

export function wordsOf(text: string): string[] {
  const folded = fold(text);
  return folded.match(ASCII.test(folded) ? ASCII_WORD : WORD) ?? [];
}
