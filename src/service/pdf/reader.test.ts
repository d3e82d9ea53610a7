import { expect, it } from 'vitest';
import { pdfOf, picture, printed } from '../../../test/support/pdf.js';
import { UNREADABLE } from '../../fhir/labelling/readable-text.js';
import { PdfReader } from './reader.js';

const reader = new PdfReader();
const LETTER = printed('Dear colleague, her ankle has healed.');
const saying = (text: string, isWhole: boolean) => ({
  text: expect.stringContaining(text),
  isWhole,
});

it('reads every page, and joins a word that a line break splits', async () => {
  const read = await reader.read(pdfOf([LETTER, printed('Eine Angststö-', 'rung')]));
  expect(read).toEqual(saying('Angststörung', true));
  expect(read.text).toContain('her ankle');
});

it.each([
  '<< /Subtype /Text /Rect [0 0 9 9] /Contents (Takes methadone) >>',
  '<< /Subtype /Widget /FT /Tx /T (notes) /Rect [0 0 99 19] /V (Takes methadone) >>',
])('reads the comment or field %s', async (annotation) => {
  expect(await reader.read(pdfOf([LETTER], annotation))).toEqual(saying('methadone', true));
});

it('takes a small picture for a logo', async () => {
  expect(await reader.read(pdfOf([picture(80) + LETTER]))).toEqual(saying('ankle', true));
});

it.each([
  ['a scan under a typed line', [picture(500) + LETTER]],
  ['a scanned second page', [LETTER, picture(500)]],
  ['print that was turned into shapes', [LETTER, '9 9 m 20 20 l 9 20 l f\n'.repeat(40)]],
])('gives the text of a PDF with %s, as a part of it', async (_, pages) => {
  expect(await reader.read(pdfOf(pages))).toEqual(saying('ankle', false));
});

it('cannot read a PDF that is blank or cut off, and goes on to the next', async () => {
  const files = [pdfOf(['']), pdfOf([LETTER]).slice(0, 200), pdfOf([printed('Next')])];
  const reads = await Promise.all(files.map((file) => reader.read(file)));
  expect(reads.map(({ isWhole }) => isWhole)).toEqual([false, false, true]);
});

it('does not take a page that is damaged for an empty one', async () => {
  const file = Buffer.from(pdfOf([LETTER, printed('Takes methadone')]), 'base64');
  file.fill(0xff, file.lastIndexOf('\nstream\n') + 10, file.lastIndexOf('\nendstream'));
  expect((await reader.read(file.toString('base64'))).isWhole).toBe(false);
});

it.each([{ pages: 1 }, { characters: 30 }])('stops at %j', async (limits) => {
  const read = await new PdfReader(limits).read(pdfOf([LETTER, printed('Second')]));
  expect(read).toEqual(saying('Dear colleague', false));
  expect(read.text).not.toContain('Second');
});

it.each([{ bytes: 100 }, { milliseconds: 1 }])('gives up at %j', async (limits) => {
  expect(await new PdfReader(limits).read(pdfOf([LETTER]))).toEqual(UNREADABLE);
});

it('gives up on a PDF that inflates beyond its memory, and reads the next', async () => {
  const small = new PdfReader({ memoryBytes: 300 * 2 ** 20 });
  const huge = Buffer.concat([Buffer.from(LETTER), Buffer.alloc(300 * 2 ** 20, ' ')]);
  expect(await small.read(pdfOf([huge]))).toEqual(UNREADABLE);
  expect(await small.read(pdfOf([LETTER]))).toEqual(saying('ankle', true));
});
