// Reading Fabric's blocks, whose protobuf messages are nested as bytes.
import { common, ledger, peer } from '@hyperledger/fabric-protos';
import type { Sealed } from '../../sealing/segment.js';
import { KEY_COLLECTION, segmentsIn } from './world-state.js';

const { rwset } = ledger;

export interface BlockTransaction {
  readonly id: string;
  /** Fabric's validation code. Only a valid transaction has segments here. */
  readonly code: number;
  readonly segments: readonly Sealed[];
  /** The SHA-256 of each name that it wrote to the private collection, in hex. */
  readonly privateNames: readonly string[];
}

export const numberOf = (block: common.Block) => block.getHeader()?.getNumber() ?? 0;

export function transactionsOf(block: common.Block, chaincode: string): BlockTransaction[] {
  const metadata = block.getMetadata()?.getMetadataList_asU8();
  const codes = metadata?.[common.BlockMetadataIndex.TRANSACTIONS_FILTER];
  return (block.getData()?.getDataList_asU8() ?? []).map((envelope, index) => {
    const code = codes?.[index] ?? peer.TxValidationCode.NOT_VALIDATED;
    const nothing = { id: '', code, segments: [], privateNames: [] };
    try {
      const { id, data } = openEnvelope(envelope);
      if (code !== peer.TxValidationCode.VALID || !data) return { ...nothing, id };
      return { id, code, ...writesOf(data, chaincode) };
    } catch (error) {
      // Blocks keep invalid transactions, which may be any bytes at all.
      if (code === peer.TxValidationCode.VALID) throw error;
      return nothing;
    }
  });
}

/** The wrapped keys in one transaction's private data, by name. A purged one is left out. */
export function privateKeysIn(
  data: ledger.rwset.TxPvtReadWriteSet | undefined,
  chaincode: string,
): [name: string, wrapped: Uint8Array][] {
  return (data?.getNsPvtRwsetList() ?? [])
    .filter((namespace) => namespace.getNamespace() === chaincode)
    .flatMap((namespace) => namespace.getCollectionPvtRwsetList())
    .filter((collection) => collection.getCollectionName() === KEY_COLLECTION)
    .flatMap((collection) => writesIn(collection.getRwset_asU8()))
    .map((write) => [write.getKey(), write.getValue_asU8()]);
}

function openEnvelope(bytes: Uint8Array) {
  const envelope = common.Envelope.deserializeBinary(bytes);
  const payload = common.Payload.deserializeBinary(envelope.getPayload_asU8());
  const header = common.ChannelHeader.deserializeBinary(
    payload.getHeader()?.getChannelHeader_asU8() ?? new Uint8Array(),
  );
  const endorsed = header.getType() === common.HeaderType.ENDORSER_TRANSACTION;
  return { id: header.getTxId(), data: endorsed ? payload.getData_asU8() : undefined };
}

function writesOf(transaction: Uint8Array, chaincode: string) {
  const namespaces = peer.Transaction.deserializeBinary(transaction)
    .getActionsList()
    .flatMap((action) => {
      const payload = peer.ChaincodeActionPayload.deserializeBinary(action.getPayload_asU8());
      const response = peer.ProposalResponsePayload.deserializeBinary(
        payload.getAction()?.getProposalResponsePayload_asU8() ?? new Uint8Array(),
      );
      const results = peer.ChaincodeAction.deserializeBinary(response.getExtension_asU8());
      return rwset.TxReadWriteSet.deserializeBinary(results.getResults_asU8()).getNsRwsetList();
    })
    .filter((namespace) => namespace.getNamespace() === chaincode);
  const segments = namespaces
    .flatMap((namespace) => writesIn(namespace.getRwset_asU8()))
    .flatMap((write) => segmentsIn(write.getKey(), Buffer.from(write.getValue_asU8())));
  const privateNames = namespaces
    .flatMap((namespace) => namespace.getCollectionHashedRwsetList())
    .map((hashed) => rwset.kvrwset.HashedRWSet.deserializeBinary(hashed.getHashedRwset_asU8()))
    .flatMap((hashed) => hashed.getHashedWritesList())
    .filter((write) => !write.getIsDelete())
    .map((write) => Buffer.from(write.getKeyHash_asU8()).toString('hex'));
  return { segments, privateNames };
}

const writesIn = (bytes: Uint8Array) =>
  rwset.kvrwset.KVRWSet.deserializeBinary(bytes)
    .getWritesList()
    .filter((write) => !write.getIsDelete());
