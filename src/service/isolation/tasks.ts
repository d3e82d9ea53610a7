// What is done in a process of its own, since a file from outside decides how long it takes.
import type { TextLimits } from '../pdf/extract.js';

export const TASKS = {
  pdf: async ({ bytes, ...limits }: TextLimits & { bytes: Uint8Array }) =>
    (await import('../pdf/extract.js')).extractText(bytes, limits),

  table: async (input: { bytes: Buffer; mostRows: number; encoding?: string }) =>
    (await import('../../table/grid.js')).portionsOf(input.bytes, input.mostRows, input.encoding),

  body: async ({ bytes, depth }: { bytes: Buffer; depth: number }) =>
    (await import('../../input/json/opaque.js')).splitContent(bytes, depth),
};

export type TaskName = keyof typeof TASKS;
export type InputOfTask<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOfTask<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
