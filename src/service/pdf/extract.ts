import { getDocumentProxy, getResolvedPDFJS } from 'unpdf';
import type { AttachmentText } from '../../fhir/labelling/readable-text.js';
import { textsAt } from '../../fhir/resources/json.js';

type Document = Awaited<ReturnType<typeof getDocumentProxy>>;
type Page = Awaited<ReturnType<Document['getPage']>>;

export interface TextLimits {
  readonly pages: number;
  readonly characters: number;
}

/** A logo or a signature takes less of a page than this. A larger picture may be a scan. */
const MAX_PICTURE_SHARE = 0.1;
/** What a font without a character map gives, in place of letters. */
const NO_LETTER = /[^\P{Cc}\s]|[\p{Co}\uFFFD]/gu;
const MAX_NO_LETTER_SHARE = 0.05;

// PDF.js loads fonts with this, and Node 20 lacks it. It only ever shortens a buffer of its own.
if (!('transferToFixedLength' in ArrayBuffer.prototype)) {
  Object.defineProperty(ArrayBuffer.prototype, 'transferToFixedLength', {
    value(this: ArrayBuffer, length?: number) {
      return this.slice(0, length);
    },
  });
}

/** The text of pages, comments and form fields. Throws for a PDF that does not open. */
export async function extractText(bytes: Uint8Array, limits: TextLimits): Promise<AttachmentText> {
  try {
    return await parse(bytes, limits, true);
  } catch {
    // What can be saved of a damaged file may still be sensitive.
    return { text: (await parse(bytes, limits, false)).text, isWhole: false };
  }
}

async function parse(bytes: Uint8Array, limits: TextLimits, stopAtErrors: boolean) {
  // A copy, since PDF.js takes the bytes for itself.
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { stopAtErrors, verbosity: 0 });
  try {
    const { info } = await pdf.getMetadata();
    let text = ['Title', 'Subject', 'Keywords'].flatMap((key) => textsAt(info, key)).join('\n');
    let isWhole = !('IsXFAPresent' in info && info.IsXFAPresent) && !(await pdf.getAttachments());
    let hasText = false;
    for (let number = 1; number <= pdf.numPages; number++) {
      if (number > limits.pages || text.length > limits.characters) {
        return { text: text.slice(0, limits.characters), isWhole: false };
      }
      const page = await pdf.getPage(number);
      const annotations: unknown[] = await page.getAnnotations();
      const onPage = [await printedText(page), ...annotations.flatMap(textsOfAnnotation)].join(
        '\n',
      );
      text += `\n${onPage}`;
      hasText ||= /\p{L}/u.test(onPage);
      isWhole &&=
        !annotations.some((one) => textsAt(one, 'subtype').includes('FileAttachment')) &&
        !isGarbled(onPage) &&
        !(await showsMore(page, onPage));
      page.cleanup();
    }
    return {
      text: text.slice(0, limits.characters),
      isWhole: isWhole && hasText && text.length <= limits.characters,
    };
  } finally {
    await pdf.destroy();
  }
}

async function printedText(page: Page): Promise<string> {
  const { items } = await page.getTextContent();
  const text = items.map((item) => ('str' in item ? item.str + (item.hasEOL ? '\n' : '') : ''));
  // A hyphen at the end of a line may split one word, or join two.
  return text.join('').replace(/(?<!\p{L})(\p{L}+)[-\u00AD\u2010] ?\n(\p{L}+)/gu, '$1$2 $1-$2');
}

function textsOfAnnotation(annotation: unknown): string[] {
  return ['contentsObj.str', 'fieldValue'].flatMap((path) => textsAt(annotation, path));
}

function isGarbled(text: string): boolean {
  return (text.match(NO_LETTER)?.length ?? 0) > text.length * MAX_NO_LETTER_SHARE;
}

/** Whether a page has large pictures, or more shapes than characters, as when print is outlined. */
async function showsMore(page: Page, text: string): Promise<boolean> {
  const { OPS } = await getResolvedPDFJS();
  const { fnArray, argsArray } = await page.getOperatorList();
  // PDF.js gives a page that it could not parse as an empty one.
  if (fnArray.length === 0) return true;
  const pictures = [OPS.paintImageXObject, OPS.paintInlineImageXObject, OPS.paintImageMaskXObject];
  // These place many pictures at once, as scanners do that cut a page into tiles.
  const tiles = [
    OPS.paintImageXObjectRepeat,
    OPS.paintInlineImageXObjectGroup,
    OPS.paintImageMaskXObjectGroup,
    OPS.paintImageMaskXObjectRepeat,
  ];
  // A picture fills the unit square, so its area is the determinant of the current matrix.
  let scale = 1;
  const saved: number[] = [];
  let [area, shapes] = [0, 0];
  for (const [index, operator] of fnArray.entries()) {
    const operands = argsArray[index] as unknown[];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(scale);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) scale = saved.pop() ?? 1;
    if (operator === OPS.transform) scale *= determinant(operands);
    if (operator === OPS.paintFormXObjectBegin) scale *= determinant(operands[0]);
    if (operator === OPS.beginAnnotation)
      scale = determinant(operands[2]) * determinant(operands[3]);
    if (operator === OPS.constructPath) shapes++;
    if (pictures.includes(operator)) area += scale;
    if (tiles.includes(operator)) return true;
  }
  const [left = 0, bottom = 0, right = 0, top = 0] = page.view;
  const pageArea = (right - left) * (top - bottom);
  return area > pageArea * MAX_PICTURE_SHARE || shapes > text.length;
}

function determinant(matrix: unknown): number {
  const [a = 1, b = 0, c = 0, d = 1] = (matrix ?? []) as Iterable<number>;
  return Math.abs(a * d - b * c);
}
