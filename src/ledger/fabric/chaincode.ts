import type { Server } from '@grpc/grpc-js';
import type { ChaincodeResponse, ChaincodeStub } from 'fabric-shim';
import { invalid } from '../../errors.js';
import type { FabricConfig } from './config.js';
import { MESSAGE_LIMITS } from './connection.js';
import { Declined } from './proposal.js';

/** What it resolves to is the transaction's response, which blocks keep in clear. */
export type ChaincodeFunction = (stub: ChaincodeStub) => Promise<string | undefined>;

/** Serves functions as chaincode to the member's own peer, over mutual TLS. */
export async function serveChaincode(
  { chaincode, tls, self }: Pick<FabricConfig, 'chaincode' | 'tls' | 'self'>,
  functions: ReadonlyMap<string, ChaincodeFunction>,
  onFailure: (error: unknown) => void,
) {
  if (chaincode.packageId === undefined) {
    throw invalid('chaincode.packageId', 'is required; `placet chaincode package` prints it');
  }
  const { Shim } = await loadShim();

  // The shim sends no reply at all when this throws.
  const invoke = async (stub: ChaincodeStub): Promise<ChaincodeResponse> => {
    try {
      const run = functions.get(stub.getFunctionAndParameters().fcn);
      if (!run) throw new Declined('unreadable');
      return Shim.success(Buffer.from((await run(stub)) ?? ''));
    } catch (error) {
      if (!(error instanceof Declined)) onFailure(error);
      return Shim.error((error instanceof Declined ? error : new Declined('failed')).message);
    }
  };
  const server = Shim.server(
    { Init: invoke, Invoke: invoke },
    {
      ...MESSAGE_LIMITS,
      ccid: chaincode.packageId,
      address: chaincode.listen,
      tlsProps: { key: tls.key, cert: tls.certificate, clientCACerts: self.tlsRoots },
    },
  );
  // The shim has no way of its own to stop, and calls a `start` that now only prints a warning.
  const { _server: grpcServer } = server as unknown as { _server: Server };
  Object.assign(grpcServer, { start: () => undefined });
  await server.start().catch(() => {
    throw invalid('chaincode.listen', `cannot listen on ${chaincode.listen}`, 'conflict');
  });
  return {
    close() {
      grpcServer.forceShutdown();
      return Promise.resolve();
    },
  };
}

/** The shim expects a process of its own: it logs to standard output, and swallows crashes. */
async function loadShim() {
  process.env.CORE_CHAINCODE_LOGGING_LEVEL = 'CRITICAL';
  const emitter: NodeJS.EventEmitter = process;
  const events = ['uncaughtException', 'unhandledRejection'];
  const ours = new Set(events.flatMap((event) => emitter.listeners(event)));
  const shim = (await import('fabric-shim')).default;
  for (const event of events) {
    for (const listener of emitter.listeners(event).filter((added) => !ours.has(added))) {
      emitter.off(event, listener as () => void);
    }
  }
  return shim;
}
