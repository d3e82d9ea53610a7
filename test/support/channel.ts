// Reads a channel as any member's peer has it, with Fabric's own protobufs and none of Placet's
// block reading.
import { common, ledger, msp, peer } from '@hyperledger/fabric-protos';
import { Connection } from '../../src/ledger/fabric/connection.js';

const { rwset } = ledger;

/** Every block, with its bytes, and each call of Placet's chaincode in them. */
export async function readChannel(config) {
  const connection = new Connection(config);
  const height = await connection.height();
  const events = await connection.network.getBlockAndPrivateDataEvents({ startBlock: 0n });
  const blocks = [];
  const calls = [];
  try {
    for await (const event of events) {
      const block = event.getBlock();
      calls.push(...callsIn(block, event.getPrivateDataMapMap()));
      if (blocks.push(Buffer.from(block.serializeBinary())) === height) break;
    }
  } finally {
    events.close();
    await connection.close();
  }
  return { blocks, calls };
}

function callsIn(block, privateData) {
  const codes = block.getMetadata().getMetadataList_asU8()[2];
  const envelopes = block.getData().getDataList_asU8();
  return envelopes.flatMap((bytes, index) => {
    const envelope = common.Envelope.deserializeBinary(bytes);
    const payload = common.Payload.deserializeBinary(envelope.getPayload_asU8());
    const header = common.ChannelHeader.deserializeBinary(payload.getHeader().getChannelHeader());
    if (header.getType() !== common.HeaderType.ENDORSER_TRANSACTION) return [];
    const [action] = peer.Transaction.deserializeBinary(payload.getData_asU8()).getActionsList();
    const call = describe(peer.ChaincodeActionPayload.deserializeBinary(action.getPayload_asU8()));
    const about = { id: header.getTxId(), valid: codes[index] === 0 };
    return call ? [{ ...about, ...call, privateWrites: writesIn(privateData.get(index)) }] : [];
  });
}

function describe(payload) {
  const proposal = peer.ChaincodeProposalPayload.deserializeBinary(
    payload.getChaincodeProposalPayload_asU8(),
  );
  const spec = peer.ChaincodeInvocationSpec.deserializeBinary(proposal.getInput_asU8());
  if (spec.getChaincodeSpec().getChaincodeId().getName() !== 'placet') return undefined;
  const response = peer.ProposalResponsePayload.deserializeBinary(
    payload.getAction().getProposalResponsePayload_asU8(),
  );
  const action = peer.ChaincodeAction.deserializeBinary(response.getExtension_asU8());
  const own = rwset.TxReadWriteSet.deserializeBinary(action.getResults_asU8())
    .getNsRwsetList()
    .find((namespace) => namespace.getNamespace() === 'placet');
  const set = rwset.kvrwset.KVRWSet.deserializeBinary(own.getRwset_asU8());
  const endorsers = payload.getAction().getEndorsementsList();
  return {
    args: spec.getChaincodeSpec().getInput().getArgsList_asU8().map(text),
    response: text(action.getResponse().getPayload_asU8()),
    event: text(action.getEvents_asU8()),
    endorsers: endorsers.map((one) =>
      msp.SerializedIdentity.deserializeBinary(one.getEndorser_asU8()).getMspid(),
    ),
    reads: set.getReadsList().map((read) => read.getKey()),
    writes: set.getWritesList().map(pairOf),
    hashedWrites: own
      .getCollectionHashedRwsetList()
      .map((one) => rwset.kvrwset.HashedRWSet.deserializeBinary(one.getHashedRwset_asU8()))
      .flatMap((hashed) => hashed.getHashedWritesList())
      .map((write) => ({ key: write.getKeyHash_asB64(), purge: write.getIsPurge() })),
  };
}

const writesIn = (data) =>
  (data?.getNsPvtRwsetList() ?? [])
    .filter((namespace) => namespace.getNamespace() === 'placet')
    .flatMap((namespace) => namespace.getCollectionPvtRwsetList())
    .flatMap((one) => rwset.kvrwset.KVRWSet.deserializeBinary(one.getRwset_asU8()).getWritesList())
    .filter((write) => !write.getIsDelete())
    .map(pairOf);

const pairOf = (write) => ({ key: write.getKey(), value: Buffer.from(write.getValue_asU8()) });
const text = (bytes) => Buffer.from(bytes).toString();

/** The batch that a call committed, if it did. */
export function segmentOf({ valid, args, writes }) {
  if (!valid || args[0] !== 'commit') return undefined;
  const { key, value } = writes.find((write) => /^s[\da-f]{64}$/.test(write.key));
  return { name: key.slice(1), segment: value };
}
