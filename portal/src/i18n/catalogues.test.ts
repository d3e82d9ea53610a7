import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, it } from 'vitest';
import { DEFAULT_TREES } from '../../../src/consent/default-trees.js';
import { monthsAfter } from './days.js';
import * as en from './en/index.js';
import { office } from './en/office.js';
import { languageFor, localeFor } from './locale.js';
import * as nl from './nl/index.js';
import { office as dutchOffice } from './nl/office.js';

/** The values that a message asks for. */
function argumentsOf(message) {
  const ast = new IntlMessageFormat(message, 'en', {}, { ignoreTag: true }).getAst();
  const names = (parts) =>
    parts.flatMap(({ type, value, options = {} }) => [
      ...(type === 0 || value === undefined ? [] : [value]),
      ...Object.values(options).flatMap((option) => names(option.value)),
    ]);
  return [...new Set(names(ast))].sort();
}

describe('the catalogues', () => {
  it('ask for the same values in both languages, but for the number of a Dutch verb', () => {
    const [english, translated] = [
      { ...en.messages, ...office },
      { ...nl.messages, ...dutchOffice },
    ];
    expect(Object.keys(translated)).toEqual(Object.keys(english));
    for (const [key, message] of Object.entries(english)) {
      const dutch = argumentsOf(translated[key]).filter((name) => name !== 'one');
      expect(dutch, key).toEqual(argumentsOf(message));
    }
  });

  it("keep the office's texts out of the screens that do not load them", () => {
    const sources = import.meta.glob(
      ['../**/*.{ts,tsx}', '!../{desk,institution,oversight,publishing,uploads}/**', '!./**'],
      { query: '?raw', import: 'default', eager: true },
    );
    const isUsed = (key) => Object.values(sources).some((text) => text.includes(`'${key}'`));
    expect(isUsed('signed.copy')).toBe(true);
    expect(Object.keys(office).filter(isUsed)).toEqual([]);
  });

  it.for(['role', 'purpose', 'dataType'])('name every default %s as the node does', (tree) => {
    const { any, ...named } = en.nodes[tree];
    expect(any).toHaveLength(2);
    expect(Object.fromEntries(Object.entries(named).map(([id, [label]]) => [id, label]))).toEqual(
      Object.fromEntries(DEFAULT_TREES[tree].map(({ id, label }) => [id, label])),
    );
  });
});

it("takes the first language that it speaks, and the reader's region", () => {
  expect([['fy-NL', 'nl'], ['de'], []].map(languageFor)).toEqual(['nl', 'en', 'en']);
  expect(localeFor('en', ['nl-BE'])).toBe('en-BE');
});

it('counts months to the end of a shorter one', () => {
  expect(monthsAfter('2027-11-30', 3)).toBe('2028-02-29');
  expect(monthsAfter('2028-02-29', 12)).toBe('2029-02-28');
});
