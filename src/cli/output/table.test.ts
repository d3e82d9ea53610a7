import { describe, expect, it } from 'vitest';
import { table } from './table.js';

describe('a table', () => {
  it('lines up over any number of rows, and leaves out an empty column', () => {
    const numbers = Array.from({ length: 1_001 }, (_, n) => n * 1_000);
    const lines = table(numbers, { n: (n) => n, none: () => undefined, end: () => '|' });
    expect(lines).toHaveLength(1_002);
    expect(lines[0]).toBe('N        END');
    expect(new Set(lines.slice(1).map((line) => line.indexOf('|')))).toEqual(new Set([9]));
  });

  it('gives wide characters their room, and keeps the joiners of a name', () => {
    expect(table(['山田太郎', 'Bo'], { name: (name) => name, end: () => '|' }).slice(1)).toEqual([
      '山田太郎  |',
      'Bo        |',
    ]);
    expect(table(['علی\u200cرضا'], { name: (name) => name })[1]).toBe('علی\u200cرضا');
  });
});
