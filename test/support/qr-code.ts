import { inflateSync } from 'node:zlib';
import jsQR from 'jsqr';

const [DOT, MARGIN] = [4, 4];

/** Reads the first QR code of a PDF, from the squares that it draws. */
export function codeOn(pdf) {
  const streams = pdf.toString('latin1').matchAll(/>>\nstream\n(.*?)\nendstream/gs);
  const squares = Array.from(streams, ([, packed]) => inflateSync(Buffer.from(packed, 'latin1')))
    .map((page) => [...page.toString().matchAll(/^(\d+) (\d+) 1 1 re$/gm)])
    .find(({ length }) => length > 0)
    .map((square) => square.slice(1).map((place) => (Number(place) + MARGIN) * DOT));
  const width = Math.max(...squares.flat()) + (1 + MARGIN) * DOT;
  const pixels = Buffer.alloc(width * width * 4, 255);
  for (const [x, y] of squares) {
    for (let row = y; row < y + DOT; row++) {
      pixels.fill(Buffer.of(0, 0, 0, 255), (row * width + x) * 4, (row * width + x + DOT) * 4);
    }
  }
  return jsQR(new Uint8ClampedArray(pixels), width, width)?.data;
}
