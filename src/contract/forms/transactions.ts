// Publishing forms, and signing them.
import { z } from 'zod';
import { partsNamed } from '../../consent/edition.js';
import { ROOT } from '../../consent/hierarchy.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction } from '../core/context.js';
import { identifier } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { sightOf } from '../delegations/sight.js';
import { delegations } from '../delegations/tables.js';
import { patientNow } from '../patients/merged-records.js';
import { ownPatient, self } from '../patients/patients.js';
import { authorise, signingOf } from '../signing/signatures.js';
import { blankForm, checkBlank, editionKey, editionOf, versionFor } from './blank-forms.js';
import { settle } from './effect.js';
import { fillIn, newSignedForm } from './filling.js';
import { choice, deskChoice, evidence, formId, formInput, formWording, isScan } from './inputs.js';
import { blankForms, formEditions, signedForms, type BlankForm } from './tables.js';

const MOST_VERSIONS = 200;

/** A new form, or its next version. The same again changes nothing. */
export const publishForm = transaction({
  callers: ['institution'],
  input: formInput.extend({ wording: formWording }),
  run(context, input): BlankForm {
    const { state, me: institution, now: publishedAt } = context;
    const party = institutionParty(institution);
    const before = state.get(blankForms, party, input.id);
    const version = versionFor(state, institution, input);
    if (before?.version === version) return before;
    checkBlank(context, input);
    if (version > MOST_VERSIONS) {
      throw invalid(
        'id',
        `this form has ${MOST_VERSIONS} versions; give it a new id`,
        'limit-reached',
      );
    }
    const asksFrom = input.askAgain ? version : (before?.asksFrom ?? 1);
    const form = { id: input.id, institution, version, asksFrom };
    state.put(blankForms, party, form.id, form);
    state.put(formEditions, party, editionKey(form.id, version), {
      ...input,
      version,
      publishedAt,
    });
    context.record({ form: form.id, version });
    return form;
  },
});

/** Nobody agrees to it any more. What was agreed stays, and can be withdrawn. */
export const retireForm = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: formId }),
  run(context, { id }): BlankForm {
    const { state, me, now } = context;
    const form = blankForm(state, me, id);
    const retired = { ...form, retiredAt: form.retiredAt ?? now };
    state.put(blankForms, institutionParty(me), id, retired);
    context.record({ form: id });
    return retired;
  },
});

/** At the desk: on a tablet, or from paper. */
export const takeForm = transaction({
  callers: ['institution'],
  input: deskChoice.extend({ id: formId, patient: identifier, evidence }),
  run(context, { id, patient: number, ...given }) {
    const { state, me } = context;
    const { patient } = ownPatient(context, number);
    const form = blankForm(state, me, id);
    const way = isScan(given.evidence) ? 'paper' : 'tablet';
    const filling = fillIn(context, patient, form, way, given);
    const isSame = (one: { evidence: { sha256: string } } | undefined) =>
      one?.evidence.sha256 === given.evidence.sha256;
    // One scan may have several forms on it, but entering one again must not undo its invalidation.
    const again = state
      .list(signedForms, patient.id)
      .filter((one) => one.institution === me && one.form === id)
      .find((one) =>
        [one, ...one.history.map(({ before }) => before)].some(
          (each) => isSame(each) && each?.kind === given.kind,
        ),
      );
    if (again) {
      const cause = `this one was entered before, as ${again.id}; correct that if it is wrong`;
      throw invalid(way === 'paper' ? 'scan' : 'signature', cause, 'conflict');
    }
    return settle(context, patient, newSignedForm(context, form, way, filling));
  },
});

/** In the portal: one of her own institution's forms. */
export const signForm = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: choice.extend({ id: formId, evidence }),
  run(context, { id, ...given }) {
    const { state, now } = context;
    const patient = self(context);
    const form = blankForm(state, patient.home, id);
    const { version, kind, parts } = given;
    const edition = editionOf(state, form, version);
    const sight = sightOf(context);
    for (const { dataType = ROOT } of edition.parts.flatMap(({ rules }) => rules)) {
      sight.checkCovers(dataType, 'id');
    }
    const { by } = context.account;
    const signer = by && {
      name: patientNow(state, by.delegate)?.name ?? '',
      relation: state.get(delegations, patient.id, by.delegation)?.kind ?? '',
    };
    if (isScan(given.evidence)) throw new PlacetError('forbidden', 'Only the desk enters a scan');
    const filling = fillIn(context, patient, form, 'portal', { ...given, signer });
    const widens = kind === 'consent' && partsNamed(edition.parts, parts).length > 0;
    authorise(context, { id, version, parts }, widens);
    const key = signingOf(state, patient.id, now).key?.fingerprint;
    return settle(context, patient, {
      ...newSignedForm(context, form, 'portal', filling),
      by,
      key,
    });
  },
});
