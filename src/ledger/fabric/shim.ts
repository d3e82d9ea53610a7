// All that Placet knows of fabric-shim's insides. The shim expects a process of its own, and does
// not yet speak the bulk messages of Fabric 3.1.
import { createRequire } from 'node:module';
import type { Server, ServerDuplexStream } from '@grpc/grpc-js';
import { peer } from '@hyperledger/fabric-protos';
import type { ChaincodeInterface, ChaincodeServerOpts, ChaincodeStub } from 'fabric-shim';

const { Type } = peer.ChaincodeMessage;

type Stream = ServerDuplexStream<peer.ChaincodeMessage, peer.ChaincodeMessage>;

interface ServerInsides {
  readonly _server: Server;
  connect(stream: Stream): void;
}

interface StubInsides {
  readonly handler: {
    readonly _stream: Stream;
    _askPeerAndListen(message: peer.ChaincodeMessage, method: string): Promise<Buffer>;
  };
}

/** What each peer said that it takes. A message that it does not know would end the stream. */
const offers = new WeakMap<Stream, peer.ChaincodeAdditionalParams>();

/** Loads the shim without its logging to standard output, and its swallowing of crashes. */
export async function loadShim() {
  const emitter: NodeJS.EventEmitter = process;
  const events = ['uncaughtException', 'unhandledRejection'];
  const ours = new Set(events.flatMap((event) => emitter.listeners(event)));
  process.env.CORE_CHAINCODE_LOGGING_LEVEL = 'CRITICAL';
  shareProtos();
  const { Shim } = (await import('fabric-shim')).default;
  for (const event of events) {
    for (const listener of emitter.listeners(event).filter((added) => !ours.has(added))) {
      emitter.off(event, listener as () => void);
    }
  }
  // Even a line below the level is formatted, several times for each key.
  for (const name of ['lib/handler.js', 'lib/stub.js']) {
    Object.assign(Shim.newLogger(name), { debug: () => undefined });
  }
  return Shim;
}

/**
 * Makes the shim use the gateway's Fabric messages in place of its own, older ones. Both copies
 * register under the same global names, and an override in package.json would not reach a user.
 */
function shareProtos(): void {
  const ours = createRequire(import.meta.url);
  const shims = createRequire(ours.resolve('fabric-shim'));
  for (const name of ['@hyperledger/fabric-protos', '@hyperledger/fabric-protos/lib/peer']) {
    ours(name);
    ours.cache[shims.resolve(name)] = ours.cache[ours.resolve(name)];
  }
}

/** Starts a chaincode server, and gives the gRPC server, by which alone it can be stopped. */
export async function startServer(chaincode: ChaincodeInterface, options: ChaincodeServerOpts) {
  const server = (await loadShim()).server(chaincode, options);
  const insides = server as unknown as ServerInsides;
  const { _server: grpcServer } = insides;
  grpcServer.removeService(peer.ChaincodeService);
  grpcServer.addService(peer.ChaincodeService, {
    connect(stream: Stream) {
      insides.connect(stream);
      stream.on('data', (message: peer.ChaincodeMessage) => {
        if (message.getType() !== Type.READY) return;
        const offer = peer.ChaincodeAdditionalParams.deserializeBinary(message.getPayload_asU8());
        offers.set(stream, offer);
      });
    },
  });
  // The shim calls this, and grpc-js now only prints a warning for it.
  Object.assign(grpcServer, { start: () => undefined });
  await server.start();
  return grpcServer;
}

/** Reads the keys, and says whether none of them has a value. */
export async function areAbsent(stub: ChaincodeStub, keys: readonly string[]): Promise<boolean> {
  const offer = offerTo(stub);
  if (!offer?.getUseGetMultipleKeys()) {
    for (const key of keys) if ((await stub.getState(key)).length > 0) return false;
    return true;
  }
  for (const some of chunksOf(keys, offer.getMaxSizeGetMultipleKeys())) {
    const request = new peer.GetStateMultiple();
    request.setKeysList(some);
    const answer = await ask(stub, Type.GET_STATE_MULTIPLE, request);
    const values = peer.GetStateMultipleResult.deserializeBinary(answer).getValuesList_asU8();
    if (values.length !== some.length || values.some(({ length }) => length > 0)) return false;
  }
  return true;
}

/** Writes one value to all the keys. */
export async function putAll(stub: ChaincodeStub, keys: readonly string[], value: Uint8Array) {
  const offer = offerTo(stub);
  if (!offer?.getUseWriteBatch()) {
    for (const key of keys) await stub.putState(key, value);
    return;
  }
  for (const some of chunksOf(keys, offer.getMaxSizeWriteBatch())) {
    const batch = new peer.WriteBatchState();
    for (const key of some) {
      const record = batch.addRec();
      record.setType(peer.WriteRecord.Type.PUT_STATE);
      record.setKey(key);
      record.setValue(value);
    }
    await ask(stub, Type.WRITE_BATCH_STATE, batch);
  }
}

const handlerOf = (stub: ChaincodeStub) => (stub as unknown as StubInsides).handler;
const offerTo = (stub: ChaincodeStub) => offers.get(handlerOf(stub)._stream);

function ask(
  stub: ChaincodeStub,
  type: (typeof Type)[keyof typeof Type],
  payload: peer.GetStateMultiple | peer.WriteBatchState,
): Promise<Buffer> {
  const message = new peer.ChaincodeMessage();
  message.setType(type);
  message.setPayload(payload.serializeBinary());
  message.setTxid(stub.getTxID());
  message.setChannelId(stub.getChannelID());
  return handlerOf(stub)._askPeerAndListen(message, 'bulk');
}

const chunksOf = <T>(items: readonly T[], size: number) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
