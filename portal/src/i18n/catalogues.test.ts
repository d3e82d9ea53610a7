import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, it } from 'vitest';
import { DEFAULT_TREES } from '../../../src/consent/default-trees.js';
import { monthsAfter } from './days.js';
import * as en from './en/index.js';
import { languageFor, localeFor } from './locale.js';
import * as nl from './nl/index.js';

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
    expect(Object.keys(nl.messages)).toEqual(Object.keys(en.messages));
    for (const [key, message] of Object.entries(en.messages)) {
      const dutch = argumentsOf(nl.messages[key]).filter((name) => name !== 'one');
      expect(dutch, key).toEqual(argumentsOf(message));
    }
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
