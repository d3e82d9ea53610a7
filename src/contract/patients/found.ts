// Whatever shows another member that she is enrolled is in her trail.
import { isAccount } from '../core/caller.js';
import type { Context } from '../core/context.js';
import { Table } from '../core/table.js';
import { homeOf } from '../governance/consortium.js';
import { patients } from './tables.js';

/** The members that have found her, and that she has heard of. */
const finders = Table.ofParty<string>('finder', 'keyed');

/**
 * She is told of every attempt that was refused. Of the rest she is told once for each member, since
 * an import finds her every night.
 *
 * @param reason why the command was refused, if it was
 */
export function tellFound(context: Context, reason?: string): void {
  const { state, caller, found } = context;
  const member = found.size > 0 && isAccount(caller) ? homeOf(state, caller) : undefined;
  if (member === undefined) return;
  for (const id of found) {
    if ((state.get(patients, id)?.home ?? member) === member) continue;
    if (reason === undefined && state.get(finders, id, member)) continue;
    state.put(finders, id, member, member);
    context.tell(id, { action: 'findPatient', institution: member });
  }
}
