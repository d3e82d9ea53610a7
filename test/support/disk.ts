import { open } from 'node:fs/promises';
import { onTestFinished, vi } from 'vitest';

export const failure = (code) => Object.assign(new Error(`The disk says ${code}`), { code });

/**
 * Spies on every file handle's writes and flushes. They still reach the disk, unless told not to.
 */
export async function watchDisk() {
  const file = await open(import.meta.filename);
  const handles = Object.getPrototypeOf(file);
  await file.close();
  const finished = [];
  const watch = (call) => {
    const real = handles[call];
    const spy = vi.spyOn(handles, call).mockImplementation(async function (...args) {
      const result = await real.apply(this, args);
      finished.push(call);
      return result;
    });
    onTestFinished(() => spy.mockRestore());
    return spy;
  };
  return { finished, write: watch('write'), datasync: watch('datasync') };
}
