// An institution's forms, and the sheet that a patient has before her.
import { checkEdition, languagesOf } from '../../consent/edition.js';
import { readRule } from '../../consent/rule.js';
import { intersect, isWithin } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { compound, institutionParty, type Rows } from '../core/table.js';
import type { FormInput, FormKind, FormRule } from './inputs.js';
import { blankForms, formEditions, type BlankForm, type FormEdition } from './tables.js';

export const editionKey = (form: string, version: number) => compound(form, String(version));

export function blankForm(rows: Rows, institution: string, id: string): BlankForm {
  const form = rows.get(blankForms, institutionParty(institution), id);
  if (!form) throw new PlacetError('not-found', 'The institution has no form with this id');
  return form;
}

export function editionOf(rows: Rows, { institution, id }: BlankForm, version: number) {
  const edition = rows.get(formEditions, institutionParty(institution), editionKey(id, version));
  if (!edition) throw invalid('version', 'the form has no such version', 'not-found');
  return edition;
}

/** Oldest first. */
export const editionsOf = (rows: Rows, form: BlankForm) =>
  Array.from({ length: form.version }, (_, at) => editionOf(rows, form, at + 1));

/** The version that publishing this gives: the latest if it is the same, or else the next. */
export function versionFor(
  rows: Rows,
  institution: string,
  input: FormInput & Pick<FormEdition, 'wording'>,
) {
  const form = rows.get(blankForms, institutionParty(institution), input.id);
  if (!form) return 1;
  const { version, publishedAt, ...last } = editionOf(rows, form, form.version);
  const isSame = form.retiredAt === undefined && JSON.stringify(last) === JSON.stringify(input);
  return isSame ? version : version + 1;
}

/** Every word on one kind of form, in one language. */
export function sheetOf(edition: FormEdition, kind: FormKind, language = edition.language) {
  const languages = languagesOf(edition);
  const words = languages.includes(language) ? edition.wording[language]?.[kind] : undefined;
  if (!words) throw invalid('language', `this version is in: ${languages.join(', ')}`);
  const translated = edition.translations?.find((one) => one.language === language);
  const { text, refusalText = '', withdrawalText = '' } = translated ?? edition;
  return {
    language,
    heading: words.heading,
    title: translated?.title ?? edition.title,
    text: { consent: text, refusal: refusalText, withdrawal: withdrawalText }[kind],
    instruction: words.instruction,
    parts: edition.parts.map(({ id, title, optional }, at) => ({
      id,
      title: translated?.parts[id] ?? title,
      optional,
      meaning: words.meanings[at] ?? [],
    })),
  };
}
export type Sheet = ReturnType<typeof sheetOf>;

type Setting = Pick<Context, 'hierarchies' | 'calendar' | 'now'>;

/** Refuses a form on which a tick, or the lack of one, could not do what it says. */
export function checkBlank(setting: Setting, form: FormInput): void {
  checkEdition(form);
  const trees = setting.hierarchies;
  const all = form.parts.flatMap((part, index) =>
    part.rules.map((rule, at) => {
      const field = `parts[${index}].rules[${at}]`;
      return { part, field, data: rule.data, scope: readFormRule(setting, rule, field) };
    }),
  );
  for (const [at, one] of all.entries()) {
    const rival = all.slice(0, at).find(({ part, data, scope }) => {
      const both = part !== one.part && intersect(trees, scope, one.scope);
      if (!both || !(part.optional || one.part.optional)) return false;
      if (data !== one.data && ![data, one.data].includes('all')) return false;
      return ![...scope.except, ...one.scope.except].some((hole) => isWithin(trees, both, hole));
    });
    if (!rival) continue;
    const cause = `overlaps the part "${rival.part.id}", so she could not refuse one and not the other`;
    throw invalid(one.field, `${cause}; leave the one out of the other with \`except\``);
  }
}

function readFormRule(setting: Setting, rule: FormRule, field: string) {
  const { years, data, dataYears, ...scope } = rule;
  if ((years ?? scope.to) === undefined) throw invalid(field, 'needs `years` or `to`');
  if (dataYears !== undefined && data !== 'new') {
    throw invalid(`${field}.dataYears`, 'is only for data that is `new`');
  }
  try {
    return readRule({ ...scope, effect: 'revoke' }, setting);
  } catch (error) {
    if (!(error instanceof PlacetError)) throw error;
    throw new PlacetError(error.code, `${field}.${error.message}`);
  }
}
