// Signed forms when two records become one, and two again. Their rules go the way of all documents.
import type { Context } from '../core/context.js';
import type { Patient } from '../patients/tables.js';
import { store } from './effect.js';
import { countAs, recount } from './figures.js';
import { grantsCount } from './signed-forms.js';
import { signedForms } from './tables.js';

export function joinSignedForms(context: Context, from: string, into: Patient): void {
  const { state } = context;
  for (const signed of state.list(signedForms, from))
    state.put(signedForms, into.id, signed.id, signed);
  countAs(state, from);
  recount(context, into);
}

/** @param isSince whether one was taken after the merge, and so may be of either person */
export function partSignedForms(
  context: Context,
  from: Patient,
  into: Patient,
  isSince: (id: string, time: number) => boolean,
): number {
  const { state, now } = context;
  let doubtful = 0;
  for (const signed of state.list(signedForms, into.id)) {
    const { id, history, unchecked, ...rest } = signed;
    const owner = state.get(signedForms, from.id, id) ? from : into;
    if (owner === into && isSince(id, history[0]?.at ?? now)) {
      const isVoid = signed.state === 'invalid' && !unchecked;
      const parted = [...history, { act: 'parted', at: now } as const];
      store(state, into.id, {
        ...rest,
        id,
        state: isVoid ? 'invalid' : 'in-doubt',
        history: parted,
      });
      if (!isVoid) doubtful += 1;
      continue;
    }
    // What a step of meanwhile has granted ends with the merge, so the form is to be passed again.
    const mayGrant = grantsCount(signed) && signed.kind === 'consent';
    const hasLostGrants = mayGrant && history.slice(1).some(({ at }) => isSince('', at));
    if (owner === from) state.remove(signedForms, into.id, id);
    store(state, owner.id, hasLostGrants ? { ...signed, unchecked: true } : signed);
  }
  for (const patient of [from, into]) recount(context, patient);
  return doubtful;
}
