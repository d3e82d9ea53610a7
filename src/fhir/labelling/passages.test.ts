import { describe, expect, it } from 'vitest';
import { labelsOfRecord } from '../../../test/support/labelled.js';
import { DEFAULT_CODE_TABLE } from './code-table.js';
import { Labeller } from './labelling.js';
import { PASSAGE_LENGTH } from './passages.js';

const filling = (length: number, sentence = 'She walks daily. ') =>
  sentence.repeat(length / sentence.length + 1).slice(0, length - 1) + ' ';

const letter = (text: string, contentType = 'text/plain') => ({
  resourceType: 'DocumentReference',
  id: 'letter',
  content: [{ attachment: { contentType, data: Buffer.from(text).toString('base64') } }],
});

const labelsOf = (text: string, type?: string) => labelsOfRecord([letter(text, type)]).letter;
const AROUND_A_CUT = Array.from({ length: 16 }, (_, at) => PASSAGE_LENGTH - 2 * at);

describe('a letter of several passages', () => {
  it('has its label wherever a cut falls in the phrase', () => {
    const long = (before: number, words: string) =>
      filling(before, 'she walks daily ') + words + filling(1_000);
    expect(labelsOf(long(PASSAGE_LENGTH, 'eating and disorder '))).toEqual([]);
    for (const before of AROUND_A_CUT) {
      expect(labelsOf(long(before, 'eating disorder '))).toEqual(['mental-health']);
    }
  });

  it('has it however much blank lies within the phrase', () => {
    const text = `eating${' '.repeat(3 * PASSAGE_LENGTH)}disorder`;
    expect(labelsOf(text)).toEqual(['mental-health']);
  });

  it('keeps a term with the words that excuse it', () => {
    const findings = 'No ST depression on the ECG. ';
    expect(labelsOf(filling(4 * PASSAGE_LENGTH, findings) + '.')).toEqual([]);
    expect(labelsOf(`${filling(4 * PASSAGE_LENGTH, findings)}. Depression.`)).toEqual([
      'mental-health',
    ]);
  });

  it('has it wherever a cut falls in its tags and entities', () => {
    for (const before of AROUND_A_CUT) {
      const html = `<p>${filling(before)}schi<b>zo</b>phr&#101;nia</p>`;
      expect(labelsOf(html, 'text/html')).toEqual(['mental-health']);
    }
  });

  it('counts as unreadable wherever a cut falls in a file within it', () => {
    const depression = { resourceType: 'Condition', id: 'c', code: { text: 'Depression' } };
    const file = `${'QUJD'.repeat(19)}\n`.repeat(8);
    for (const before of [PASSAGE_LENGTH - 500, PASSAGE_LENGTH - 100]) {
      const record = [depression, letter(filling(before) + file + filling(1_000))];
      expect(labelsOfRecord(record).letter).toEqual(['mental-health']);
    }
    expect(labelsOfRecord([depression, letter(filling(2 * PASSAGE_LENGTH))]).letter).toEqual([]);
  });
});

it.each([
  ['letter', letter(filling(20 * PASSAGE_LENGTH))],
  ['series', { resourceType: 'Observation', component: Array(20_000).fill({ valueString: 'a' }) }],
])('reads a long %s in many steps', (_, resource) => {
  const item = { key: '', aliases: [], resource, labels: [] };
  const record = new Labeller(DEFAULT_CODE_TABLE).record();
  record.learn(item);
  expect([...record.match(item)].length).toBeGreaterThan(40);
});
