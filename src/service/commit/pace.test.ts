import { afterEach, expect, it, vi } from 'vitest';
import { Pace } from './pace.js';

vi.mock('node:timers/promises', () => ({ setTimeout: (ms) => void slept.push(ms) }));
const slept = [];
afterEach(() => vi.restoreAllMocks());

it('rests bulk work for the rest of a cycle, and only while requests keep coming', async () => {
  const pace = new Pace();
  const setTime = (time) => vi.spyOn(performance, 'now').mockReturnValue(time);
  const restAt = async (job, time, requests = 0) => {
    setTime(time);
    for (let count = 0; count < requests; count++) pace.noteRequest();
    await job.turn();
    return slept.pop() ?? 0;
  };
  setTime(0);
  const long = pace.job();
  expect([
    await restAt(long, 200, 4),
    await restAt(long, 200, 1),
    await restAt(pace.job(), 300),
    await restAt(long, 700),
    await restAt(long, 1_400),
  ]).toEqual([0, 400, 0, 0, 0]);
});
