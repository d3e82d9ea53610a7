import { PassThrough } from 'node:stream';
import { afterEach, expect, it, vi } from 'vitest';
import { SILENCE_MS, sourcesOf } from './upload.js';

afterEach(() => vi.useRealTimers());

it('drops a sender who is silent, but not one who waits for the node', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const raw = Object.assign(new PassThrough(), { headers: {} });
  const { value: source } = await sourcesOf(raw).next();
  raw.write('{');
  await source.bytes.next();
  await vi.advanceTimersByTimeAsync(2 * SILENCE_MS);
  expect(raw.destroyed).toBe(false);

  const dropped = expect(source.bytes.next()).rejects.toMatchObject({ code: 'invalid-input' });
  await vi.advanceTimersByTimeAsync(SILENCE_MS);
  await dropped;
});
