import { z } from 'zod';
import { DUO_TERMS, type DuoTerm } from '../../consent/duo.js';
import { editionOf, part, title, translation } from '../../consent/edition.js';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';

const studyPart = part.extend({ dataTypes: z.array(nodeId).min(1).max(16) });

export const editionInput = editionOf(studyPart, translation).extend({
  duo: z
    .array(z.enum(Object.keys(DUO_TERMS) as DuoTerm[]))
    .max(32)
    .describe('GA4GH DUO: one permission, and any modifiers'),
  to: dateText.describe("When participants' consent ends"),
});
export type EditionInput = z.output<typeof editionInput>;

export const team = z.array(opaqueId).max(200);

export const studyInput = editionInput.extend({
  id: nodeId.describe('It becomes a leaf of the purpose tree'),
  parent: nodeId.describe('A group of purposes under research'),
  title,
  team,
});
export type StudyDraft = z.output<typeof studyInput> & { readonly sponsor: string };
