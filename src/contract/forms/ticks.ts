// The rules that a signed form stands for. They follow from its version and her ticks alone.
import type { Calendar } from '../../consent/calendar.js';
import { TREES } from '../../consent/hierarchy.js';
import { FOREVER } from '../../consent/period.js';
import { textOf } from '../../consent/scope.js';
import type { Context } from '../core/context.js';
import type { FormRule as DocumentRule } from '../documents/forms.js';
import { blankForm, editionsOf } from './blank-forms.js';
import type { FormRule } from './inputs.js';
import { editionSigned, partsAgreed, refusalsCount, refusesPart } from './signed-forms.js';
import type { SignedForm } from './tables.js';

const scopeOf = ({ role, institution, purpose, dataType, except }: FormRule) => ({
  ...{ role, institution, purpose, dataType },
  except,
});

const isAlike = (a: FormRule, b: FormRule) =>
  TREES.every((tree) => a[tree] === b[tree]) &&
  JSON.stringify(a.except) === JSON.stringify(b.except);

const startOfDay = (calendar: Calendar, time: number) =>
  calendar.span('', calendar.dayOf(time)).from;

/** @param others her other signed forms of the same form */
export function grantsOf(context: Context, signed: SignedForm, others: readonly SignedForm[]) {
  const { state, calendar, now } = context;
  const edition = editionSigned(state, signed);
  const day = startOfDay(calendar, signed.date);
  const after = (years?: number) => (years ? calendar.yearsAfter(day, years) : FOREVER);
  const agreed = partsAgreed(signed, edition).flatMap(({ id, rules }) =>
    rules.map((rule) => ({ part: id, rule })),
  );
  /** A later "no" that was entered first could not know how far this would reach. */
  const isOutrun = (part: string, { data }: FormRule) =>
    others.some(
      (later) =>
        refusalsCount(later) &&
        later.refusesFrom >= signed.date &&
        (data === 'earlier' || later.version < signed.version) &&
        refusesPart(later, editionSigned(state, later), part),
    );

  return agreed.flatMap(({ part, rule }): DocumentRule[] => {
    const named = rule.to === undefined ? FOREVER : calendar.span('', rule.to).to;
    const to = Math.min(after(rule.years), named, signed.until ?? FOREVER);
    if (to <= now || isOutrun(part, rule)) return [];
    // One period for both, or a record that lies across the day of signing would be in neither.
    const onward = agreed.find((one) => one.rule.data === 'new' && isAlike(one.rule, rule));
    const data = {
      all: {},
      new: { dataFrom: textOf(day), dataTo: textOf(after(rule.dataYears)) },
      earlier: { dataTo: textOf(onward ? after(onward.rule.dataYears) : day) },
    }[rule.data];
    return [{ effect: 'grant', ...scopeOf(rule), to: textOf(to), ...data, part }];
  });
}

/** She refuses a part as any version has had it, since she may have agreed to any. */
export function refusalsOf(context: Context, signed: SignedForm, others: readonly SignedForm[]) {
  const { state, calendar } = context;
  const edition = editionSigned(state, signed);
  const refused = editionsOf(state, blankForm(state, signed.institution, signed.form))
    .flatMap(({ parts }) => parts)
    .filter(({ id }) => refusesPart(signed, edition, id));
  const all = refused.flatMap(({ id, rules }) =>
    rules.map((rule): DocumentRule => {
      const revoke = { effect: 'revoke', ...scopeOf(rule) } as const;
      if (rule.data !== 'earlier') return revoke;
      const agreedAt = others
        .filter(
          ({ kind, parts, date }) =>
            kind === 'consent' && parts.includes(id) && date <= signed.refusesFrom,
        )
        .map(({ date }) => date);
      const dataTo = textOf(
        startOfDay(calendar, Math.max(...(agreedAt.length > 0 ? agreedAt : [signed.date]))),
      );
      return { ...revoke, dataTo, beforeCollection: agreedAt.length === 0 || undefined };
    }),
  );
  return [...new Map(all.map((rule) => [JSON.stringify(rule), rule])).values()];
}
