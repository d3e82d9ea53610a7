// What a node uses of its machine.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const MB = 2 ** 20;

export function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.blocks * 512 : 0), 0);
}

/** Runs `work`, and gives the largest heap that the node's metrics showed meanwhile. */
export async function peakHeapMb(url: string, work: Promise<unknown>): Promise<number> {
  let peak = 0;
  const over = work.then(() => true);
  do {
    const text = await (await fetch(`${url}/metrics`)).text();
    peak = Math.max(peak, Number(/^nodejs_heap_size_total_bytes (\d+)/m.exec(text)?.[1]));
  } while (!(await Promise.race([over, sleep(500, false)])));
  return peak / MB;
}
