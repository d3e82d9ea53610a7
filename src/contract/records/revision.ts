// Which of two versions of a source's record is the later.
import { z } from 'zod';

/** A resource's `meta.lastUpdated`, and its `meta.versionId` if that is a number. */
export const revision = z.strictObject({ time: z.number(), number: z.number() }).partial();
export type Revision = z.output<typeof revision>;

export const isDated = ({ time, number }: Revision = {}) => (time ?? number) !== undefined;

/** Negative if `a` is older, positive if it is newer, and 0 if they do not say. */
export function compareRevisions(a: Revision = {}, b: Revision = {}): number {
  const by = (x?: number, y?: number) => (x === undefined || y === undefined ? 0 : x - y);
  return by(a.time, b.time) || by(a.number, b.number);
}
