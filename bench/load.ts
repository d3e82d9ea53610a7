// The load driver. It knows nothing of what it calls, so it serves either ledger.

export interface Load {
  readonly inFlight: number;
  readonly seconds: number;
}

export interface Throughput {
  readonly calls: number;
  readonly perSecond: number;
  readonly medianMs: number;
  readonly p99Ms: number;
}

/**
 * Keeps `inFlight` calls under way: each that ends starts the next. A call that fails ends the
 * run, so that no figure counts a refusal as work done.
 */
export async function drive(load: Load, call: (turn: number) => Promise<unknown>) {
  const start = performance.now();
  const end = start + load.seconds * 1000;
  const latencies: number[] = [];
  await inLanes(
    load.inFlight,
    () => performance.now() < end,
    async (turn) => latencies.push(await millisecondsFor(() => call(turn))),
  );
  return {
    calls: latencies.length,
    perSecond: latencies.length / ((performance.now() - start) / 1000),
    medianMs: percentile(latencies, 50),
    p99Ms: percentile(latencies, 99),
  } satisfies Throughput;
}

/** Makes `count` things, several at a time, and gives them in order. */
export async function times<T>(count: number, make: (turn: number) => Promise<T>, inFlight = 64) {
  const made: T[] = [];
  await inLanes(
    inFlight,
    (turn) => turn < count,
    async (turn) => (made[turn] = await make(turn)),
  );
  return made;
}

export async function millisecondsFor(call: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await call();
  return performance.now() - start;
}

/** By nearest rank. */
export function percentile(values: readonly number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;
}

/** The item whose turn it is, going round and round. */
export function inTurn<T>(items: readonly T[], turn: number): T {
  const item = items[turn % items.length];
  if (item === undefined) throw new Error('There is nothing to take turns');
  return item;
}

/**
 * Goes through all numbers below `count` in strides that are prime, so that no cache holds the
 * next.
 */
export const spread = (turn: number, count: number) => (turn * 7_919) % count;

/** Throws the first failure, once no call is under way. */
async function inLanes(
  lanes: number,
  goesOn: (turn: number) => boolean,
  call: (turn: number) => Promise<unknown>,
): Promise<void> {
  const failures: unknown[] = [];
  let turn = 0;
  const lane = async () => {
    while (failures.length === 0 && goesOn(turn)) {
      await call(turn++).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.length > 0) throw failures[0];
}
