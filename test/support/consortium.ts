import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { found } from '../../src/service/consortium/founding.js';
import { nodeLimits } from '../../src/service/settings.js';
import { MEMBERS, startFabric } from './fabric.js';
import { Party } from './party.js';
import { scratch } from './scratch.js';

export { MEMBERS };

/**
 * Three members on the embedded ledger, served on loopback.
 *
 * @param options `timeZone`, `hierarchies` and `consortiumLimits` for the founding; the
 *   rest for the node
 */
export async function startEmbedded(options = {}) {
  const { timeZone, hierarchies, consortiumLimits, limits = {}, ...others } = options;
  const folder = scratch();
  const data = join(folder.path, 'data');
  const charter = { institutions: MEMBERS, timeZone, hierarchies, limits: consortiumLimits };
  const { institutions } = await found({ data }, charter);
  const settings = { data, limits: nodeLimits.parse(limits), ...others };
  let serving = await serve({ ...settings, port: 0 });
  const port = Number(new URL(serving.url).port);
  const member = (id) => Object.assign(new Party(serving.url, institutions[id].token), { id });
  return {
    ...Object.fromEntries(MEMBERS.map((id) => [id, member(id)])),
    data,
    credentialOf: async (id) => ({ token: institutions[id].token }),
    node: () => serving.node,
    /** Stops the node, runs `between`, and starts the node again on the same port. */
    async restart(between = async () => {}, more = {}) {
      await serving.close();
      try {
        await between();
      } finally {
        serving = await serve({ ...settings, ...more, port });
      }
    },
    async stop() {
      await serving.close();
      folder.remove();
    },
  };
}

const startDefault = process.env.PLACET_LEDGER === 'fabric' ? startFabric : startEmbedded;

/**
 * One consortium for all tests of a file, with the institutions `north`, `south` and `east`.
 *
 * @param options as for {@link startEmbedded}, or a function that gives them
 */
export function useConsortium(options = {}, start = startDefault) {
  const consortium = {};
  beforeAll(async () => {
    Object.assign(
      consortium,
      await start(typeof options === 'function' ? await options() : options),
    );
  });
  afterAll(() => consortium.stop?.());
  return consortium;
}
