import { setImmediate } from 'node:timers/promises';

const TURN_MILLISECONDS = 20;
let turnStart = 0;

/** Lets waiting requests run: awaiting bytes that are already in memory never does. */
export async function giveWay(): Promise<void> {
  if (performance.now() - turnStart < TURN_MILLISECONDS) return;
  await setImmediate();
  turnStart = performance.now();
}
