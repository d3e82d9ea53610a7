import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { parseJson, stringifyJson } from './json/json.js';
import { parseInput } from './schema.js';

const rule = z.strictObject({
  purpose: z.enum(['care', 'research']),
  except: z.array(z.strictObject({ role: z.string() })).default([]),
  limit: z.int().optional(),
  patient: z.union([z.string(), z.strictObject({ value: z.string() })]).optional(),
});

function refusal(json: string, schema: z.ZodType = rule): string {
  try {
    parseInput(schema, parseJson(json));
  } catch (error) {
    expect(error).toMatchObject({ code: 'invalid-input' });
    return (error as Error).message;
  }
  throw new Error('accepted');
}

describe('parseInput', () => {
  it('returns what the schema makes of the value', () => {
    expect(parseInput(rule, { purpose: 'care' })).toEqual({ purpose: 'care', except: [] });
  });

  it.each([
    ['{"purpse":"care"}', 'purpse: unknown field; purpose: is required'],
    ['{"purpose":"fun"}', 'purpose: expected one of "care"|"research"'],
    ['{"purpose":"care","except":[{}]}', 'except[0].role: is required'],
    [
      '{"purpose":"care","except":[{"role":1.0}]}',
      'except[0].role: expected string, received number',
    ],
    ['{"purpose":"care","patient":{}}', 'patient.value: is required'],
    ['{"purpose":"care","patient":1}', 'patient: expected string or object'],
    ['[]', 'input: expected object, received array'],
  ])('names field and cause for %s', (json, message) => {
    expect(refusal(json)).toBe(message);
  });

  it('reads 12.0 as a number where one is wanted, and keeps its text elsewhere', () => {
    const schema = z.object({ sizes: z.array(z.int()), content: z.unknown() });
    const value = parseInput(schema, parseJson('{"sizes":[12.0,1e3],"content":1.50}'));
    expect(stringifyJson(value)).toBe('{"sizes":[12,1000],"content":1.50}');
  });

  it('does not round a number to fit', () => {
    expect(refusal('{"purpose":"care","limit":1e400}')).toMatch(/^limit: 1e400 is too large/);
  });

  it("keeps a refinement's own reason for an absent field", () => {
    const schema = rule.refine((r) => r.limit, { path: ['limit'], error: 'a grant needs one' });
    expect(refusal('{"purpose":"care"}', schema)).toBe('limit: a grant needs one');
  });

  it('stays one short line whatever the input holds', () => {
    const keys = ['a\n\u001b[2J', 'x'.repeat(9000), 'c', 'd', 'e'];
    const message = refusal(JSON.stringify(Object.fromEntries(keys.map((key) => [key, 1]))));
    expect(message).toMatch(/^a\\u000a\\u001b\[2J: unknown field; x{120}…: .*; and 3 more$/);
  });
});
