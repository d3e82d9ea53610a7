// What a sponsor writes about a study, and how one version compares with the last.
import { z } from 'zod';
import { PURPOSE_OF_USE } from '../consent/default-trees.js';
import { DUO_PERMISSIONS, DUO_TERMS, type DuoTerm } from '../consent/duo.js';
import { nodeId, type Hierarchy } from '../consent/hierarchy.js';
import { dateText, opaqueId, wording } from '../consent/rule.js';
import { invalid } from '../errors.js';
import { processorById } from './people.js';
import { editions, studies, studyList, studyParty } from './studies.js';
import type { Edition, Terms } from './studies.js';
import { institutionParty, sortable } from './table.js';
import type { Context } from './transaction.js';

const title = z.string().trim().min(1).max(200);

const part = z.strictObject({
  id: nodeId,
  title,
  dataTypes: z.array(nodeId).min(1).max(16),
  optional: z.boolean().default(false),
});

export const editionInput = z.strictObject({
  text: wording.shape.text.describe('The information that a patient reads before she joins'),
  language: wording.shape.language.default('en'),
  parts: z.array(part).min(1).max(16),
  duo: z
    .array(z.enum(Object.keys(DUO_TERMS) as DuoTerm[]))
    .max(32)
    .describe('GA4GH DUO: one permission, and any modifiers'),
  to: dateText.describe("When participants' consent ends"),
});
type EditionInput = z.output<typeof editionInput>;

export const team = z.array(opaqueId).max(200);

export const studyInput = editionInput.extend({
  id: nodeId.describe('It becomes a leaf of the purpose tree'),
  parent: nodeId.describe('A group of purposes under research'),
  title,
  team,
});
export type StudyDraft = z.output<typeof studyInput> & { readonly sponsor: string };

export function readEdition(context: Context, input: EditionInput, version: number): Edition {
  const { text, language, parts } = input;
  const { calendar, now, hierarchies } = context;
  const duo = [...new Set(input.duo)].sort();
  if (duo.filter((term) => term in DUO_PERMISSIONS).length !== 1) {
    throw invalid('duo', `needs exactly one of ${Object.keys(DUO_PERMISSIONS).join(', ')}`);
  }
  checkParts(hierarchies.dataType, parts);
  const { to } = calendar.upcoming(now, undefined, input.to);
  return { version, text, language, parts, duo, to, publishedAt: now };
}

/** A part inside another could not be declined. */
function checkParts(tree: Hierarchy, parts: EditionInput['parts']): void {
  const seen: string[] = [];
  for (const [index, { id, dataTypes }] of parts.entries()) {
    const at = `parts[${index}]`;
    if (parts.findIndex((other) => other.id === id) < index) {
      throw invalid(`${at}.id`, 'is listed twice');
    }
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
