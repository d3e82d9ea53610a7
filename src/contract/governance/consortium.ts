import { LRUCache } from 'lru-cache';
import { Calendar } from '../../consent/calendar.js';
import { Hierarchy, perTree, type Hierarchies } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import type { Account } from '../core/caller.js';
import type { Rows } from '../core/table.js';
import { patients } from '../patients/tables.js';
import { processors } from '../staff/tables.js';
import { consortia, treeGrowth, type Consortium } from './tables.js';

export function consortiumOf(rows: Rows): Consortium {
  const consortium = rows.get(consortia, '');
  if (!consortium) throw new PlacetError('unavailable', 'The consortium has not been founded yet');
  return consortium;
}

export const calendarOf = (rows: Rows) => new Calendar(consortiumOf(rows).timeZone);

/** A revision is a hash of the tree's whole content, so remembering by it changes no result. */
const built = new LRUCache<string, Hierarchy>({ max: 16 });
const byRevisions = new WeakMap<Consortium['revisions'], Hierarchies>();

export function hierarchiesOf(rows: Rows): Hierarchies {
  const { revisions } = consortiumOf(rows);
  const hierarchies = byRevisions.get(revisions) ?? build(rows, revisions);
  byRevisions.set(revisions, hierarchies);
  return hierarchies;
}

function build(rows: Rows, revisions: Consortium['revisions']): Hierarchies {
  return perTree((tree) => {
    const known = built.get(revisions[tree]);
    if (known) return known;
    const hierarchy = new Hierarchy(tree, rows.list(treeGrowth, tree).flat());
    built.set(revisions[tree], hierarchy);
    return hierarchy;
  });
}

/** The institution that speaks for an account, or undefined if the account is gone. */
export function homeOf(rows: Rows, { kind, id }: Account): string | undefined {
  if (kind === 'patient') return rows.get(patients, id)?.home;
  if (kind === 'processor') return rows.get(processors, id)?.home;
  return consortiumOf(rows).members.find((member) => member === id);
}
