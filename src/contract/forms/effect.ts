// Stores a signed form, and brings her rules into line with it.
import { Context, type Note } from '../core/context.js';
import type { Draft } from '../core/draft.js';
import { institutionParty } from '../core/table.js';
import { enterForm, type Authority, type Result } from '../documents/enter.js';
import { findForm, type FormVersion } from '../documents/forms.js';
import { review } from '../obligations/holdings.js';
import { identifiersOf, NOT_HERS, subjectOf } from '../patients/patients.js';
import type { Patient } from '../patients/tables.js';
import { signingOf } from '../signing/signatures.js';
import { recount } from './figures.js';
import {
  digestOfStatement,
  documentKey,
  editionSigned,
  grantsCount,
  isOfForm,
  partsAgreed,
  refusalsCount,
  revisionOf,
  signedFormsOf,
  statementOf,
  wasParted,
} from './signed-forms.js';
import { formPatients, signedForms, waitingForms, type SignedForm } from './tables.js';
import { grantsOf, refusalsOf } from './ticks.js';

/** Why a form that counts has granted nothing. */
export const HINDRANCES = {
  keyBound: 'She has bound a key, so only she can grant, or lift a refusal',
  beforeErasure: 'It was signed before she had her data erased, so only its refusals count',
  elsewhere: "She is now another institution's patient, so only its refusals count",
} as const;
export type Hindrance = keyof typeof HINDRANCES;

/** Enters the next version of one of the desk's own documents. */
export function enterDocument(
  context: Context,
  patient: Patient,
  version: Omit<FormVersion, 'patient' | 'updatedAt' | 'active'>,
  authority?: Authority,
): Result {
  const { state, me, now } = context;
  const known = findForm(state, patient.id, me, version.key);
  const updatedAt = Math.max(now, (known?.updatedAt ?? 0) + 1);
  const [number = NOT_HERS] = identifiersOf(patient);
  const whole = { ...version, patient: number, updatedAt, active: !version.mistaken };
  return enterForm(context, patient.id, whole, authority);
}

export const noteOnChanges = (results: readonly Result[]): Note => ({
  rules: results.flatMap(({ added }) => added.map(({ id }) => id)),
  ended: results.flatMap(({ ended }) => ended.map(({ id }) => id)),
});

/** @param before as it was, if this is a correction */
export function settle(
  context: Context,
  patient: Patient,
  signed: SignedForm,
  before?: SignedForm,
) {
  const { state } = context;
  const { id, institution, form, version, kind } = signed;
  const asInstitution = new Context(
    context,
    { kind: 'institution', id: institution },
    context.action,
  );
  const hindrance = hindranceOf(context, patient, signed);
  const enter = (one: SignedForm) => enterRules(asInstitution, patient, one, !hindrance);
  const strikeOut = (revision: number) =>
    enterDocument(asInstitution, patient, {
      key: documentKey(signed, revision),
      date: signed.date,
      mistaken: true,
      rules: [],
    });

  const outdated = Array.from({ length: revisionOf(signed) }, (_, revision) => revision);
  // The refusals of one that was in doubt may be her own, and stay.
  const isConfirmed = !signed.unchecked && signed.state !== 'faulty' && !wasParted(signed);
  const results = [
    ...(before && refusalsCount(before) ? [enter({ ...before, unchecked: true })] : []),
    ...(isConfirmed ? outdated.map(strikeOut) : []),
    ...(refusalsCount(signed) ? [enter(signed)] : isConfirmed ? [strikeOut(outdated.length)] : []),
  ];

  const { act } = signed.history.at(-1) ?? {};
  const isFilled = act === 'taken' || act === 'corrected';
  // A consent on which she has agreed to nothing must not read as a yes.
  const isNo = kind === 'consent' && partsAgreed(signed, editionSigned(state, signed)).length === 0;
  const answer = isFilled ? (isNo ? 'refusal' : kind) : act;
  const note = { institution, form, version, signedForm: id, answer };
  const digest = isFilled ? digestOfStatement(statementOf(state, signed)) : undefined;
  const key = context.tell(patient.id, { ...note, digest, ...noteOnChanges(results) });
  const subject = subjectOf(state, patient);
  // Her own doing would otherwise name her, in a trail that outlives her erasure.
  const actor = context.caller.kind === 'institution' ? {} : { actor: undefined };
  context.tell(institutionParty(institution), { form, signedForm: id, subject, ...actor });
  store(state, patient.id, isFilled ? { ...signed, entry: { party: patient.id, key } } : signed);
  recount(context, patient);
  review(context, patient);

  const isHeld = results.some(({ warnings }) => warnings.includes('keyBound'));
  const wouldGrant = signed.state === 'valid' && kind === 'consent' && signed.parts.length > 0;
  const hindered: Hindrance | undefined = isHeld ? 'keyBound' : wouldGrant ? hindrance : undefined;
  return { id, patient: patient.id, blob: signed.evidence.blob, hindrance: hindered };
}

export function store(state: Draft, patient: string, signed: SignedForm): void {
  const { id, institution } = signed;
  state.put(signedForms, patient, id, signed);
  // Under the key of its first record, which is erased with whichever that is merged into.
  const owner = state.get(formPatients, id) ?? patient;
  state.put(formPatients, id, '', owner, owner);
  const waits = signed.unchecked ?? ['faulty', 'in-doubt'].includes(signed.state);
  if (waits) state.put(waitingForms, institution, id, id, owner);
  else if (state.get(waitingForms, institution, id))
    state.remove(waitingForms, institution, id, owner);
}

function hindranceOf({ state, now }: Context, patient: Patient, signed: SignedForm) {
  const { key } = signingOf(state, patient.id, now);
  if (key && key.fingerprint !== signed.key) return 'keyBound';
  if (signed.date <= (patient.erasedAt ?? -Infinity)) return 'beforeErasure';
  return patient.home === signed.institution ? undefined : 'elsewhere';
}

function enterRules(context: Context, patient: Patient, signed: SignedForm, mayGrant: boolean) {
  const { id, institution, form, way, date, refusesFrom, signer, until, by } = signed;
  const others = signedFormsOf(context.state, patient.id)
    .filter(isOfForm(institution, form))
    .filter((one) => one.id !== id);
  const grants = mayGrant && grantsCount(signed) ? grantsOf(context, signed, others) : [];
  const version = {
    key: documentKey(signed),
    date,
    dateEnd: way === 'paper' ? refusesFrom + 1 : undefined,
    rules: [...refusalsOf(context, signed, others), ...grants],
    signer: signer ? ('other' as const) : ('patient' as const),
    signerSettled: (by ?? until) === undefined ? undefined : (true as const),
  };
  return enterDocument(context, patient, version, { isSigned: mayGrant, by });
}
