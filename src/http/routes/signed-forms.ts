// Signing a form, and what becomes of it afterwards.
import { z } from 'zod';
import { identifier, type Identifier } from '../../contract/core/inputs.js';
import { blankForm } from '../../contract/forms/blank-forms.js';
import { HINDRANCES, type Hindrance } from '../../contract/forms/effect.js';
import { choice, deskChoice, formId, isScan } from '../../contract/forms/inputs.js';
import { noSuchSignedForm, takenBy } from '../../contract/forms/signed-forms.js';
import { Statuses } from '../../contract/forms/status.js';
import {
  evidenceOf,
  formPatients,
  signedForms,
  waitingForms,
  type SignedForm,
} from '../../contract/forms/tables.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { findPatient } from '../../contract/patients/patients.js';
import * as transactions from '../../contract/transactions.js';
import { invalid, PlacetError } from '../../errors.js';
import { signed as signedLines } from '../../evidence/document.js';
import { digestOfPages, withReceipt } from '../../evidence/pdf.js';
import {
  findEvidence,
  ownSignature,
  scanInput,
  scanProof,
  signatureIn,
  signatureProof,
  withEvidence,
  type OwnSignature,
} from '../../service/desk/evidence.js';
import { signedPages } from '../../service/desk/form-pages.js';
import { printed } from '../../service/desk/printer.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { ANY_DUTY, byId, CLERK, route, type Call } from '../route.js';
import { PDF, sendContent, sendFile } from '../streams/content.js';
import { receiptOfForm } from '../views/evidence.js';
import * as views from '../views/form.js';

const READERS = {
  callers: ['patient', 'institution'],
  duties: ANY_DUTY,
  delegable: 'look',
} as const;
const IN_HER_TRAIL = "An institution's look is in her trail.";

const ofForm = z.object({ id: formId });

const settledView = views.signedFormView.extend({
  standing: views.statusView,
  hindrance: z.string().optional().describe('Why it grants nothing, or lifts no refusal'),
});

function viewSettled(call: Call, settled: { id: string; patient: string; hindrance?: Hindrance }) {
  const { mirror } = call.node;
  const patient = patientNow(mirror, settled.patient);
  const signed = patient && mirror.get(signedForms, patient.id, settled.id);
  if (!patient || !signed) throw noSuchSignedForm();
  const known = call.me.kind === 'patient' ? views.ownSignedForms(call) : undefined;
  const statuses = new Statuses(mirror, patient, mirror.now(), known);
  return {
    ...views.viewSignedForm(call, signed),
    standing: views.viewStatus(statuses, blankForm(mirror, signed.institution, signed.form)),
    hindrance: settled.hindrance && HINDRANCES[settled.hindrance],
  };
}

/** Nothing goes into the vault for a patient who is not the caller's. */
function ownPatientId({ node, me }: Call, number: Identifier): string {
  const patient = findPatient(node.mirror, number);
  if (patient?.home === me.id) return patient.id;
  throw invalid('patient', 'is not enrolled at your institution', 'not-found');
}

export const takeForm = route({
  method: 'POST',
  path: '/forms/:id/take',
  summary: 'Enter a form that was signed at the desk, on a tablet or on paper',
  description: 'Its refusals count at once. Its grants wait for a check, if the form asks for one.',
  callers: ['institution'],
  duties: CLERK,
  params: ofForm,
  body: deskChoice.extend({
    patient: identifier,
    signature: ownSignature.optional().describe('Drawn, or her name as she types it'),
    scan: scanInput.optional(),
  }),
  takes: 'file',
  status: 201,
  answer: settledView,
  async handle(call, { params, body: { signature, scan, ...given } }) {
    const { replica, settings } = call.node;
    const proof = signature
      ? signatureProof(signature)
      : scan && scanProof(scan, settings.limits.scanBytes);
    if (!proof || (signature && scan)) throw invalid('scan', 'give either a scan or a signature');
    const settled = await withEvidence(
      replica.vault,
      ownPatientId(call, given.patient),
      proof,
      (evidence) => call.submit('takeForm', { ...params, ...given, evidence }),
    );
    return viewSettled(call, settled);
  },
});

export const signForm = route({
  method: 'POST',
  path: '/forms/:id/sign',
  summary: "Agree to, refuse or withdraw from one of your institution's forms",
  description: 'A bound key signs `{id, version, parts}` of a consent with any tick.',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  params: ofForm,
  body: choice.extend({ signature: ownSignature.describe('Drawn, or your name as you type it') }),
  status: 201,
  answer: settledView,
  async handle(call, { params, body: { signature, ...given } }) {
    const settled = await withEvidence(
      call.node.replica.vault,
      call.me.id,
      signatureProof(signature),
      (evidence) => call.submit('signForm', { ...params, ...given, evidence }),
    );
    return viewSettled(call, settled);
  },
});

export const listSignedForms = route({
  method: 'GET',
  path: '/forms/signed',
  summary: 'The forms that you have signed, newest first',
  callers: ['patient'],
  delegable: 'look',
  answer: listOf(views.signedFormView),
  handle: (call) => ({
    items: views.ownSignedForms(call).map((one) => views.viewSignedForm(call, one)),
  }),
});

export const listWaitingForms = route({
  method: 'GET',
  path: '/forms/signed/waiting',
  summary: 'The signed forms that wait for a check, or to be put right',
  callers: ['institution'],
  duties: ANY_DUTY,
  query: pageQuery,
  answer: listOf(views.waitingFormView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/forms/signed/waiting',
      table: waitingForms,
      group: call.me.id,
      view: (id) => views.viewWaitingForm(call, takenBy(call.node.mirror, call.me.id, id).signed),
    }),
});

/** Without the request's Idempotency-Key, which would let a look be repeated unrecorded. */
async function lookAt(call: Call, id: string): Promise<SignedForm> {
  const { node, me } = call;
  if (me.kind === 'institution') {
    await node.batcher.submit(me, 'viewSignedForm', { id });
    return takenBy(node.mirror, me.id, id).signed;
  }
  const signed = views.ownSignedForms(call).find((one) => one.id === id);
  if (!signed) throw noSuchSignedForm();
  return signed;
}

function signatureOn({ node }: Call, { evidence }: SignedForm): OwnSignature | undefined {
  const bytes = isScan(evidence) ? undefined : findEvidence(node.replica.vault, evidence);
  return bytes && signatureIn(bytes);
}

export const getSignedForm = route({
  method: 'GET',
  path: '/forms/signed/:id',
  summary: 'A signed form, with its words, its signature and its history',
  description: IN_HER_TRAIL,
  ...READERS,
  params: byId,
  answer: views.signedFormView.extend({
    sheet: views.sheetView,
    signature: ownSignature.optional(),
    patientId: z.string().optional().describe('For her institution: to search for her with'),
  }),
  async handle(call, { params }) {
    const signed = await lookAt(call, params.id);
    const [sheet, signature] = [views.viewSheetSigned(call, signed), signatureOn(call, signed)];
    const { node, me } = call;
    const her =
      me.kind === 'institution' ? takenBy(node.mirror, me.id, signed.id).patient : undefined;
    const patientId = her?.home === me.id ? her.publicId : undefined;
    return { ...views.viewSignedForm(call, signed), sheet, signature, patientId };
  },
});

export const getSignedCopy = route({
  method: 'GET',
  path: '/forms/signed/:id/copy',
  summary: 'Her copy of a signed form, which `placet receipt verify` checks',
  description: IN_HER_TRAIL,
  ...READERS,
  params: byId,
  gives: PDF,
  async handle(call, { params }) {
    const { mirror, keyring } = call.node;
    const signed = await lookAt(call, params.id);
    const { frame, blocks } = signedPages(mirror, signed, signatureOn(call, signed));
    const pdf = await printed(frame, blocks);
    const lines = signedLines(keyring.identity, receiptOfForm(call, signed, digestOfPages(pdf)));
    return sendFile(call.reply, PDF, `${signed.form}-${signed.kind}.pdf`, [
      withReceipt(pdf, [...lines].join('')),
    ]);
  },
});

export const getScan = route({
  method: 'GET',
  path: '/forms/signed/:id/scan',
  summary: 'The scan of a paper form, as a file to save',
  description: IN_HER_TRAIL,
  ...READERS,
  params: byId,
  query: z.strictObject({
    sha256: z.hex().length(64).optional().describe('Of one that a correction replaced'),
  }),
  gives: 'application/octet-stream',
  async handle(call, { params, query }) {
    const signed = await lookAt(call, params.id);
    const { sha256 = signed.evidence.sha256 } = query;
    const scan = evidenceOf(signed).find((one) => one.sha256 === sha256 && isScan(one));
    if (!scan) throw new PlacetError('not-found', 'This form has no such scan');
    const bytes = findEvidence(call.node.replica.vault, scan);
    if (!bytes) {
      throw new PlacetError(
        'not-found',
        `The scan is not on this node; ask ${signed.institution} for it`,
      );
    }
    const name = `placet-scan.${scan.type.split('/')[1] ?? ''}`;
    return sendContent(call.reply, { type: scan.type, bytes, name });
  },
});

export const checkForm = route({
  method: 'POST',
  path: '/forms/signed/:id/check',
  summary: 'Pass a form that a colleague entered, or note a fault in it',
  description: 'A fault ends its grants and leaves its refusals, until it is corrected or passed.',
  callers: ['institution'],
  duties: ANY_DUTY,
  params: byId,
  body: transactions.checkForm.input.omit({ id: true }),
  answer: settledView,
  handle: async (call, { params, body }) =>
    viewSettled(call, await call.submit('checkForm', { ...params, ...body })),
});

export const correctForm = route({
  method: 'POST',
  path: '/forms/signed/:id/correct',
  summary: 'Enter a paper form again as it should have been, or undo an invalidation',
  description:
    'Its history keeps what it had. Its old refusals stay until the check, if it needs one.',
  callers: ['institution'],
  duties: CLERK,
  params: byId,
  body: transactions.correctForm.input
    .omit({ id: true, evidence: true })
    .extend({ scan: scanInput.optional() }),
  takes: 'file',
  answer: settledView,
  async handle(call, { params, body: { scan, ...body } }) {
    const { mirror, replica, settings } = call.node;
    const input = { ...params, ...body };
    if (scan === undefined) return viewSettled(call, await call.submit('correctForm', input));
    takenBy(mirror, call.me.id, params.id);
    // Under the key of the record for which it was signed, which has it back if a merge is undone.
    const origin = mirror.get(formPatients, params.id) ?? '';
    const proof = scanProof(scan, settings.limits.scanBytes);
    const settled = await withEvidence(replica.vault, origin, proof, (evidence) =>
      call.submit('correctForm', { ...input, evidence }),
    );
    return viewSettled(call, settled);
  },
});

export const invalidateForm = route({
  method: 'POST',
  path: '/forms/signed/:id/invalidate',
  summary: 'Strike out a form that should not have been entered',
  description: 'Its grants end at once. Its refusals are lifted after the check, if it needs one.',
  callers: ['institution'],
  duties: CLERK,
  params: byId,
  body: transactions.invalidateForm.input.omit({ id: true }),
  answer: settledView,
  handle: async (call, { params, body }) =>
    viewSettled(call, await call.submit('invalidateForm', { ...params, ...body })),
});
