// Finding signed forms, and what each says.
import { hash } from 'node:crypto';
import canonicalize from 'canonicalize';
import { PlacetError } from '../../errors.js';
import type { Rows } from '../core/table.js';
import { calendarOf } from '../governance/consortium.js';
import { patientNow } from '../patients/merged-records.js';
import { blankForm, editionOf, sheetOf } from './blank-forms.js';
import { formPatients, signedForms, type FormEdition, type SignedForm } from './tables.js';

export const noSuchSignedForm = () =>
  new PlacetError('not-found', 'You have no signed form with this id');

/** One that an institution has taken in, with the patient whose it is now. */
export function takenBy(rows: Rows, institution: string, id: string) {
  const patient = patientNow(rows, rows.get(formPatients, id) ?? '');
  const signed = patient && rows.get(signedForms, patient.id, id);
  if (!patient || signed?.institution !== institution) throw noSuchSignedForm();
  return { patient, signed };
}

/** Newest first. */
export const signedFormsOf = (rows: Rows, patient: string) =>
  rows.list(signedForms, patient).sort((a, b) => b.refusesFrom - a.refusesFrom);

export const isOfForm = (institution: string, form: string) => (one: SignedForm) =>
  one.institution === institution && one.form === form;

export const editionSigned = (rows: Rows, { institution, form, version }: SignedForm) =>
  editionOf(rows, blankForm(rows, institution, form), version);

/** Whether its "no" counts. That goes on until a second person has confirmed its invalidation. */
export const refusalsCount = ({ state, unchecked }: SignedForm) =>
  state === 'valid' || state === 'faulty' || (state === 'invalid' && unchecked === true);

export const grantsCount = ({ state, unchecked }: SignedForm) => state === 'valid' && !unchecked;

/** The parts that she agreed to. Without one that the form needs, there are none. */
export function partsAgreed({ kind, parts: ticked }: SignedForm, { parts }: FormEdition) {
  const lacksOne = parts.some(({ id, optional }) => !optional && !ticked.includes(id));
  return kind !== 'consent' || lacksOne ? [] : parts.filter(({ id }) => ticked.includes(id));
}

/** Whether it says no to a part, which may be of another version. */
export function refusesPart(signed: SignedForm, edition: FormEdition, part: string): boolean {
  const ticked = signed.parts;
  const own = edition.parts.find(({ id }) => id === part);
  if (signed.kind === 'consent') {
    return partsAgreed(signed, edition).length === 0 || (!!own && !ticked.includes(part));
  }
  const isNeeded = edition.parts.some(({ id, optional }) => !optional && ticked.includes(id));
  return ticked.length === 0 || isNeeded || ticked.includes(part);
}

/** Whether it was signed during a merge that is now undone. It may then be someone else's. */
export const wasParted = ({ history }: SignedForm) => history.some(({ act }) => act === 'parted');

/** The number of corrections. Each makes it another document. */
export const revisionOf = ({ history }: SignedForm) =>
  history.filter(({ act }) => act === 'corrected').length;

/** Its key among her documents. */
export const documentKey = (signed: SignedForm, revision = revisionOf(signed)) =>
  JSON.stringify({ signed: signed.id, revision });

/** All that she signed. Her audit entry has its digest. */
export function statementOf(rows: Rows, signed: SignedForm) {
  const { id, institution, form, version, kind, way, patient, signer, date, until } = signed;
  const sheet = sheetOf(editionSigned(rows, signed), kind, signed.language);
  const { type, sha256 } = signed.evidence;
  return {
    ...{ id, institution, form, version, kind, way, patient, signer },
    ...sheet,
    parts: sheet.parts.map((part) => ({ ...part, ticked: signed.parts.includes(part.id) })),
    signedAt: way === 'paper' ? calendarOf(rows).dayOf(date) : new Date(date).toISOString(),
    until: until === undefined ? undefined : new Date(until).toISOString(),
    evidence: { type, sha256 },
  };
}
export type SignedStatement = ReturnType<typeof statementOf>;

/** Of its canonical form (RFC 8785). */
export const digestOfStatement = (statement: unknown) =>
  hash('sha256', canonicalize(statement) ?? '');
