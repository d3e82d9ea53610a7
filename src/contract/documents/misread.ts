// The forms that release 0.1.0 read. What their rules allow is corrected in `standing.ts`. What it
// left out or made up shows only in the documents, which must be imported again.
import type { Context } from '../core/context.js';
import { institutionParty, Table, type Rows } from '../core/table.js';
import { patients, type Patient } from '../patients/tables.js';
import { rulesOf } from '../rules/rules.js';
import type { StoredRule } from '../rules/tables.js';
import { digestOf, forms, refuses, rulesOfForm, type Form, type FormVersion } from './forms.js';
import { noteBearer } from './wrong-patient.js';

/** By her institution. */
export const patientsWithOutdatedForms = Table.lookup<string>('outdatedForms', 'keyed');

const isOld = ({ enteredBy }: Form) => enteredBy === undefined;
const isPaper = ({ key }: Form) => key.startsWith('paper ');

/** All that a row of a table grants or refuses was stored, unless it said `withdrawn`. */
export const outdatedFormsOf = (rows: Rows, patient: string) =>
  rows.list(forms, patient).filter((form) => isOld(form) && !(isPaper(form) && form.active));

/** Whether this is the very document again, so that even its refusals are read anew. */
export const isMisread = (known: Form, { updatedAt, active }: FormVersion) =>
  isOld(known) && !isPaper(known) && known.updatedAt === updatedAt && active;

/** Makes her forms known to the look-ups that release 0.1.0 did not have. */
export function adoptOldForms(context: Context, { id, home }: Patient): void {
  const { state } = context;
  for (const form of state.list(forms, id).filter(isOld)) {
    const [first] = rulesOfForm(state, id, form);
    noteBearer(context, id, first?.document?.enteredBy ?? home, form.key);
  }
  settleOutdated(context, id);
}

export function settleOutdated({ state }: Context, patient: string): void {
  const group = institutionParty(state.get(patients, patient)?.home ?? '');
  const isListed = state.get(patientsWithOutdatedForms, group, patient) !== undefined;
  if (isListed === outdatedFormsOf(state, patient).length > 0) return;
  if (isListed) state.remove(patientsWithOutdatedForms, group, patient, patient);
  else state.put(patientsWithOutdatedForms, group, patient, patient, patient);
}

/**
 * Release 0.1.0 forgot which refusals came from a form's earlier versions. They are known by their
 * date, unless another form may have that date too.
 */
export function misreadRules(
  { state, me }: Context,
  patient: string,
  known: Form | undefined,
  { date }: FormVersion,
): { rules: StoredRule[]; isUncertain: boolean } {
  if (!known) return { rules: [], isUncertain: false };
  const all = state.list(forms, patient);
  const claimed = new Set(all.flatMap(({ rules }) => rules));
  const isOfThatDate = ({ document }: StoredRule) =>
    document?.date === date && document.enteredBy === me;
  const orphans = rulesOf(state, patient).filter(
    (rule) => refuses(rule) && isOfThatDate(rule) && !rule.document?.form && !claimed.has(rule.id),
  );
  const ofEnded = digestOf({ date, active: false, rules: [] });
  const mayHaveDate = (form: Form) =>
    form.date === date ||
    form.digest === ofEnded ||
    rulesOfForm(state, patient, form).some(isOfThatDate);
  const isUncertain =
    orphans.length > 0 && all.some((form) => form.key !== known.key && mayHaveDate(form));
  return { rules: isUncertain ? [] : orphans, isUncertain };
}
