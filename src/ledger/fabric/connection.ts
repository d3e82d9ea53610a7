import { createPrivateKey, hash, X509Certificate } from 'node:crypto';
import { Client, credentials } from '@grpc/grpc-js';
import { connect, signers, type Gateway, type Network } from '@hyperledger/fabric-gateway';
import { common } from '@hyperledger/fabric-protos';
import type { FabricConfig } from './config.js';

/** What peers and orderers take. grpc-js would stop at 4 MB. */
export const MESSAGE_LIMITS = {
  'grpc.max_receive_message_length': 100 << 20,
  'grpc.max_send_message_length': 100 << 20,
};

export const within = (ms: number) => ({ deadline: Date.now() + ms });

/** The node's line to its own member's peer. It reconnects by itself. */
export class Connection {
  readonly network: Network;
  readonly #client: Client;
  readonly #gateway: Gateway;

  constructor(readonly config: FabricConfig) {
    const { peer, self, tls, identity } = config;
    this.#client = new Client(
      peer.address,
      credentials.createSsl(self.tlsRoots, tls.key, tls.certificate),
      {
        ...MESSAGE_LIMITS,
        'grpc.max_reconnect_backoff_ms': 1_000,
        ...(peer.serverName && { 'grpc.ssl_target_name_override': peer.serverName }),
      },
    );
    this.#gateway = connect({
      client: this.#client,
      identity: { mspId: self.mspId, credentials: identity.certificate },
      signer: signers.newPrivateKeySigner(createPrivateKey(identity.key)),
      tlsClientCertificateHash: hash('sha256', new X509Certificate(tls.certificate).raw, 'buffer'),
    });
    this.network = this.#gateway.getNetwork(config.channel);
  }

  get contract() {
    return this.network.getContract(this.config.chaincode.name);
  }

  /** The number of blocks that the peer has. */
  async height(): Promise<number> {
    const info = await this.network
      .getContract('qscc')
      .newProposal('GetChainInfo', {
        arguments: [this.config.channel],
        endorsingOrganizations: [this.config.self.mspId],
      })
      .evaluate(within(10_000));
    return common.BlockchainInfo.deserializeBinary(info).getHeight();
  }

  /** The blocks from one number up to another. */
  async *blocks(from: number, to: number): AsyncGenerator<common.Block> {
    if (from >= to) return;
    const events = await this.network.getBlockEvents({ startBlock: BigInt(from) });
    try {
      for await (const block of events) {
        yield block;
        if ((block.getHeader()?.getNumber() ?? 0) + 1 >= to) return;
      }
      throw new Error('The peer ended the stream of blocks');
    } finally {
      events.close();
    }
  }

  close(): Promise<void> {
    this.#gateway.close();
    this.#client.close();
    return Promise.resolve();
  }
}
