import type { ChaincodeResponse, ChaincodeStub } from 'fabric-shim';
import { invalid } from '../../errors.js';
import type { FabricConfig } from './config.js';
import { MESSAGE_LIMITS } from './connection.js';
import { Declined } from './proposal.js';
import { loadShim, startServer } from './shim.js';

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
  const Shim = await loadShim();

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
  const options = {
    ...MESSAGE_LIMITS,
    ccid: chaincode.packageId,
    address: chaincode.listen,
    tlsProps: { key: tls.key, cert: tls.certificate, clientCACerts: self.tlsRoots },
  };
  const server = await startServer({ Init: invoke, Invoke: invoke }, options).catch(() => {
    throw invalid('chaincode.listen', `cannot listen on ${chaincode.listen}`, 'conflict');
  });
  return {
    close() {
      server.forceShutdown();
      return Promise.resolve();
    },
  };
}
