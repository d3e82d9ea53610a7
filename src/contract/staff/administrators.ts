// What follows when a named administrator gets another duty, or leaves.
import { invalid } from '../../errors.js';
import type { Context } from '../core/context.js';
import { institutionParty } from '../core/table.js';
import { lastInvitations, staffShutOuts } from '../credentials/tables.js';
import { outboxes, storeOutbox } from '../notices/outbox.js';
import { duties, dutyOf, type Duty } from './duties.js';

export function assignDuty(context: Context, staff: string, duty: Duty): void {
  const { state, me } = context;
  const party = institutionParty(me);
  const isKnown = state.get(lastInvitations, party, staff) !== undefined;
  const wasFull = isKnown && dutyOf(state, { id: me, staff }) === 'full';
  // That would go on telling them all, or let them in again under another name.
  if (wasFull && duty !== 'full') endWhatTheyBegan(context, staff);
  state.put(duties, party, staff, duty);
}

export function checkInvited({ state, me }: Context, staff: string): void {
  if (state.get(lastInvitations, institutionParty(me), staff) !== undefined) return;
  throw invalid('staff', 'you have invited nobody by this name', 'not-found');
}

/** The invitations that they have issued, and the webhook if they set it. Says whether it was. */
export function endWhatTheyBegan(context: Context, staff: string): boolean {
  const { state, me } = context;
  const party = institutionParty(me);
  state.put(staffShutOuts, party, staff, (state.get(staffShutOuts, party, staff) ?? 0) + 1);
  const { setBy = staff } = state.get(outboxes, party) ?? {};
  return setBy === staff && stopWebhook(context, party);
}

/** Whether there was one. */
export function stopWebhook(context: Context, party: string): boolean {
  const wasSet = context.state.get(outboxes, party) !== undefined;
  storeOutbox(context, party, undefined);
  return wasSet;
}
