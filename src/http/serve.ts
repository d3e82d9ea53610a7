import { consortiumOf } from '../contract/governance/consortium.js';
import { invalid } from '../errors.js';
import { codeOf } from '../ledger/files.js';
import { checkMode } from '../service/keys/entitlement.js';
import { PlacetNode, type NodeOptions } from '../service/node.js';
import { createServer } from './server.js';
import type { SiteOptions } from './site.js';

/** How long requests under way may take to finish when the node stops. */
const GRACE_MS = 10_000;

export interface ServeOptions extends NodeOptions, SiteOptions {
  readonly host?: string;
  /** 0 takes any free port. */
  readonly port: number;
}

export interface Serving {
  readonly url: string;
  readonly node: PlacetNode;
  close(): Promise<void>;
}

/** Opens a data folder and serves it, on loopback unless told otherwise. */
export async function serve(options: ServeOptions): Promise<Serving> {
  const { host = '127.0.0.1', port } = options;
  const node = await PlacetNode.open(options);
  const stopping = new AbortController();
  try {
    checkMode(node.mirror, node.keyring);
    await announce(node, options, stopping.signal);
    await node.relabeller.start();
    node.sweep.start();
    const app = await createServer(node, options);
    const url = await app.listen({ host, port });
    const close = async () => {
      stopping.abort();
      const sweep = setInterval(() => {
        app.server.closeIdleConnections();
      }, 50);
      const cutOff = setTimeout(() => {
        app.server.closeAllConnections();
      }, GRACE_MS);
      await app.close();
      clearInterval(sweep);
      clearTimeout(cutOff);
      await node.close();
    };
    return { url, node, close };
  } catch (error) {
    stopping.abort();
    await node.close();
    if (codeOf(error) === 'EADDRINUSE') throw invalid('--port', `${port} is in use`, 'conflict');
    throw error;
  }
}

/** Puts an attested node's key on the ledger, unless the member that gave it the keys did. */
async function announce(
  node: PlacetNode,
  { attest, keysFrom, fabric }: ServeOptions,
  signal: AbortSignal,
) {
  if (!attest || keysFrom) return;
  const member = fabric?.institution ?? consortiumOf(node.mirror).members[0] ?? '';
  const announced = node.keyRelease.announce(member, attest, signal);
  if (!fabric) return announced;
  // It may take until the other members are up, and they may be waiting for this one.
  announced.catch((error: unknown) => {
    node.log.error({ err: error }, "the members refused this node's attestation");
  });
}
