import { expect, it } from 'vitest';
import { codeTableSchema, DEFAULT_CODE_TABLE } from './code-table.js';

it('ships a table that a user could have given as a file', () => {
  const file: unknown = JSON.parse(JSON.stringify(DEFAULT_CODE_TABLE));
  expect(codeTableSchema.parse(file)).toEqual(DEFAULT_CODE_TABLE);
});

it('has dozens of SNOMED CT codes in each category, and none of them is routine', () => {
  for (const { snomed = {} } of Object.values(DEFAULT_CODE_TABLE.categories)) {
    expect(Object.keys(snomed).length).toBeGreaterThan(36);
    for (const code in snomed) expect(DEFAULT_CODE_TABLE.routine?.snomed).not.toHaveProperty(code);
  }
});

it.each([
  {},
  { a: { term: ['misspelt key'] } },
  { a: { snomed: { F32: 'wrong system' } } },
  { a: { icd10: { 'F39-F30': 'backwards' } } },
  { a: { terms: ['*'] } },
  { a: { terms: ['de*pression'] } },
])('refuses the categories %j, which would label nothing', (categories) => {
  expect(codeTableSchema.safeParse({ categories }).success).toBe(false);
});
