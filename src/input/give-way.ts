import { setImmediate } from 'node:timers/promises';
import { mapInSteps, type Steps } from './steps.js';

const TURN_MILLISECONDS = 20;
let turnStart = 0;

/** Lets waiting requests run: awaiting bytes that are already in memory never does. */
export async function giveWay(): Promise<void> {
  if (performance.now() - turnStart < TURN_MILLISECONDS) return;
  await setImmediate();
  turnStart = performance.now();
}

export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (performance.now() - turnStart >= TURN_MILLISECONDS) await giveWay();
  }
}

export const mapInSlices = <From, To>(all: Iterable<From>, change: (one: From) => To) =>
  inSlices(mapInSteps(all, change));
