import type { ChaincodeStub } from 'fabric-shim';
import type { Rows } from '../../contract/core/table.js';
import { isForeign, type Batch, type Execution } from '../../contract/execute.js';
import { consortia } from '../../contract/governance/tables.js';
import { keyedHash } from '../../sealing/cipher.js';
import type { KeyOf, Keyring } from '../../sealing/keyring.js';
import { isFor, keyIn, rotationsIn } from '../../sealing/rotation.js';
import { sealBatch, type Submission } from '../../sealing/segment.js';
import type { FabricConfig } from './config.js';
import { Declined, digestOf, openProposal, TRANSIENT_KEY, type Proposal } from './proposal.js';
import { Reservations } from './reservations.js';
import { areAbsent, putAll } from './shim.js';
import type { Subscription } from './subscription.js';
import * as world from './world-state.js';

/** A peer commits nothing while chaincode runs, so waiting is only worth it for a block in hand. */
const WAIT_FOR_BLOCK_MS = 10;
const WAIT_FOR_MIRROR_MS = 2_000;

export interface EndorserParts {
  readonly config: FabricConfig;
  readonly keyring: Keyring;
  readonly mirror: Rows;
  /** Runs a batch on the mirror, and at once hands the execution on. */
  readonly execute: <T>(batch: Batch, then: (execution: Execution) => T) => Promise<T>;
  readonly keyOf: KeyOf;
  readonly subscription: Subscription;
}

/** A batch as this node's own mirror gives it, and the shared state that it ran on. */
interface Checked {
  readonly proposal: Proposal;
  readonly submission: Submission;
  readonly stamp: Buffer;
}

/** Runs a proposed batch on this node's mirror, and writes its effect if all is in order. */
export class Endorser {
  readonly #reservations = new Reservations();
  #own: (Checked & { readonly sealed: Buffer }) | undefined;

  constructor(private readonly parts: EndorserParts) {}

  /** Notes a batch that this node has just run itself, which saves running it twice. */
  expect(sealed: Buffer, proposal: Proposal, submission: Submission): void {
    this.#own = { sealed, proposal, submission, stamp: this.#stamp() };
  }

  async endorse(stub: ChaincodeStub): Promise<void> {
    const sealed = stub.getTransient().get(TRANSIENT_KEY);
    const own = sealed && this.#own?.sealed.equals(sealed) ? this.#own : undefined;
    const proposal = own?.proposal ?? openProposal(this.parts.keyring, sealed);
    this.#checkSubmitter(stub.getCreator().mspid, proposal);
    const checked = own ?? (await this.#run(proposal));
    const { submission } = checked;

    if ((await stub.getState(world.segmentKey(submission.name))).length > 0) {
      throw new Declined('replayed');
    }
    await this.#checkEnvelopes(submission);
    this.#takeTurn(checked);
    if (!own && digestOf(submission) !== proposal.digest) {
      throw new Declined(this.parts.subscription.received > proposal.height ? 'stale' : 'forged');
    }
    await this.#write(stub, checked);
  }

  #checkSubmitter(mspId: string, { batch }: Proposal): void {
    const { config } = this.parts;
    const submitter = config.members.find((member) => member.mspId === mspId);
    if (submitter?.institution !== batch.member) throw new Declined('not-a-member');
    if (Math.abs(batch.time - Date.now()) > config.maxSkewSeconds * 1000) {
      throw new Declined('skewed');
    }
  }

  async #run(proposal: Proposal): Promise<Checked> {
    const { subscription, mirror, keyring, keyOf } = this.parts;
    const { batch, height } = proposal;
    if (subscription.problem) throw new Declined('not-ready');
    const current =
      (await subscription.reach(height, WAIT_FOR_BLOCK_MS)) ||
      (subscription.received >= height && (await subscription.reach(height, WAIT_FOR_MIRROR_MS)));
    if (!current) throw new Declined('behind');

    // It awaits nothing, so all of it sees the state on which the batch ran.
    return this.parts.execute(batch, ({ outcomes, effects }) => {
      if (!mirror.get(consortia, '')?.members.includes(batch.member)) {
        throw new Declined('not-a-member');
      }
      if (outcomes.some(isForeign)) throw new Declined('foreign-caller');
      if (!effects) throw new Declined('stale');
      const submission = sealBatch(keyring, keyOf, batch, effects);
      return { proposal, submission, stamp: this.#stamp() };
    });
  }

  /** A member could otherwise lock the others out, with envelopes that hold nothing. */
  async #checkEnvelopes({ effects }: Submission): Promise<void> {
    const { keyring } = this.parts;
    for (const rotation of rotationsIn(effects.shared)) {
      if (isFor(keyring, rotation) && !(await keyIn(keyring, rotation)))
        throw new Declined('forged');
    }
  }

  #takeTurn({ proposal: { batch, losingSince }, submission }: Checked): void {
    const parties = [...submission.effects.claims.keys()];
    if (losingSince !== undefined) {
      const isSpent = () => this.parts.subscription.hasApplied(submission.name);
      this.#reservations.reserve(batch.member, losingSince, parties, isSpent);
    }
    if (this.#reservations.blocks(batch.member, parties, losingSince)) {
      throw new Declined('reserved');
    }
  }

  /** Each key is read as absent and then written, so Fabric lets only one claimant win. */
  async #write(stub: ChaincodeStub, { proposal, submission, stamp }: Checked): Promise<void> {
    const { keyring } = this.parts;
    const { name, markers, segment, newKeys, traces, effects } = submission;
    if (!stamp.equals(await stub.getState(world.SHARED))) throw new Declined('stale');
    const keys = markers.map(world.markerKey);
    if (!(await areAbsent(stub, keys))) throw new Declined('stale');
    await putAll(stub, keys, world.MARKER_VALUE);
    await stub.putState(world.segmentKey(name), segment);

    const changed = effects.shared.find(([table]) => table === consortia.name);
    if (changed) await stub.putState(world.SHARED, world.stampOf(keyring, changed[3]));
    for (const [patient, key] of newKeys) {
      const wrapped = world.wrapKey(keyring, patient, key, effects.epoch);
      const keyName = world.privateKeyName(keyring, patient);
      await stub.putPrivateData(world.KEY_COLLECTION, keyName, wrapped);
    }
    if (traces) {
      const key = world.tracesName(keyring, name);
      const salt = keyedHash(Buffer.from(proposal.batch.seed, 'hex'), 'traces').toString('hex');
      const wrapped = world.wrapTraces(keyring, key, traces, salt, effects.epoch);
      await stub.putPrivateData(world.KEY_COLLECTION, key, wrapped);
    }
    for (const patient of effects.erased) {
      await stub.purgePrivateData(world.KEY_COLLECTION, world.privateKeyName(keyring, patient));
    }
  }

  #stamp(): Buffer {
    return world.stampOf(this.parts.keyring, this.parts.mirror.get(consortia, ''));
  }
}
