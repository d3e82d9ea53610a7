import { setImmediate } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** So that a flood of connections cannot hold requests back for ever. */
const MOST_IN_A_ROW = 256;

/**
 * In each turn of its event loop Node serves every open connection, but accepts only one new one.
 * Under load turns are long, and newcomers would wait for seconds in the kernel's queue without
 * even a refusal. So while connections keep arriving, requests wait, which keeps turns short.
 */
export function letArrivalsIn(app: FastifyInstance): void {
  let arrivals = 0;
  let lull: Promise<void> | undefined;

  async function awaitLull(): Promise<void> {
    await setImmediate();
    for (let seen = 0; seen < arrivals && arrivals < MOST_IN_A_ROW;) {
      seen = arrivals;
      await setImmediate();
    }
    arrivals = 0;
    lull = undefined;
  }

  app.server.on('connection', () => {
    arrivals += 1;
    lull ??= awaitLull();
  });
  app.addHook('onRequest', (_request, _reply, done) => {
    if (lull)
      void lull.then(() => {
        done();
      });
    else done();
  });
}
