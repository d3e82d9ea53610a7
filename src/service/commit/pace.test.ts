import { afterEach, expect, it, vi } from 'vitest';
import { Pace } from './pace.js';

vi.mock('node:timers/promises', () => ({ setTimeout: (ms) => void slept.push(ms) }));
const slept = [];
afterEach(() => vi.restoreAllMocks());

it('rests bulk work for the rest of a cycle, and only while requests keep coming', async () => {
  const pace = new Pace();
  const restAt = async (time, requests = 0) => {
    vi.spyOn(performance, 'now').mockReturnValue(time);
    for (let count = 0; count < requests; count++) pace.noteRequest();
    await pace.turn();
    return slept.pop() ?? 0;
  };
  expect([
    await restAt(200, 4),
    await restAt(200, 1),
    await restAt(700),
    await restAt(1_400),
  ]).toEqual([0, 400, 0, 0]);
});
