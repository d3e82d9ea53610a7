// What is done in a process of its own, since a file from outside decides how long it takes.
import type { Asset } from '../../contract/records/tables.js';
import type { Block, Frame } from '../../print/document.js';
import type { TextLimits } from '../pdf/extract.js';
import type { Content } from '../pointers/content.js';
import type { Disguise } from '../release/masking.js';

export const TASKS = {
  pdf: async ({ bytes, ...limits }: TextLimits & { bytes: Uint8Array }) =>
    (await import('../pdf/extract.js')).extractText(bytes, limits),

  table: async (input: { bytes: Buffer; mostRows: number; encoding?: string }) =>
    (await import('../../table/grid.js')).portionsOf(input.bytes, input.mostRows, input.encoding),

  body: async ({ bytes, depth }: { bytes: Buffer; depth: number }) =>
    (await import('../../input/json/opaque.js')).splitContent(bytes, depth),

  print: async ({ frame, parts }: { frame: Frame; parts: readonly Buffer[] }) => {
    function* blocks() {
      for (const part of parts) {
        for (const line of part.toString().split('\n')) if (line) yield JSON.parse(line) as Block;
      }
    }
    return (await import('../../print/render.js')).render(frame, blocks());
  },

  mask: async (input: {
    disguise: Disguise;
    hers: readonly Asset[];
    asset: Asset;
    content: Content;
  }) => {
    const { Masking } = await import('../release/masking.js');
    return new Masking(input.disguise, () => input.hers).of(input.asset, input.content);
  },
};

export type TaskName = keyof typeof TASKS;
export type InputOfTask<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOfTask<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
