import { PlacetError } from '../../errors.js';
import { printable } from '../printable.js';

/** `syntax`: the text is not JSON. `refused`: it may be, but Placet does not accept it. */
export type JsonFault = 'syntax' | 'refused';

/** Keeps its parts, so that a reader of a slice can name the place in the whole file. */
export class JsonError extends PlacetError {
  constructor(
    readonly fault: JsonFault,
    readonly reason: string,
    text: string,
    readonly offset: number,
  ) {
    super('invalid-input', `${position(text, offset)}: ${reason}`);
  }
}

/** The reason for a syntax error, given the text from the place where it was met. */
export function expected(what: string, rest: string): string {
  const [found] = rest.slice(0, 2);
  return found === undefined
    ? `expected ${what}, but the JSON ends here`
    : `expected ${what}, found '${printable(found)}'`;
}

function position(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) {
      line++;
      lineStart = at + 1;
    }
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
