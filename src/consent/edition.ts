// One version of what a patient reads and chooses from. Studies and consent forms are both made of
// these, and differ in what a part stands for.
import { z } from 'zod';
import { invalid } from '../errors.js';
import { nodeId } from './hierarchy.js';
import { wording } from './rule.js';

export const title = z.string().trim().min(1).max(200);
export const text = z.string().min(1).max(64_000);
export const language = wording.shape.language;

export const part = z.strictObject({ id: nodeId, title, optional: z.boolean().default(false) });
export type Part = z.output<typeof part>;

export const partIds = z.array(nodeId).max(16);

export const translation = z.strictObject({
  language,
  title: title.optional(),
  text,
  parts: z.record(nodeId, title).describe('The title of each part, by its id'),
});
export type Translation = z.output<typeof translation>;

export const editionOf = <P extends z.ZodType, T extends z.ZodType>(part: P, translation: T) =>
  z.strictObject({
    text: text.describe('The information that a patient reads before she chooses'),
    language: language.default('en'),
    parts: z.array(part).min(1).max(16),
    translations: z.array(translation).max(32).optional(),
  });

export interface Edition<P extends Part = Part, T extends Translation = Translation> {
  readonly text: string;
  readonly language: string;
  readonly parts: readonly P[];
  readonly translations?: readonly T[];
}

export const languagesOf = ({ language, translations = [] }: Edition) => [
  language,
  ...translations.map((one) => one.language),
];

/** She must not be asked to tick what she cannot read. */
export function checkEdition(edition: Edition): void {
  const { parts, translations = [] } = edition;
  const twice = (all: readonly string[]) => all.findIndex((one, at) => all.indexOf(one) < at);
  const ids = parts.map(({ id }) => id);
  if (twice(ids) >= 0) throw invalid(`parts[${twice(ids)}].id`, 'is listed twice');
  const again = twice(languagesOf(edition));
  if (again >= 0) throw invalid(`translations[${again - 1}].language`, 'is listed twice');
  for (const [at, { parts: titles }] of translations.entries()) {
    const field = `translations[${at}].parts`;
    partsNamed(parts, Object.keys(titles), field);
    const lacking = ids.find((id) => !Object.hasOwn(titles, id));
    if (lacking !== undefined) throw invalid(field, `has no title for "${lacking}"`);
  }
}

/** In the order of the edition. */
export function partsNamed<P extends Part>(
  parts: readonly P[],
  ids: readonly string[],
  field = 'parts',
) {
  const unknown = ids.find((id) => !parts.some((one) => one.id === id));
  if (unknown !== undefined) throw invalid(field, `this version has no part "${unknown}"`);
  return parts.filter(({ id }) => ids.includes(id));
}
