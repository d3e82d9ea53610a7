// Lays blocks out on A4 pages.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { encode } from 'uqr';
import { PAD, type Block, type Frame, type Point, type Style } from './document.js';
import { Typesetter, type Type } from './typesetter.js';

const PAGE = { left: 56, top: 56, width: 483, bottom: 748, foot: 762 };
const INK = { text: '#1a1a1a', faint: '#555555' };
const LEADING = 1.42;
const CODE_SIZE = 60;
const NAME_WIDTH = 150;
const INDENT = 20;

const STYLES: Record<Style, Type & { above: number }> = {
  title: { size: 19, weight: 'bold', above: 2 },
  heading: { size: 13, weight: 'bold', above: 16 },
  strong: { size: 10.5, weight: 'bold', above: 9 },
  text: { size: 10.5, weight: 'regular', above: 6 },
  small: { size: 9, weight: 'regular', above: 1 },
};

export async function render(frame: Frame, blocks: Iterable<Block>): Promise<Buffer> {
  const pdf = new PDFDocument({
    size: 'A4',
    margin: 0,
    bufferPages: true,
    lang: frame.language,
    displayTitle: true,
    info: { Title: frame.title, Creator: 'Placet' },
  });
  const bytes = buffer(pdf);
  const pages = new Pages(pdf);
  for (const block of blocks) pages.add(block);
  pages.finish(frame);
  pdf.end();
  return bytes;
}

class Pages {
  readonly #type: Typesetter;
  #y = PAGE.top;

  constructor(private readonly pdf: PDFKit.PDFDocument) {
    this.#type = new Typesetter(pdf);
  }

  add(block: Block): void {
    if (block.kind === 'fact') this.#fact(block.name, block.text);
    else if (block.kind === 'box') this.#box(block);
    else if (block.kind === 'blanks') this.#blanks(block.names);
    else if (block.kind === 'drawing') this.#drawing(block.strokes);
    else {
      const { kind, text, indent = 0 } = block;
      // A heading does not stand alone at the foot of a page.
      this.#room(STYLES[kind].above, STYLES[kind].weight === 'bold' ? 70 : 0);
      this.#write(text, kind, Math.min(indent, 12) * (INDENT / 2));
    }
  }

  finish({ footer, pageNumber, code }: Frame): void {
    const { pdf } = this;
    const { count } = pdf.bufferedPageRange();
    const width = PAGE.width - CODE_SIZE - INDENT;
    for (let page = 0; page < count; page++) {
      pdf.switchToPage(page);
      const number = pageNumber.replace('{0}', String(page + 1)).replace('{1}', String(count));
      const lines = [...this.#type.lines(footer, STYLES.small, width)].slice(0, 3);
      pdf.fillColor(INK.faint);
      for (const [at, line] of [
        ...lines,
        ...this.#type.lines(number, STYLES.small, width),
      ].entries()) {
        this.#type.draw(line, STYLES.small, PAGE.left, PAGE.foot + at * 13, width);
      }
      if (code !== undefined) this.#code(code);
    }
  }

  #write(text: string, style: Style, indent = 0, width = PAGE.width - indent): void {
    const type = STYLES[style];
    for (const line of this.#type.lines(text, type, width)) {
      this.#room(0, type.size * LEADING);
      this.pdf.fillColor(style === 'small' ? INK.faint : INK.text);
      this.#type.draw(line, type, PAGE.left + indent, this.#y, width);
      this.#y += type.size * LEADING * (line.text === '' ? 0.5 : 1);
    }
  }

  #heightOf(text: string, style: Style, width: number): number {
    return [...this.#type.lines(text, STYLES[style], width)].length * STYLES[style].size * LEADING;
  }

  /** Moves down, or to a new page if what follows would not fit on this one. */
  #room(above: number, needed: number): void {
    if (this.#y > PAGE.top) this.#y += above;
    if (this.#y + needed <= PAGE.bottom || this.#y === PAGE.top) return;
    this.pdf.addPage();
    this.#y = PAGE.top;
  }

  #fact(name: string, text: string): void {
    const width = NAME_WIDTH - INDENT / 2;
    const height = this.#heightOf(name, 'small', width);
    this.#room(3, Math.max(height, this.#heightOf(text, 'text', PAGE.width - NAME_WIDTH)));
    const top = this.#y;
    this.#y += STYLES.text.size - STYLES.small.size;
    this.#write(name, 'small', 0, width);
    this.#y = top;
    this.#write(text, 'text', NAME_WIDTH);
    if (this.#y > top) this.#y = Math.max(this.#y, top + height);
  }

  #box({ text, isTicked, notes }: Block & { kind: 'box' }): void {
    const width = PAGE.width - INDENT;
    const under = notes.join('\n');
    this.#room(10, this.#heightOf(text, 'strong', width) + this.#heightOf(under, 'small', width));
    const [x, y] = [PAGE.left, this.#y + 1.5];
    this.pdf.lineWidth(0.9).rect(x, y, 11, 11).stroke(INK.text);
    if (isTicked) {
      this.pdf
        .lineWidth(1.6)
        .moveTo(x + 2, y + 6)
        .lineTo(x + 4.5, y + 9)
        .lineTo(x + 9.5, y + 2)
        .stroke();
    }
    this.#write(text, 'strong', INDENT);
    this.#write(under, 'small', INDENT);
  }

  #blanks(names: readonly string[]): void {
    const width = (PAGE.width + INDENT) / names.length - INDENT;
    this.#room(0, 64);
    const top = this.#y + 32;
    let bottom = top;
    for (const [at, name] of names.entries()) {
      const indent = at * (width + INDENT);
      this.pdf
        .lineWidth(0.6)
        .moveTo(PAGE.left + indent, top)
        .lineTo(PAGE.left + indent + width, top)
        .stroke(INK.faint);
      this.#y = top + 2;
      this.#write(name, 'small', indent, width);
      bottom = Math.max(bottom, this.#y);
    }
    this.#y = bottom;
  }

  #drawing(strokes: readonly (readonly Point[])[]): void {
    const scale = 0.4;
    this.#room(6, PAD.height * scale);
    const { pdf } = this;
    pdf
      .save()
      .translate(PAGE.left + NAME_WIDTH, this.#y)
      .scale(scale);
    pdf.lineWidth(3).lineCap('round').lineJoin('round');
    for (const stroke of strokes) {
      pdf.moveTo(...(stroke[0] ?? [0, 0]));
      for (const point of stroke) pdf.lineTo(...point);
    }
    pdf.stroke(INK.text).restore();
    this.#y += PAD.height * scale;
  }

  #code(text: string): void {
    const { data, size } = encode(text, { ecc: 'M', border: 0 });
    const { pdf } = this;
    pdf
      .save()
      .translate(PAGE.left + PAGE.width - CODE_SIZE, PAGE.foot - 4)
      .scale(CODE_SIZE / size);
    for (const [y, row] of data.entries()) {
      for (const [x, isDark] of row.entries()) if (isDark) pdf.rect(x, y, 1, 1);
    }
    pdf.fill('black').restore();
  }
}
