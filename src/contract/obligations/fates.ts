// Whether a processor may still keep a copy.
import type { Requester } from '../../consent/decision.js';
import { FOREVER } from '../../consent/period.js';
import type { Context } from '../core/context.js';
import type { Rows } from '../core/table.js';
import { isNamedIn } from '../emergencies/emergencies.js';
import type { Patient } from '../patients/tables.js';
import { Reach, timeLimits } from '../records/companions.js';
import type { AssetState } from '../records/history.js';
import { retractionOf } from '../records/retractions.js';
import { assets, type Asset } from '../records/tables.js';
import { decide } from '../rules/decide.js';
import { holdsRole } from '../staff/roles.js';
import { findStudy, isOffTeam } from '../studies/studies.js';
import { copyKey, type Lot } from './copies.js';
import type { Obligation, Terms } from './tables.js';

export type Reason = Obligation['reason'];

/** Her assets as they are now, read once they are needed. */
export class Chart {
  #byId: Map<string, Asset> | undefined;
  #reach: Reach | undefined;

  constructor(
    private readonly rows: Rows,
    private readonly patient: string,
  ) {}

  get(id: string): Asset | undefined {
    return (this.#byId ??= new Map(this.#all.map((asset) => [asset.id, asset]))).get(id);
  }

  readonly reach = () => (this.#reach ??= new Reach(this.#all));

  get #all(): Asset[] {
    return this.rows.list(assets, this.patient);
  }
}

/** For the copies on one set of terms: why one must go, or else until when it may stay. */
export function fates(
  context: Context,
  patient: Patient,
  chart: Chart,
  { requester, subject }: Terms,
  lots: readonly Lot[],
  forced?: Reason,
): (copy: AssetState, until: number) => Reason | number {
  const lost = forced ?? (hasCapacity(context, requester) ? undefined : 'role-lost');
  if (lost) return () => lost;
  const decision = decide(context, patient, requester, { isIdentified: subject !== undefined });
  const allowedUntil = timeLimits(decision, context.hierarchies.dataType, chart.reach);
  const longest = longestAccesses(lots);
  return (copy, own) => {
    const current = chart.get(copy.id);
    if (!current && retractionOf(context.state, patient.id, copy.id)) return 'retracted';
    const asFetched =
      current?.companion || current === copy ? FOREVER : decision.allowedUntil(copy);
    const consented = Math.min(asFetched, current ? allowedUntil(current) : FOREVER);
    if (consented <= decision.from) return 'consent-ended';
    const until = longest?.get(copyKey(copy)) ?? own;
    return until <= decision.from ? 'period-ended' : Math.min(consented, until);
  };
}

/** A copy that several accesses gave may be kept for as long as the longest. */
function longestAccesses(lots: readonly Lot[]): Map<string, number> | undefined {
  if (lots.every(({ row }) => row.until === lots[0]?.row.until)) return undefined;
  const longest = new Map<string, number>();
  for (const { row, copies } of lots) {
    for (const key of copies.map(copyKey)) {
      longest.set(key, Math.max(row.until, longest.get(key) ?? 0));
    }
  }
  return longest;
}

/** Whether they could still ask as they did, whatever any patient says. */
function hasCapacity({ state, hierarchies, consortium }: Context, requester: Requester): boolean {
  const { emergency, role, purpose } = requester;
  if (emergency !== undefined && !isNamedIn(hierarchies, consortium.emergency, role)) return false;
  return holdsRole(state, requester) && !isOffTeam(findStudy(state, purpose), requester);
}
