import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayError } from '@hyperledger/fabric-gateway';
import type { Rows } from '../../contract/core/table.js';
import type { Batch } from '../../contract/execute.js';
import { consortia } from '../../contract/governance/tables.js';
import { PlacetError } from '../../errors.js';
import type { Submission } from '../../sealing/segment.js';
import type { Ledger } from '../port.js';
import { ADOPTION_DONE, type Archive } from './archive.js';
import { serveChaincode, type ChaincodeFunction } from './chaincode.js';
import type { FabricConfig } from './config.js';
import { Connection, within } from './connection.js';
import { Endorser, type EndorserParts } from './endorser.js';
import {
  ADOPT,
  COMMIT,
  declineIn,
  DECLINES,
  digestOf,
  sealProposal,
  TRANSIENT_KEY,
} from './proposal.js';
import { Submitter } from './submitter.js';
import { Subscription, type SubscriptionParts } from './subscription.js';

const ADOPTING = 'The members are adopting the embedded ledger';
const ADOPTION_POLL_MS = 500;
const REFRESH_MS = 10_000;

export interface FabricParts extends Omit<SubscriptionParts, 'connection'> {
  readonly config: FabricConfig;
  readonly mirror: Rows;
  readonly execute: EndorserParts['execute'];
  readonly archive: Archive;
}

/** The ledger of a consortium of several nodes: this one submits, endorses and follows. */
export class FabricLedger implements Ledger {
  readonly #connection: Connection;
  readonly #subscription: Subscription;
  readonly #submitter: Submitter;
  readonly #endorser: Endorser;
  #chaincode: { close(): Promise<void> } | undefined;
  #adoption: Error | undefined;
  #closed = false;

  private constructor(private readonly parts: FabricParts) {
    const connection = (this.#connection = new Connection(parts.config));
    const subscription = (this.#subscription = new Subscription({ ...parts, connection }));
    this.#submitter = new Submitter(connection, subscription);
    this.#endorser = new Endorser({ ...parts, keyOf: parts.keys.keyOf, subscription });
  }

  /** Does not wait for the peer: until it answers, {@link problem} says so. */
  static async open(parts: FabricParts): Promise<FabricLedger> {
    const { config, archive, keys, log } = parts;
    const ledger = new FabricLedger(parts);
    const functions = new Map<string, ChaincodeFunction>([
      [COMMIT, (stub) => ledger.#endorser.endorse(stub).then(() => undefined)],
      [ADOPT, (stub) => archive.adoptNext(stub, keys.keyOf)],
    ]);
    ledger.#chaincode = await serveChaincode(config, functions, (error) => {
      log.error({ err: error }, 'an endorsement failed');
    });
    ledger.#subscription.start();
    if (archive.exists) void ledger.#adopt();
    return ledger;
  }

  get problem(): Error | undefined {
    const founded = () => this.parts.mirror.get(consortia, '') !== undefined;
    const problem = this.#subscription.problem ?? this.#adoption;
    return problem ?? (founded() ? undefined : new PlacetError('unavailable', ADOPTING));
  }

  catchUp(): Promise<void> {
    const { problem } = this;
    return problem ? Promise.reject(problem) : Promise.resolve();
  }

  async refresh(): Promise<void> {
    await this.catchUp();
    const height = await this.#connection.height().catch(() => Infinity);
    if (height < Infinity && (await this.#subscription.reach(height, REFRESH_MS))) return;
    throw new PlacetError('unavailable', 'The node cannot keep up with its Fabric peer');
  }

  commit(batch: Batch, submission: Submission, losingSince?: number): Promise<void> {
    // The last block with a segment in it: an endorser need not wait for those without.
    const height = this.parts.follower.position?.height ?? 0;
    const proposal = { batch, height, digest: digestOf(submission), losingSince };
    const sealed = sealProposal(this.parts.keyring, proposal);
    this.#endorser.expect(sealed, proposal, submission);
    return this.#submitter.submit(COMMIT, { [TRANSIENT_KEY]: sealed });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#chaincode?.close();
    await this.#subscription.close();
    await this.#connection.close();
  }

  /** Sees the archive onto the ledger. The first member sends it; the others only endorse. */
  async #adopt(): Promise<void> {
    const { config, archive } = this.parts;
    this.#adoption = new PlacetError('unavailable', ADOPTING);
    while (!this.#closed) {
      try {
        if (await this.#isAdopted()) {
          await archive.discard();
          this.#adoption = undefined;
          return;
        }
        if (config.self === config.members[0]) await this.#submitter.submit(ADOPT);
        else await sleep(ADOPTION_POLL_MS);
      } catch (error) {
        const decline = error instanceof GatewayError ? declineIn(error.message) : undefined;
        const why = error instanceof PlacetError ? error.message : decline && DECLINES[decline];
        this.#adoption = new PlacetError('unavailable', why ? `${ADOPTING}: ${why}` : ADOPTING);
        await sleep(ADOPTION_POLL_MS);
      }
    }
  }

  async #isAdopted(): Promise<boolean> {
    const answer = await this.#connection.contract
      .newProposal(ADOPT, { endorsingOrganizations: [this.parts.config.self.mspId] })
      .evaluate(within(10_000));
    if (Buffer.from(answer).toString() !== ADOPTION_DONE) return false;
    return this.#subscription.reach(await this.#connection.height(), 10_000);
  }
}
