import { plainCode, type Classification } from './code-systems.js';

interface Range {
  readonly low: string;
  readonly high: string;
  /** What the characters after the first three must be. */
  readonly ending: RegExp | undefined;
  readonly category: string;
}

/** The parts of the classifications that are sensitive. */
export class CodeRanges {
  readonly #prefixes = new Map<string, string[]>();
  readonly #ranges = new Map<Classification, Range[]>();

  /** @param range as the code table writes it: `F32`, `F30-F39` or `T36-T65:??2` */
  addRange(system: Classification, range: string, category: string): void {
    const [span = '', pattern] = range.split(':');
    // OPS has a hyphen within its codes.
    const [low = '', high = low] = span.split(system === 'ops' ? /-(?=\d-)/ : '-').map(plainCode);
    if (low === high && pattern === undefined) {
      this.addPrefix(system, low, category);
      return;
    }
    const ending = pattern ? new RegExp(`^...${pattern.replaceAll('?', '.')}`) : undefined;
    this.#ranges.set(system, [
      ...(this.#ranges.get(system) ?? []),
      { low, high, ending, category },
    ]);
  }

  addPrefix(system: Classification, code: string, category: string): void {
    const key = `${system}|${plainCode(code)}`;
    this.#prefixes.set(key, [...(this.#prefixes.get(key) ?? []), category]);
  }

  categoriesOf(system: Classification, written: string): string[] {
    const categories: string[] = [];
    for (const code of codesIn(system, written)) {
      for (let length = 1; length <= code.length; length++) {
        categories.push(...(this.#prefixes.get(`${system}|${code.slice(0, length)}`) ?? []));
      }
      for (const { low, high, ending, category } of this.#ranges.get(system) ?? []) {
        const isWithin = code >= low && (code <= high || code.startsWith(high));
        if (isWithin && ending?.test(code) !== false) categories.push(category);
      }
    }
    return categories;
  }
}

/** No classification has longer codes. */
const MAX_LENGTH = 8;

/** ICD-10-GM writes a primary and a secondary code in one element, and people write lists. */
function codesIn(system: Classification, written: string): string[] {
  const codes = written.split(/[\s,;/+]+/).map((code) => plainCode(code).slice(0, MAX_LENGTH));
  // A spreadsheet takes 042 for a number.
  return system === 'icd9' ? codes.map((code) => code.replace(/^\d\d$/, '0$&')) : codes;
}
