// What a patient decided elsewhere, entered by an institution.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { review } from '../obligations/holdings.js';
import { findPatient, ownPatient } from '../patients/patients.js';
import type { Patient } from '../patients/tables.js';
import { standingRules } from '../rules/standing.js';
import { enterForm, type Result } from './enter.js';
import { formVersion, refuses, type FormVersion } from './forms.js';
import { collisions, type Entered } from './outcome.js';
import { standInFor } from './waiting.js';

const NO_RULES = { granted: 0, refused: 0, ended: 0 };

/** Only her own institution can enter a grant. A refusal counts whoever brings it. */
export const importConsent = transaction({
  callers: ['institution'],
  input: formVersion,
  run(context, version): Entered {
    const { state, me, now } = context;
    if (version.date > now) throw invalid('date', 'is in the future');
    const found = findPatient(state, version.patient);
    const onlyRefuses = !version.active || version.rules.every(refuses);
    if (found?.home !== me && onlyRefuses) return enterForStranger(context, found, version);

    const { patient, subject } = ownPatient(context, version.patient);
    // She had all of that erased, with whatever she had said against it since.
    const isVoid = version.date <= (patient.erasedAt ?? -Infinity);
    const rules = isVoid ? version.rules.filter(refuses) : version.rules;
    if (isVoid && version.active && rules.length === 0) {
      return { outcome: 'beforeErasure', ...NO_RULES, warnings: [] };
    }
    const result = enterForm(context, patient.id, { ...version, rules });
    const { outcome, added, ended } = result;
    if (!tellOf(context, patient, result))
      return { outcome, ...NO_RULES, warnings: result.warnings };

    context.record({ subject });
    const met = collisions(context.hierarchies, me, standingRules(state, patient, now), result);
    const refused = added.filter(refuses).length;
    const counts = { granted: added.length - refused, refused, ended: ended.length };
    return { outcome, ...counts, warnings: [...result.warnings, ...met] };
  },
});

/** The answer is the same for another member's patient as for a number that nobody has. */
function enterForStranger(context: Context, patient: Patient | undefined, version: FormVersion) {
  const party = patient?.id ?? standInFor(context, version.patient);
  const result = enterForm(context, party, version);
  if (patient) tellOf(context, patient, result);
  if (result.outcome !== 'unchanged') context.record();
  const warnings = result.warnings.filter((warning) => warning !== 'keyBound');
  const outcome = result.outcome === 'struckOut' ? result.outcome : 'waiting';
  return { outcome, ...NO_RULES, warnings } as const;
}

/** False if there is nothing to tell. */
function tellOf(context: Context, patient: Patient, { outcome, added, ended }: Result): boolean {
  const isIdle = ['unchanged', 'outdated'].includes(outcome);
  if (isIdle && added.length + ended.length === 0) return false;
  context.tell(patient.id, {
    ...(outcome === 'struckOut' && { action: 'strikeOutConsent' }),
    institution: context.me,
    count: added.length,
    rules: added.map(({ id }) => id),
    ended: ended.map(({ id }) => id),
  });
  review(context, patient);
  return true;
}

/** A file that was only tried has still shown its institution who in it is enrolled. */
export const checkFile = transaction({
  callers: ['institution'],
  input: z.strictObject({ count: z.number().int(), found: z.array(opaqueId).default([]) }),
  run(context, { count, found }) {
    for (const id of found) context.found.add(id);
    context.record({ count });
    return null;
  },
});
