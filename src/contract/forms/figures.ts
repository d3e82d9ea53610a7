// The counters behind an institution's charts. Each patient's share is kept with her, so that it can
// be taken out again.
import { groupBy } from '../../input/group-by.js';
import type { Context } from '../core/context.js';
import type { Draft } from '../core/draft.js';
import { compound, institutionParty, type Rows } from '../core/table.js';
import type { Patient } from '../patients/tables.js';
import { blankForm } from './blank-forms.js';
import { editionSigned, partsAgreed, signedFormsOf } from './signed-forms.js';
import { Statuses } from './status.js';
import { countedForms, formCounts, type Counter } from './tables.js';

export const countOf = (rows: Rows, [institution, ...rest]: Counter) =>
  rows.get(formCounts, institutionParty(institution), compound(...rest)) ?? 0;

/** After any change to her forms. */
export function recount({ state, calendar, now }: Context, patient: Patient): void {
  const valid = signedFormsOf(state, patient.id).filter((one) => one.state === 'valid');
  const made = valid.map((signed): Counter => {
    const hasAgreed = partsAgreed(signed, editionSigned(state, signed)).length > 0;
    const figure = signed.kind === 'withdrawal' ? 'withdrawn' : hasAgreed ? 'signed' : 'declined';
    return [signed.institution, signed.form, figure, calendar.monthOf(signed.date)];
  });
  const statuses = new Statuses(state, patient, now);
  const byForm = groupBy(valid, ({ institution, form }) => compound(institution, form));
  const ending = [...byForm.values()].flatMap(([{ institution, form }]): Counter[] => {
    const { until } = statuses.of(blankForm(state, institution, form));
    return until === undefined
      ? []
      : [[institution, form, 'expiring', calendar.monthOf(until - 1)]];
  });
  countAs(state, patient.id, [...made, ...ending]);
}

/** With no counters, before she is erased or merged into another record. */
export function countAs(state: Draft, patient: string, counters: readonly Counter[] = []): void {
  const before = state.get(countedForms, patient) ?? [];
  if (JSON.stringify(before) === JSON.stringify(counters)) return;
  const add = (counter: Counter, change: number) => {
    const [institution, ...rest] = counter;
    const count = countOf(state, counter) + change;
    state.put(formCounts, institutionParty(institution), compound(...rest), count);
  };
  for (const counter of before) add(counter, -1);
  for (const counter of counters) add(counter, 1);
  state.put(countedForms, patient, '', counters);
}
