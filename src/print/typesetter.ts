// Text in any script, as lines. PDFKit draws one font in one direction; this does the rest.
import { createRequire } from 'node:module';
import type { Bidi } from 'bidi-js';
import { LineBreaker } from 'linebreak';
import { faceFor, plainFace, type Face, type Weight } from './fonts.js';

export interface Type {
  readonly size: number;
  readonly weight: Weight;
}

/** Letters of one font and one direction. An odd level runs from right to left. */
interface Run {
  text: string;
  readonly face: Face;
  readonly level: number;
}

export interface Line {
  readonly text: string;
  readonly runs: readonly Run[];
  readonly isRightToLeft: boolean;
}

// Its types describe its ES module, and Node loads the CommonJS one, which is the function itself.
const bidi = (createRequire(import.meta.url)('bidi-js') as () => Bidi)();

/** A letter with its marks, which must come from one font. */
const LETTER = /\P{M}[\p{M}\u200c\u200d]*|\p{M}+/gu;
/** The font engine turns these round by itself. */
const TURNED = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;
/** One of these in a name could turn the rest of its line around. */
const UNSEEN = /[\p{Cc}\p{Bidi_Control}\p{Variation_Selector}\u00ad\u200b\ufeff]/gu;
const ASCII = /^[ -~]*$/;

const codeOf = (letter: string) =>
  Array.from(letter, (one) => `[U+${(one.codePointAt(0) ?? 0).toString(16).toUpperCase()}]`).join(
    '',
  );

export class Typesetter {
  readonly #registered = new Set<Face>();

  constructor(private readonly pdf: PDFKit.PDFDocument) {}

  *lines(text: string, type: Type, width: number): Generator<Line> {
    for (const given of text.normalize().split(/\r\n|[\n\r\u2028\u2029]/)) {
      const paragraph = given.replaceAll('\t', ' ').replace(UNSEEN, '');
      const found = ASCII.test(paragraph) ? undefined : bidi.getEmbeddingLevels(paragraph);
      const runsOf = (from: number, to: number) =>
        runsIn(paragraph.slice(from, to), type.weight, found?.levels.subarray(from, to));
      const isRightToLeft = found?.paragraphs[0]?.level === 1;
      let start = 0;
      for (const end of this.#breaks(paragraph, width, (from, to) =>
        this.#widthOf(runsOf(from, to), type),
      )) {
        const text = paragraph.slice(start, end).trimEnd();
        yield { text, runs: inVisualOrder(runsOf(start, start + text.length)), isRightToLeft };
        start = end;
      }
    }
  }

  draw({ text, runs, isRightToLeft }: Line, type: Type, left: number, top: number, width: number) {
    const { pdf } = this;
    // Whoever copies it gets the text, and not its glyphs. Viewers turn right-to-left text round
    // themselves, and would do that to this too.
    const isPlain = ASCII.test(text) || TURNED.test(text);
    if (!isPlain) pdf.markContent('Span', { actual: text });
    let x = isRightToLeft ? left + width - this.#widthOf(runs, type) : left;
    for (const run of runs) {
      const options = {
        ...this.#use(run, type),
        lineBreak: false,
        baseline: 'alphabetic',
      } as const;
      pdf.text(asDrawn(run), x, top + type.size, options);
      x += this.#widthOf([run], type);
    }
    if (!isPlain) pdf.endMarkedContent();
  }

  /** Where each line ends. A word that is longer than a line is cut between two letters. */
  *#breaks(text: string, width: number, widthOf: (from: number, to: number) => number) {
    const breaker = new LineBreaker(text);
    let [from, used] = [0, 0];
    for (let next; (next = breaker.nextBreak()); from = next.position) {
      const whole = widthOf(from, next.position);
      const pieces =
        whole <= width
          ? [[from, whole] as const]
          : Array.from(
              text.slice(from, next.position).matchAll(LETTER),
              ({ index, 0: { length } }) =>
                [from + index, widthOf(from + index, from + index + length)] as const,
            );
      for (const [start, needs] of pieces) {
        if (used > 0 && used + needs > width) {
          yield start;
          used = 0;
        }
        used += needs;
      }
    }
    yield text.length;
  }

  #widthOf(runs: readonly Run[], type: Type): number {
    return runs.reduce(
      (sum, run) => sum + this.pdf.widthOfString(run.text, this.#use(run, type)),
      0,
    );
  }

  /** With features, PDFKit shapes a run whole, and not word by word from the left. */
  #use({ face, text }: Run, { size }: Type) {
    if (!this.#registered.has(face)) this.pdf.registerFont(face.name, face.bytes);
    this.#registered.add(face);
    this.pdf.font(face.name).fontSize(size);
    return TURNED.test(text) ? { features: [] } : {};
  }
}

function runsIn(text: string, weight: Weight, levels?: Uint8Array): Run[] {
  if (!levels) return [{ text, face: plainFace(weight), level: 0 }];
  const runs: Run[] = [];
  for (const { 0: letter, index } of text.matchAll(LETTER)) {
    const last = runs.at(-1);
    const level = levels[index] ?? 0;
    const goesOn = last?.level === level && letter === ' ' && last.face.draws(letter);
    const found = goesOn ? last.face : faceFor(letter, weight);
    // A letter that no font has is written as its number, so that nothing of a name is lost.
    const run = { text: found ? letter : codeOf(letter), face: found ?? plainFace(weight), level };
    if (last?.face === run.face && last.level === level) last.text += run.text;
    else runs.push(run);
  }
  return runs;
}

/** Unicode's bidirectional algorithm, rule L2. */
function inVisualOrder(runs: Run[]): Run[] {
  for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--) {
    for (let start = 0, end; start < runs.length; start = end + 1) {
      for (end = start; (runs[end]?.level ?? -1) >= level;) end++;
      runs.splice(start, end - start, ...runs.slice(start, end).reverse());
    }
  }
  return runs;
}

function asDrawn({ text, level }: Run): string {
  const isRightToLeft = level % 2 === 1;
  if (isRightToLeft === TURNED.test(text)) return text;
  const letters = Array.from(text.matchAll(LETTER), ([letter]) => letter).reverse();
  return letters
    .map((one) => (isRightToLeft ? (bidi.getMirroredCharacter(one) ?? one) : one))
    .join('');
}
