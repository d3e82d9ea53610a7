import { expect, it } from 'vitest';
import { labelsOfRecord } from '../../../test/support/labelled.js';

const BOTH = ['mental-health', 'sexual-health'];
const base64 = (text: string) => Buffer.from(text, 'latin1').toString('base64');
const PDF = base64('%PDF-1.7');
const condition = (id: string, text: string) => ({ resourceType: 'Condition', id, code: { text } });
const RECORD = [condition('a', 'Depression'), condition('b', 'HIV'), condition('c', 'Asthma')];
const letter = (attachment: object, rest = {}) => ({
  resourceType: 'DocumentReference',
  id: 'letter',
  content: [{ attachment }],
  ...rest,
});

it.each([
  ['a scan', { contentType: 'image/jpeg', data: base64('\xff\xd8\xff') }],
  ['a PDF whose text was never given', { data: PDF }],
  ['a URL', { url: 'https://archive.example/1' }],
  ['a Binary that never came', { url: 'Binary/lost' }],
  [
    'a CDA around a file',
    { contentType: 'text/xml', data: base64(`<a>${'QUJD'.repeat(200)}</a>`) },
  ],
  [
    'RTF with a picture',
    { data: base64(`{\\rtf1{\\pict ${`${'9f'.repeat(39)}\r\n`.repeat(9)}}}`) },
  ],
])('gives %s every label of her record, and no other record any', (_, attachment) => {
  expect(labelsOfRecord([letter(attachment), ...RECORD])).toEqual({
    letter: BOTH,
    a: ['mental-health'],
    b: ['sexual-health'],
    c: [],
  });
});

it('leaves a scan ordinary in a record with nothing sensitive', () => {
  expect(labelsOfRecord([letter({ data: PDF }), condition('c', 'Asthma')]).letter).toEqual([]);
});

it('labels a PDF by its text, and by her record too if that is not all of it', () => {
  const record = [letter({ contentType: 'application/octet-stream', data: PDF }), ...RECORD];
  const labels = (isWhole: boolean) =>
    labelsOfRecord(record, { pdf: { text: 'Takes methadone', isWhole } }).letter;
  expect(labels(true)).toEqual(['substance-use']);
  expect(labels(false)).toEqual([...BOTH, 'substance-use']);
});

it("reads a Binary in place of its URL, but not in place of another server's", () => {
  const binary = { resourceType: 'Binary', id: 'b1', data: base64('Her ankle has healed') };
  const labels = (url: string) => labelsOfRecord([letter({ url }), binary, ...RECORD]).letter;
  expect(labels('Binary/b1')).toEqual([]);
  expect(labels('https://elsewhere.example/Binary/b1')).toEqual(BOTH);
  const containing = letter({ url: '#b1' }, { contained: [binary] });
  expect(labelsOfRecord([containing, ...RECORD]).letter).toEqual([]);
});

it('reads the accented letters of RTF', () => {
  const data = base64(String.raw`{\rtf1 Angstst\'f6rung, Coca\u239?ne}`);
  const labels = labelsOfRecord([letter({ contentType: 'application/rtf', data })]);
  expect(labels.letter).toEqual(['mental-health', 'substance-use']);
});

it('does not hide a patient for her portrait', () => {
  const photo = [{ contentType: 'image/png', data: base64('\x89PNG') }];
  expect(labelsOfRecord([{ resourceType: 'Patient', id: 'p', photo }, ...RECORD]).p).toEqual([]);
});

it('does not widen the labels when a record is labelled again', () => {
  const ecg = { resourceType: 'Observation', code: { text: 'Electrocardiogram' } };
  const scanned = { ...ecg, id: 'scanned', valueAttachment: { data: PDF } };
  const record = [scanned, { ...ecg, id: 'typed' }, condition('c', 'Vesper syndrome')];
  const first = labelsOfRecord(record, { given: { c: ['genetic'] } });
  expect(first).toEqual({ scanned: ['genetic'], typed: [], c: ['genetic'] });
  expect(labelsOfRecord(record, { given: first })).toEqual(first);
});
