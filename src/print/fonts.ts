// Which font draws which letter. Each is loaded when a text first needs it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create } from 'fontkit';

const NOTO_SANS = 'latin latin-ext vietnamese greek greek-ext cyrillic cyrillic-ext devanagari';
const OTHER_SCRIPTS = 'arabic hebrew thai bengali tamil';

const fileOf = (family: string, subset: string, weight: number) =>
  `@fontsource/${family}/files/${family}-${subset}-${weight}-normal.woff`;

const { resolve } = createRequire(import.meta.url);

export class Face {
  #bytes: Buffer | undefined;
  #characters: Set<number> | undefined;

  constructor(readonly name: string) {}

  get bytes(): Buffer {
    return (this.#bytes ??= readFileSync(resolve(this.name)));
  }

  draws(text: string): boolean {
    const known = (this.#characters ??= this.#read());
    return Array.from(text).every((one) => known.has(one.codePointAt(0) ?? 0));
  }

  #read(): Set<number> {
    const font = create(this.bytes);
    return new Set('characterSet' in font ? font.characterSet : []);
  }
}

/** Unifont is coarse, and has every other letter of Unicode's basic plane, Chinese among them. */
const LAST_RESORT = new Face(fileOf('unifont', 'latin', 400));

const facesOf = (weight: number) => [
  ...NOTO_SANS.split(' ').map((subset) => new Face(fileOf('noto-sans', subset, weight))),
  ...OTHER_SCRIPTS.split(' ').map(
    (script) => new Face(fileOf(`noto-sans-${script}`, script, weight)),
  ),
  LAST_RESORT,
];
const FACES = { regular: facesOf(400), bold: facesOf(600) };
export type Weight = keyof typeof FACES;

export const faceFor = (text: string, weight: Weight) =>
  FACES[weight].find((one) => one.draws(text));

export const plainFace = (weight: Weight) => faceFor(' ', weight) ?? LAST_RESORT;
