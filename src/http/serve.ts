import { PlacetNode, type NodeOptions } from '../service/node.js';
import { invalid } from '../errors.js';
import { codeOf } from '../ledger/files.js';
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
  try {
    const app = await createServer(node, options);
    const url = await app.listen({ host, port });
    const close = async () => {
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
    await node.close();
    if (codeOf(error) === 'EADDRINUSE') throw invalid('--port', `${port} is in use`, 'conflict');
    throw error;
  }
}
