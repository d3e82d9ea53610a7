// What the office does with a form once it is in: checking, correcting and invalidating it.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { reason } from '../core/inputs.js';
import { subjectOf } from '../patients/patients.js';
import { blankForm } from './blank-forms.js';
import { settle } from './effect.js';
import { fillIn, needsCheck } from './filling.js';
import { deskChoice, evidence, isScan } from './inputs.js';
import { takenBy, wasParted } from './signed-forms.js';
import type { Filling, SignedForm, Step } from './tables.js';

/** Far more than any form needs, and few enough for one row. */
const MOST_STEPS = 100;

function after({ account, now }: Context, signed: SignedForm, step: Omit<Step, 'at'>): SignedForm {
  if (signed.history.length >= MOST_STEPS && step.act !== 'invalidated') {
    throw new PlacetError('limit-reached', `It has been changed ${MOST_STEPS} times; take it anew`);
  }
  return { ...signed, history: [...signed.history, { ...step, at: now, staff: account.staff }] };
}

const isChecked = ({ state }: Context, signed: SignedForm) =>
  needsCheck(state, blankForm(state, signed.institution, signed.form), signed) || undefined;

const inDoubt = () =>
  new PlacetError(
    'conflict',
    'It may be of either of two people; invalidate it, and enter it for the right one',
  );

/** Passing a form makes its last step count. A fault ends its grants, and leaves its refusals. */
export const checkForm = transaction({
  callers: ['institution'],
  input: z.strictObject({
    id: opaqueId,
    finding: z.enum(['passed', 'faulted']),
    note: reason.optional().describe('Needed with a fault'),
    steps: z.number().int().optional().describe('How long its history was when you looked at it'),
  }),
  run(context, { id, finding: act, note, steps }) {
    const { patient, signed } = takenBy(context.state, context.me, id);
    const { state, history, unchecked } = signed;
    if (state === 'in-doubt') throw inDoubt();
    if (state === 'invalid' && !unchecked) throw new PlacetError('conflict', 'It is invalid');
    if ((steps ?? history.length) !== history.length) {
      throw invalid('steps', 'it has changed since you looked; look at it again', 'conflict');
    }
    if (act === 'faulted' && note === undefined)
      throw invalid('note', 'must say what the fault is');
    const { staff } = context.account;
    const author = history.findLast((step) => !['passed', 'faulted'].includes(step.act))?.staff;
    if (act === 'passed' && (staff === undefined || staff === author)) {
      const cause = 'It must be passed by a named administrator, and not by the one who entered it';
      throw new PlacetError('forbidden', cause);
    }
    const next = act === 'faulted' ? 'faulty' : state === 'invalid' ? state : 'valid';
    const checked = after(context, signed, { act, note });
    return settle(context, patient, { ...checked, state: next, unchecked: undefined });
  },
});

/** It should not have been entered. Its grants end, and its refusals are lifted. */
export const invalidateForm = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId, note: reason }),
  run(context, { id, note }) {
    const { patient, signed } = takenBy(context.state, context.me, id);
    if (signed.state === 'invalid') throw new PlacetError('conflict', 'It is invalid already');
    // Her own "no" is not the office's to lift.
    if (signed.way === 'portal' && signed.state !== 'in-doubt') {
      throw new PlacetError('forbidden', 'It was signed in the portal; you can only note a fault');
    }
    const invalidated = after(context, signed, { act: 'invalidated', note });
    const unchecked = signed.state === 'in-doubt' ? undefined : isChecked(context, signed);
    return settle(context, patient, { ...invalidated, state: 'invalid', unchecked });
  },
});

/** Enters a paper form again as it should have been. Without `changed`, it undoes an invalidation. */
export const correctForm = transaction({
  callers: ['institution'],
  input: z.strictObject({
    id: opaqueId,
    note: reason,
    changed: deskChoice.optional().describe('All that stands on it. Only for one on paper'),
    evidence: evidence.optional(),
  }),
  run(context, { id, note, changed, evidence }) {
    const { state, me } = context;
    const { patient, signed } = takenBy(state, me, id);
    if (wasParted(signed)) throw inDoubt();
    const before = fillingOf(signed);
    const isChange = (changed ?? evidence) !== undefined;
    if (isChange && (signed.way !== 'paper' || (evidence && !isScan(evidence)))) {
      throw new PlacetError('forbidden', 'She ticked it herself, so only she can change it');
    }
    if (!isChange && signed.state !== 'invalid')
      throw invalid('changed', 'is needed, or a new scan');
    const form = blankForm(state, me, signed.form);
    const kept = { ...before, evidence: evidence ?? before.evidence };
    const filling = changed
      ? fillIn(context, patient, form, 'paper', { ...changed, evidence: kept.evidence })
      : kept;
    const corrected = {
      ...after(context, signed, { act: 'corrected', note, before }),
      ...filling,
      patient: before.patient,
    };
    // Whoever corrects a fault does not also say that it is mended.
    const unchecked =
      signed.state === 'faulty' || signed.unchecked ? true : isChecked(context, corrected);
    return settle(context, patient, { ...corrected, state: 'valid', unchecked }, signed);
  },
});

function fillingOf(signed: SignedForm): Filling {
  const { version, kind, language, parts, patient, signer, date, refusesFrom, until, evidence } =
    signed;
  return { version, kind, language, parts, patient, signer, date, refusesFrom, until, evidence };
}

/** A look at one, or at its scan. */
export const viewSignedForm = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const { state, me } = context;
    const { patient, signed } = takenBy(state, me, id);
    const note = { form: signed.form, signedForm: id };
    context.record({ ...note, subject: subjectOf(state, patient) });
    context.tell(patient.id, { ...note, institution: me });
    return null;
  },
});
