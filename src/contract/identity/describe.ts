import { isDeceased } from '../ages.js';
import { settleDelegations } from '../end-delegation.js';
import { review } from '../holdings.js';
import { outboxes, storeOutbox } from '../outbox.js';
import { patients, type Patient } from '../tables.js';
import type { Context } from '../transaction.js';

/** Stores what is now known of her, with all that follows from her birth date and her death. */
export function describe(context: Context, before: Patient, after: Patient): void {
  const { state } = context;
  state.put(patients, after.id, '', after);
  if (isDeceased(after) && !isDeceased(before)) {
    settleDelegations(context, after);
    // Her address stays, since the source may be mistaken. What was still waiting is not sent.
    const box = state.get(outboxes, after.id);
    if (box) storeOutbox(context, after.id, { ...box, after: box.last });
  }
  if (after.details?.birthDate !== before.details?.birthDate) review(context, after);
}
