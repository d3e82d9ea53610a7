import fc from 'fast-check';
import { LosslessNumber } from 'lossless-json';
import { describe, expect, it } from 'vitest';
import { parseJson, stringifyJson } from './json.js';
import { ExactParser } from './json-exact.js';

const jsonText = fc.json({ maxDepth: 5 }).filter((text) => !text.includes('__proto__'));

describe('parseJson', () => {
  it('agrees with JSON.parse on ordinary JSON, by either route', () => {
    fc.assert(
      fc.property(jsonText, (text) => {
        expect(parseJson(text)).toEqual(JSON.parse(text));
        expect(new ExactParser(text, 64).parse()).toEqual(JSON.parse(text));
      }),
    );
  });

  it('refuses whatever JSON.parse refuses, with a place', () => {
    const junk = fc.constantFrom('', ...'{}[]",:\\-.e0\n\0');
    fc.assert(
      fc.property(jsonText, fc.nat(), junk, (text, seed, character) => {
        const at = seed % text.length;
        const damaged = text.slice(0, at) + character + text.slice(at + 1);
        try {
          JSON.parse(damaged);
        } catch {
          expect(() => parseJson(damaged)).toThrow(/^line \d+, column \d+: .+$/);
        }
      }),
      { numRuns: 2000 },
    );
  });

  it.each(['1.50', '1.0', '1e400', '1E3', '-0', '12345678901234567890'])('keeps %s', (digits) => {
    const text = `{"a":[${digits},2.5]}`;
    expect(parseJson(text)).toStrictEqual({ a: [new LosslessNumber(digits), 2.5] });
    expect(stringifyJson(parseJson(text))).toBe(text);
  });

  it.each([
    '{"effect":"block","effect":"grant"}',
    '{"effect":"block","\\u0065ffect":"grant"}',
    '[{"effect":[],"effect":{}}]',
    '{"a":"\\\\","effect":1.0,"effect":1.00}',
  ])('refuses the second value in %s', (text) => {
    expect(() => parseJson(text)).toThrow('the key "effect" is given twice');
  });

  it('accepts a key repeated with the same value', () => {
    expect(parseJson('{"a":{"b":1},"a":{"b":1}}')).toEqual({ a: { b: 1 } });
  });

  it.each(['{"__proto__":{"a":1}}', '[{"\\u005f_proto__":1}]'])('refuses %s', (text) => {
    expect(() => parseJson(text)).toThrow('"__proto__" is refused');
  });

  it('allows nesting up to the limit, and names the limit beyond it', () => {
    expect(parseJson('[["[[["]]', 2)).toEqual([['[[[']]);
    expect(() => parseJson('[[[]]]', 2)).toThrow('jsonDepth');
    expect(() => parseJson('['.repeat(1_000_000))).toThrow('jsonDepth');
  });

  it('gives the line and column of a syntax error', () => {
    expect(() => parseJson('{\r\n  "a": 1,\r\n}')).toThrow(
      "line 3, column 1: expected a key in double quotes, found '}'",
    );
  });

  it('reads a large attachment beside a number to preserve', () => {
    const text = `{"size":1.0,"data":"${'A'.repeat(30_000_000)}"}`;
    expect(stringifyJson(parseJson(text)) === text).toBe(true);
  });
});

describe('stringifyJson', () => {
  it.each([
    '{"isLosslessNumber":true,"value":"1,\\"effect\\":2"}',
    '{"toJSON":"x","toString":1,"constructor":{"prototype":1.0}}',
    '{"text":"two\\nlines \\ud800"}',
  ])('writes %s back unchanged', (text) => {
    expect(stringifyJson(parseJson(text))).toBe(text);
  });
});
