// One upload may have a record under two patients, as when several nights' exports are sent together.
// Patients are filed side by side, so which of the two counts is settled before any is.
import { hash } from 'node:crypto';
import { compareRevisions, type Revision } from '../../contract/records/revision.js';
import type { Candidate } from './candidate.js';
import type { Judgement } from './judgement.js';
import type { Spool } from './spool.js';

const BITS = 2 ** 27;
const MOST_READ = 64;

/** A set that may say yes to a name that it was never given. Only the pages that it uses take memory. */
class Names {
  readonly #bytes = new Uint8Array(BITS / 8);

  add(bits: readonly number[]): void {
    for (const bit of bits)
      this.#bytes[bit >>> 3] = (this.#bytes[bit >>> 3] ?? 0) | (1 << (bit & 7));
  }

  has(bits: readonly number[]): boolean {
    return bits.every((bit) => ((this.#bytes[bit >>> 3] ?? 0) >>> (bit & 7)) & 1);
  }
}

function bitsOf(name: string): number[] {
  const digest = hash('sha256', name, 'buffer');
  return [0, 4, 8, 12].map((at) => digest.readUInt32BE(at) % BITS);
}

interface Claim {
  readonly patient: string;
  readonly place: string;
  readonly server?: string;
  readonly revision?: Revision;
}

export class Rivals {
  readonly #seen = new Names();
  #again: Names | undefined;
  readonly #claims;

  constructor(spool: Spool) {
    this.#claims = spool.lists<Claim>('claims');
  }

  /** False for most uploads, which are then spared a pass over all their resources. */
  get mayExist(): boolean {
    return this.#again !== undefined;
  }

  /** While the upload is read. */
  notice(record: string): void {
    const bits = bitsOf(record);
    if (this.#seen.has(bits)) (this.#again ??= new Names()).add(bits);
    this.#seen.add(bits);
  }

  /** Once it is known whose each is. */
  async claim(candidate: Candidate, patient: string): Promise<void> {
    const { place, server, revision } = candidate;
    const name = this.#contested(candidate);
    if (name !== undefined) await this.#claims.add(name, { patient, place, server, revision });
  }

  /** Undefined if no other patient has a better claim to it, or as good a one. */
  against(candidate: Candidate, patient: string): Judgement | undefined {
    const name = this.#contested(candidate);
    if (name === undefined || candidate.isStruckOut) return undefined;
    let tied: Claim | undefined;
    let read = 0;
    for (const load of this.#claims.read(name)) {
      const rival = load();
      const isOtherServers = rival.server && candidate.server && rival.server !== candidate.server;
      if (rival.patient === patient || isOtherServers) continue;
      const order = compareRevisions(candidate.revision, rival.revision);
      if (order < 0) return { is: 'outdated' };
      if (order === 0) tied ??= rival;
      if (++read === MOST_READ) break;
    }
    if (!tied) return undefined;
    const reason = `${tied.place} has its id for another patient, and neither is the newer`;
    return { is: 'rejected', reason };
  }

  #contested({ type, record, local }: Candidate): string | undefined {
    const isNamed = type !== 'Patient' && record !== undefined && !local;
    return isNamed && this.#again?.has(bitsOf(record)) ? record : undefined;
  }
}
