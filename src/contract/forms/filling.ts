// Checks what is said to stand on a form.
import type { z } from 'zod';
import { partsNamed } from '../../consent/edition.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { birthDateOf } from '../delegations/delegations.js';
import { recordsOf } from '../patients/merged-records.js';
import type { Patient } from '../patients/tables.js';
import { editionOf, sheetOf } from './blank-forms.js';
import type { deskChoice, Evidence } from './inputs.js';
import { signedForms, type BlankForm, type Filling, type SignedForm } from './tables.js';

/** For one patient. A refusal or a withdrawal is taken beyond it. */
const MOST_CONSENTS = 500;

export function fillIn(
  context: Context,
  patient: Patient,
  form: BlankForm,
  way: SignedForm['way'],
  given: z.output<typeof deskChoice> & { evidence: Evidence },
): Filling {
  const { state, calendar } = context;
  const { version, kind, signer, evidence } = given;
  const edition = editionOf(state, form, version);
  const ticked = partsNamed(edition.parts, given.parts);
  const { date, refusesFrom } = timesOf(context, way, given.day);
  const birthDate = birthDateOf(state, patient);
  if (!recordsOf(patient).includes(evidence.origin)) {
    throw new PlacetError('conflict', 'Her record has just changed; enter the form again');
  }

  if (kind === 'consent' && ticked.length > 0) {
    if (date >= (form.retiredAt ?? Infinity))
      throw invalid('id', 'this form is retired', 'conflict');
    // Paper is entered as it is, whichever version lay in the drawer and whatever she left open.
    const lacking = edition.parts.find((part) => !part.optional && !ticked.includes(part));
    if (way !== 'paper' && version !== form.version) {
      throw invalid('version', `the form is at version ${form.version}; read that`, 'conflict');
    }
    if (way !== 'paper' && lacking)
      throw invalid('parts', `agreeing takes the part "${lacking.id}"`);
    if (way !== 'portal' && signer && (birthDate ?? given.until) === undefined) {
      throw invalid(
        'until',
        'is needed, since someone signed for her and her birth date is not known',
      );
    }
    if (state.list(signedForms, patient.id, MOST_CONSENTS).length === MOST_CONSENTS) {
      throw new PlacetError('limit-reached', `She has ${MOST_CONSENTS} signed forms already`);
    }
  }
  return {
    ...{ version, kind, signer, date, refusesFrom, evidence },
    language: sheetOf(edition, kind, given.language).language,
    parts: ticked.map(({ id }) => id),
    patient: { name: patient.name, birthDate },
    until: given.until === undefined ? undefined : calendar.span('until', given.until).to,
  };
}

function timesOf({ calendar, now }: Context, way: SignedForm['way'], day: string | undefined) {
  if ((way === 'paper') === (day === undefined)) {
    throw invalid('day', 'is needed with a scan, and only then');
  }
  if (day === undefined) return { date: now, refusesFrom: now };
  const { from, to } = calendar.span('day', day);
  if (from > now) throw invalid('day', 'is in the future');
  return { date: from, refusesFrom: Math.min(to - 1, now) };
}

export function newSignedForm(
  context: Context,
  blank: BlankForm,
  way: SignedForm['way'],
  filling: Filling,
): SignedForm {
  const { state, now, account } = context;
  const mayGrant = filling.kind === 'consent' && filling.parts.length > 0;
  return {
    ...filling,
    ...{ id: context.newId(), institution: blank.institution, form: blank.id, way },
    state: 'valid',
    unchecked: (mayGrant && needsCheck(state, blank, filling)) || undefined,
    history: [{ act: 'taken', at: now, staff: account.staff }],
  };
}

/** Naming an older version must not get round a check that the form has since been given. */
export const needsCheck = (rows: Context['state'], form: BlankForm, { version }: Filling) =>
  [version, form.version].some((one) => editionOf(rows, form, one).check);
