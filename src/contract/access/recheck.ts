// The decision, asked without recording anything. So it may stop or sort content, and never release
// it.
import type { Requester } from '../../consent/decision.js';
import { ROOT } from '../../consent/hierarchy.js';
import { ALWAYS } from '../../consent/period.js';
import { Context } from '../core/context.js';
import { Draft } from '../core/draft.js';
import type { Rows } from '../core/table.js';
import { patients } from '../patients/tables.js';
import { assets } from '../records/tables.js';
import { lapseOf, type Page } from './access.js';
import type { Access } from './tables.js';
import { Verdict } from './verdict.js';

function contextOf(rows: Rows, now: number, { processor }: Requester): Context {
  const run = { state: new Draft(rows), now, member: ROOT, newId: () => '' };
  return new Context(run, { kind: 'processor', id: processor }, '');
}

/** Undefined if the access gives nothing any more, or she is gone. */
export function verdictNow(rows: Rows, now: number, access: Access, id: string) {
  const context = contextOf(rows, now, access.requester);
  const patient = rows.get(patients, id);
  return patient && !lapseOf(context, access)
    ? new Verdict(context, access, patient, false)
    : undefined;
}

/** What a request for everything would be, before it is made. */
export function accessFor(requester: Requester): Access {
  return { id: '', requester, dataType: ROOT, period: ALWAYS, kind: 'patient', state: 'done' };
}

/** Whether a page that was released a while ago would be released now. */
export function stillAllowed(rows: Rows, now: number, { access, assets: released }: Page): boolean {
  let verdict: Verdict | undefined;
  return released.every(({ patient, asset }) => {
    if (verdict?.patient.id !== patient.id) verdict = verdictNow(rows, now, access, patient.id);
    // It may have been found to be sensitive in the meantime.
    const current = rows.get(assets, patient.id, asset.id);
    return current !== undefined && !!verdict?.allows(asset) && verdict.allows(current);
  });
}
