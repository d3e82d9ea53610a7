import { setTimeout as pause } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

/** For `expect.poll` on what a node does in the background. */
export const PATIENTLY = { timeout: 60_000, interval: 200 };

export const secondsFromNow = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();

/** Polls until `probe` gives something truthy, and gives that. The test's timeout bounds it. */
export async function until(probe) {
  let finished = false;
  onTestFinished(() => void (finished = true));
  while (!finished) {
    const result = await probe();
    if (result) return result;
    await pause(10);
  }
  throw new Error('The test ended first');
}
