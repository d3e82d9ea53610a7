import { createHash, hash } from 'node:crypto';
import type { common } from '@hyperledger/fabric-protos';
import { PlacetError } from '../../errors.js';
import type { Keyring } from '../../sealing/keyring.js';
import { readSegment } from '../../sealing/rotation.js';
import { numberOf, transactionsOf } from './blocks.js';
import type { FabricConfig } from './config.js';
import { Connection } from './connection.js';

/** Reads the whole channel from the peer, checks its hash chain, and opens every valid segment. */
export async function verifyChannel(config: FabricConfig, keyring: Keyring) {
  const connection = new Connection(config);
  let blocks = 0;
  let erasures = 0;
  let link: Buffer = Buffer.alloc(0);
  const flaw = (problem: string) =>
    new PlacetError('damaged', `Block ${blocks} of the channel ${problem}`);
  try {
    for await (const block of connection.blocks(0, await connection.height())) {
      const header = block.getHeader();
      if (!header || numberOf(block) !== blocks || !link.equals(header.getPreviousHash_asU8())) {
        throw flaw('does not follow the one before it');
      }
      const data = createHash('sha256');
      for (const envelope of block.getData()?.getDataList_asU8() ?? []) data.update(envelope);
      if (!data.digest().equals(header.getDataHash_asU8())) throw flaw('was changed');
      for (const sealed of transactionsOf(block, config.chaincode.name).flatMap(
        (t) => t.segments,
      )) {
        erasures += (await readSegment(keyring, sealed)).erased.length;
      }
      link = hashOf(header);
      blocks += 1;
    }
    return { blocks, link: link.toString('hex'), erasures, unfinishedWrite: false };
  } catch (cause) {
    if (cause instanceof PlacetError) throw cause;
    const problem = `The peer at ${config.peer.address} did not deliver the channel's blocks`;
    throw new PlacetError('unavailable', problem, { cause });
  } finally {
    await connection.close();
  }
}

/** Fabric hashes a header as the DER of SEQUENCE { number, previous hash, data hash }. */
function hashOf(header: common.BlockHeader): Buffer {
  const der = (tag: number, content: Uint8Array) =>
    Buffer.concat([Buffer.of(tag, content.length), content]);
  const hex = header.getNumber().toString(16);
  const digits = hex.length % 2 === 1 ? `0${hex}` : hex.replace(/^[89a-f]/, '00$&');
  const fields = [
    der(0x02, Buffer.from(digits, 'hex')),
    der(0x04, header.getPreviousHash_asU8()),
    der(0x04, header.getDataHash_asU8()),
  ];
  return hash('sha256', der(0x30, Buffer.concat(fields)), 'buffer');
}
