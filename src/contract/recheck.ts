import { ROOT } from '../consent/hierarchy.js';
import { lapseOf, Verdict, type Page } from './access.js';
import { Draft } from './draft.js';
import type { Rows } from './table.js';
import { assets, patients } from './tables.js';
import { Context } from './transaction.js';

/**
 * Whether a page that was released a while ago would be released now. It records nothing, so it
 * can only ever stop content: the release itself must have been committed.
 */
export function stillAllowed(rows: Rows, now: number, page: Page): boolean {
  const { access } = page;
  const run = { state: new Draft(rows), now, member: ROOT, newId: () => '' };
  const context = new Context(run, { kind: 'processor', id: access.requester.processor }, '');
  if (lapseOf(context, access)) return false;

  let verdict: Verdict | undefined;
  return page.assets.every(({ patient, asset }) => {
    if (verdict?.patient.id !== patient.id) {
      if (!rows.get(patients, patient.id)) return false;
      verdict = new Verdict(context, access, patient);
    }
    // It may have been found to be sensitive in the meantime.
    const current = rows.get(assets, patient.id, asset.id);
    return current !== undefined && verdict.allows(asset) && verdict.allows(current);
  });
}
