/** Long enough for a retry to arrive, short enough that a node which died holds up little. */
const LASTS_MS = 2_000;

interface Reservation {
  readonly since: number;
  readonly parties: ReadonlySet<string>;
  readonly until: number;
  /** Whether the batch that it was made for has been committed. */
  readonly isSpent: () => boolean;
}

/**
 * Gives a member that keeps losing races its turn. Without this, a stream of fetches at a fast
 * node could keep a patient's revocation at a slow one out of the ledger. Any two majorities
 * share an endorser, so one that holds a reservation is enough to stop a rival.
 */
export class Reservations {
  readonly #byMember = new Map<string, Reservation>();

  reserve(member: string, since: number, parties: Iterable<string>, isSpent: () => boolean): void {
    const until = Date.now() + LASTS_MS;
    this.#byMember.set(member, { since, parties: new Set(parties), until, isSpent });
  }

  /** Whether another member has waited longer for any of these parties. */
  blocks(member: string, parties: readonly string[], since = Infinity): boolean {
    for (const [holder, held] of this.#byMember) {
      if (held.until < Date.now() || held.isSpent()) this.#byMember.delete(holder);
      if (holder === member || !this.#byMember.has(holder)) continue;
      const older = held.since < since || (held.since === since && holder < member);
      if (older && parties.some((party) => held.parties.has(party))) return true;
    }
    return false;
  }
}
