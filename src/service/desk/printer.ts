// PDFs are made in a process of their own: shaping text and embedding fonts take long.
import { giveWay } from '../../input/give-way.js';
import type { Block, Frame } from '../../print/document.js';
import { Isolated } from '../isolation/isolated.js';

const pages = new Isolated({ milliseconds: 60_000, memoryBytes: 1_024 * 2 ** 20 });
/** For a trail or a whole file, which must not keep a desk waiting for a form. */
const volumes = new Isolated({ milliseconds: 30 * 60_000, memoryBytes: 4_096 * 2 ** 20 });
const SHORT_BYTES = 256 << 10;

export async function printed(frame: Frame, blocks: Iterable<Block> | AsyncIterable<Block>) {
  // As bytes, since sending very many objects would hold up this process.
  const parts: Buffer[] = [];
  let lines: string[] = [];
  const pack = () => parts.push(Buffer.from(lines.join('')));
  for await (const block of blocks) {
    if (lines.push(`${JSON.stringify(block)}\n`) < 500) continue;
    pack();
    lines = [];
    await giveWay();
  }
  pack();
  const isShort = parts.reduce((sum, { length }) => sum + length, 0) < SHORT_BYTES;
  return (isShort ? pages : volumes).run('print', { frame, parts });
}
