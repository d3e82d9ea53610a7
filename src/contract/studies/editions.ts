// What a sponsor writes about a study, and how one version compares with the last.
import { PURPOSE_OF_USE } from '../../consent/default-trees.js';
import { DUO_PERMISSIONS } from '../../consent/duo.js';
import { checkEdition } from '../../consent/edition.js';
import type { Hierarchy } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import type { Context } from '../core/context.js';
import { institutionParty, sortable } from '../core/table.js';
import { processorById } from '../staff/roles.js';
import type { EditionInput, StudyDraft } from './inputs.js';
import { editions, studies, studyList, studyParty, type Edition, type Terms } from './tables.js';

export function readEdition(context: Context, input: EditionInput, version: number): Edition {
  const { text, language, parts, translations } = input;
  const { calendar, now, hierarchies } = context;
  const duo = [...new Set(input.duo)].sort();
  if (duo.filter((term) => term in DUO_PERMISSIONS).length !== 1) {
    throw invalid('duo', `needs exactly one of ${Object.keys(DUO_PERMISSIONS).join(', ')}`);
  }
  checkEdition(input);
  checkParts(hierarchies.dataType, parts);
  const { to } = calendar.upcoming(now, undefined, input.to);
  return { version, text, language, parts, translations, duo, to, publishedAt: now };
}

/** A part inside another could not be declined. */
function checkParts(tree: Hierarchy, parts: EditionInput['parts']): void {
  const seen: string[] = [];
  for (const [index, { dataTypes }] of parts.entries()) {
    const at = `parts[${index}]`;
    for (const type of dataTypes.map((one) => tree.node(one, `${at}.dataTypes`).id)) {
      const other = seen.find((one) => tree.contains(one, type) || tree.contains(type, one));
      if (other) throw invalid(`${at}.dataTypes`, `"${type}" overlaps "${other}"`);
      seen.push(type);
    }
  }
}

/** More data, for longer, or with less choice. */
export function asksMore(tree: Hierarchy, before: Terms, after: Terms): boolean {
  const isNew = (type: string, optional: boolean) =>
    !before.parts.some(
      (old) => (optional || !old.optional) && old.dataTypes.some((had) => tree.contains(had, type)),
    );
  return (
    after.to > before.to ||
    after.parts.some(({ dataTypes, optional }) => dataTypes.some((type) => isNew(type, optional)))
  );
}

/** Refuses a study that could not be opened as things stand. */
export function checkDraft(context: Context, draft: StudyDraft): Edition {
  const { purpose } = context.hierarchies;
  if (purpose.find(draft.id)) throw invalid('id', 'is a purpose already', 'conflict');
  const research =
    purpose.findByCode({ system: PURPOSE_OF_USE, code: 'HRESCH' }) ?? purpose.find('research');
  const parent = purpose.node(draft.parent, 'parent').id;
  if (!research || !purpose.lineage(parent).includes(research.id)) {
    throw invalid('parent', 'must be research, or a group under it');
  }
  for (const id of draft.team) processorById(context.state, id, 'team');
  return readEdition(context, draft, 1);
}

export function openStudy(context: Context, draft: StudyDraft): void {
  const { state } = context;
  const { id, title, sponsor } = draft;
  const edition = checkDraft(context, draft);
  const team = [...new Set(draft.team)];
  const study = { id, title, sponsor, team, askedMoreIn: 1, countsFrom: 1, ...termsOf(edition) };
  state.put(studies, studyParty(id), '', study);
  state.put(editions, studyParty(id), sortable(1), edition);
  state.put(studyList, '', id, id);
  const note = { study: id, actor: undefined };
  context.tell(institutionParty(sponsor), { ...note, action: 'openStudy' });
  for (const processor of team) context.tell(processor, { ...note, action: 'addToTeam' });
}

export const termsOf = ({ version, parts, duo, to }: Terms): Terms => ({ version, parts, duo, to });
