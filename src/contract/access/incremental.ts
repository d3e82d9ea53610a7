// What an export with `_since` gives beside the assets that were stored since.
import type { Context } from '../core/context.js';
import { heldOf, termsKey } from '../obligations/copies.js';
import { fetchedBefore } from '../obligations/holdings.js';
import type { Patient } from '../patients/tables.js';
import type { Asset } from '../records/tables.js';
import { ruleHistory, type StoredRule } from '../rules/tables.js';
import { accesses, type Access } from './tables.js';

/**
 * Tells whether an older asset may have become available since. Many things can make it so, such as
 * a mark that she took off. So whoever follows her gets all that they did not have by then.
 */
export function openedSince(
  { state, now }: Context,
  access: Access,
  patient: Patient,
  since: number,
): (asset: Asset) => boolean {
  const isRecent = (time = -Infinity) => since <= time && time <= now;
  const hasChanged = ({ createdAt, deletedAt, period, except }: StoredRule) =>
    [createdAt, deletedAt, period.from, period.to, ...except.map((one) => one.period.to)].some(
      isRecent,
    );
  const mayHaveOpened =
    patient.former !== undefined ||
    heldOf(state, patient.id).has(termsKey(access)) ||
    state.list(ruleHistory, patient.id).some(hasChanged);
  if (!mayHaveOpened) return () => false;

  // What came with a later export does not count: that one may have broken off.
  const wasBefore = (id: string) =>
    (state.get(accesses, access.requester.processor, id)?.createdAt ?? Infinity) <= since;
  const had = fetchedBefore(state, access, patient.id, wasBefore);
  return (asset) => !had(asset);
}
