// The baseline: a Node chaincode that does one read and one write, in a process of its own.
import type { ChaincodeStub } from 'fabric-shim';
import { serveChaincode } from '../src/ledger/fabric/chaincode.js';
import { readFabricConfig } from '../src/ledger/fabric/config.js';

const [file = '', listen = '', packageId] = process.argv.slice(2);

async function touch(stub: ChaincodeStub): Promise<undefined> {
  const [key = ''] = stub.getFunctionAndParameters().params;
  await stub.getState(key);
  await stub.putState(key, Buffer.of(1));
}

const config = { ...(await readFabricConfig(file)), chaincode: { name: '', listen, packageId } };
await serveChaincode(config, new Map([['touch', touch]]), console.error);
process.send?.('ready');
process.on('disconnect', () => process.exit());
