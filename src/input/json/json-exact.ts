import { isDeepStrictEqual } from 'node:util';
import { LosslessNumber } from 'lossless-json';
import { printable } from '../printable.js';
import { expected, JsonError, type JsonFault } from './json-error.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const KEYWORD = /true|false|null/y;
const SPACE = /[ \t\r\n]*/y;
// eslint-disable-next-line no-control-regex -- JSON forbids exactly these in a string
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

export function survivesDouble(digits: string): boolean {
  return String(Number(digits)) === digits;
}

/**
 * The parser for what JSON.parse would round, drop or explain badly. That of lossless-json has no
 * depth limit, takes `[]` and `{}` for the same duplicate, and builds a string one character at a
 * time, which needs gigabytes for a large attachment.
 */
export class ExactParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {}

  parse(): unknown {
    const value = this.value(1);
    if (this.peek() !== undefined) throw this.unexpected('the end of the JSON');
    return value;
  }

  private value(depth: number): unknown {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === '{' || first === '[') {
      if (depth > this.maxDepth) {
        throw this.error('refused', `nested deeper than ${this.maxDepth} levels (limit jsonDepth)`);
      }
      this.at++;
      return first === '{' ? this.object(depth) : this.array(depth);
    }
    const start = this.at;
    if (this.skip(KEYWORD)) return JSON.parse(this.text.slice(start, this.at));
    if (!this.skip(NUMBER)) throw this.unexpected('a JSON value');
    const digits = this.text.slice(start, this.at);
    return survivesDouble(digits) ? Number(digits) : new LosslessNumber(digits);
  }

  private object(depth: number): object {
    const object: Record<string, unknown> = {};
    if (this.take('}')) return object;
    do {
      if (this.peek() !== '"') throw this.unexpected('a key in double quotes');
      const start = this.at;
      const key = this.string();
      // Kept as an own property, it would still be lost by the first schema or copy that met it.
      if (key === '__proto__') throw this.error('refused', 'the key "__proto__" is refused', start);
      if (!this.take(':')) throw this.unexpected("':'");
      const value = this.value(depth + 1);
      if (Object.hasOwn(object, key) && !isDeepStrictEqual(object[key], value)) {
        throw this.error('refused', givenTwice(key), start);
      }
      object[key] = value;
    } while (this.take(','));
    if (!this.take('}')) throw this.unexpected("',' or '}'");
    return object;
  }

  private array(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.take(']')) return items;
    do items.push(this.value(depth + 1));
    while (this.take(','));
    if (!this.take(']')) throw this.unexpected("',' or ']'");
    return items;
  }

  private string(): string {
    const start = this.at++;
    do this.skip(PLAIN_TEXT);
    while (this.text[this.at] === '\\' && this.skip(ESCAPE));
    if (this.text[this.at] === '\\') {
      throw this.error('syntax', 'invalid escape; write a backslash as \\\\');
    }
    if (this.text[this.at] !== '"') throw this.unexpected('a closing quote');
    // Unlike a slice, the parsed string does not keep the whole text alive.
    return JSON.parse(this.text.slice(start, ++this.at)) as string;
  }

  private peek(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    return this.text[this.at];
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private unexpected(what: string): JsonError {
    return this.error('syntax', expected(what, this.text.slice(this.at)));
  }

  private error(fault: JsonFault, reason: string, offset = this.at): JsonError {
    return new JsonError(fault, reason, this.text, offset);
  }
}

export function givenTwice(key: string): string {
  return `the key "${printable(key)}" is given twice, with different values`;
}
