import type { Context } from '../core/context.js';
import { settleDelegations } from '../delegations/ending.js';
import { outboxes, storeOutbox } from '../notices/outbox.js';
import { review } from '../obligations/holdings.js';
import { isDeceased } from './ages.js';
import { patients, type Patient } from './tables.js';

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
