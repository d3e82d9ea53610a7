// What the node says under each part of a form. It is written from the part's rules when a version is
// published and signed with it, so neither its author nor a browser can make it say anything else.
import { languagesOf } from '../../consent/edition.js';
import type { Rows } from '../../contract/core/table.js';
import { checkBlank } from '../../contract/forms/blank-forms.js';
import {
  FORM_KINDS,
  type FormInput,
  type FormKind,
  type FormPart,
  type FormRule,
  type FormWording,
} from '../../contract/forms/inputs.js';
import { calendarOf, consortiumOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { describeScope, narrowing, SEPARATOR } from '../../wording/scopes.js';
import { Words } from '../../wording/words.js';

export const wordsFor = (rows: Rows, language: string) =>
  new Words(language, hierarchiesOf(rows), consortiumOf(rows).timeZone);

export function wordingOf(rows: Rows, form: FormInput, now: number): FormWording {
  const calendar = calendarOf(rows);
  checkBlank({ hierarchies: hierarchiesOf(rows), calendar, now }, form);
  const inLanguage = (words: Words) => {
    const lastDay = (to: string) => words.day(calendar.span('to', to).to - 1);
    const meaningOf = (kind: FormKind, { rules, optional }: FormPart) => [
      ...rules.flatMap((rule) => [
        ...reachOf(words, rule),
        ...(kind === 'consent' ? timesOf(words, rule, lastDay) : []),
      ]),
      ...(rules.length === 0 ? [words.say('noRules')] : []),
      ...(optional || form.parts.length === 1
        ? []
        : [words.say(kind === 'consent' ? 'needed.consent' : 'needed.refusal')]),
    ];
    const of = (kind: FormKind) => ({
      heading: words.say(kind),
      instruction: words.say(`how.${kind}`),
      meanings: form.parts.map((part) => meaningOf(kind, part)),
    });
    return Object.fromEntries(FORM_KINDS.map((kind) => [kind, of(kind)])) as FormWording[string];
  };
  return Object.fromEntries(languagesOf(form).map((one) => [one, inLanguage(wordsFor(rows, one))]));
}

function reachOf(words: Words, { except = [], data, ...scope }: FormRule): string[] {
  return [
    ...describeScope(words, scope, except),
    ...except.map((hole) =>
      words.say('except', narrowing(words, hole).join(SEPARATOR) || words.label('dataType')),
    ),
    ...(data === 'earlier' ? [words.say('data.earlier')] : []),
  ];
}

function timesOf(
  words: Words,
  { data, dataYears, years, to }: FormRule,
  lastDay: (to: string) => string,
) {
  const sentences = [
    data === 'new' && (dataYears ? words.say('data.years', dataYears) : words.say('data.new')),
    years !== undefined && words.say('years', years),
    to !== undefined && words.say('until', lastDay(to)),
  ];
  return [sentences.filter(Boolean).join(' ')];
}
