// A form that comes again for another patient.
import type { Context } from '../core/context.js';
import { review } from '../obligations/holdings.js';
import { currentId } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import {
  findForm,
  formBearers,
  formKey,
  forms,
  refuses,
  rulesOfForm,
  type Form,
  type FormVersion,
} from './forms.js';
import { takeBack } from './take-back.js';

/** With more, the key is the name of a kind of form, and not the number of one. */
const MOST_BEARERS = 8;

export interface Rival {
  readonly patient: string;
  readonly form: Form;
  /** Whether it is the very same form, and not just one with the same number. */
  readonly isCertain: boolean;
}

export function noteBearer({ state }: Context, patient: string, institution: string, key: string) {
  const group = formKey(institution, key);
  if (!state.get(formBearers, group, patient)) {
    state.put(formBearers, group, patient, patient, patient);
  }
}

/** The one other patient for whom this form counts. */
export function otherBearer(
  { state, me }: Context,
  patient: string,
  { key, date, updatedAt, identity }: FormVersion,
): Rival | undefined {
  if (!identity) return undefined;
  const bearers = state.list(formBearers, formKey(me, key), MOST_BEARERS);
  const ids = new Set(bearers.map((id) => currentId(state, id)));
  ids.delete(patient);
  const [other, third] = [...ids].flatMap((id) => {
    const form = findForm(state, id, me, key);
    return form && !form.mistaken ? { patient: id, form } : [];
  });
  if (!other || third || bearers.length === MOST_BEARERS) return undefined;

  const { form } = other;
  const { resource, unique } = identity;
  const signed = form.date ?? rulesOfForm(state, other.patient, form)[0]?.document?.date;
  const isSameDay = signed === date;
  const isRevised = updatedAt > date && updatedAt !== form.updatedAt;
  const isSameResource = (form.resource ?? resource) === (resource ?? form.resource);
  const isCertain =
    isSameResource &&
    (unique ? isSameDay || isRevised : resource !== undefined && isSameDay && isRevised);
  return isCertain || unique || isSameDay ? { ...other, isCertain } : undefined;
}

/** In doubt her grants end, and her refusals stay. */
export function yieldForm(context: Context, { patient, form, isCertain }: Rival, at: number): void {
  const { state, me } = context;
  const rules = rulesOfForm(state, patient, form).filter((rule) => isCertain || !refuses(rule));
  const ended = takeBack(context, patient, rules).map(({ id }) => id);
  if (isCertain) {
    const seen = [...(form.seen ?? []), form.digest];
    const struck = { digest: '', updatedAt: at, active: false, mistaken: true, seen } as const;
    state.put(forms, patient, form.key, { ...form, ...struck, enteredBy: me });
  }
  const her = state.get(patients, patient);
  if (!her || ended.length === 0) return;
  context.tell(patient, { action: 'strikeOutConsent', institution: me, ended });
  review(context, her);
}
