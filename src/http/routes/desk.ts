// One of an institution's own patients, at its desk.
import { z } from 'zod';
import { language } from '../../consent/edition.js';
import { identifier, type Identifier } from '../../contract/core/inputs.js';
import { institutionParty, type Rows } from '../../contract/core/table.js';
import { standingOf, STANDINGS } from '../../contract/credentials/credentials.js';
import { activeDelegations, birthDateOf } from '../../contract/delegations/delegations.js';
import { Sight } from '../../contract/delegations/sight.js';
import { blankForm } from '../../contract/forms/blank-forms.js';
import { formId } from '../../contract/forms/inputs.js';
import { signedFormsOf } from '../../contract/forms/signed-forms.js';
import { Statuses } from '../../contract/forms/status.js';
import { stopsAtDesk } from '../../contract/forms/stops.js';
import { blankForms } from '../../contract/forms/tables.js';
import { isDeceased } from '../../contract/patients/ages.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { isShared } from '../../contract/patients/numbering.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import * as transactions from '../../contract/transactions.js';
import { invalid } from '../../errors.js';
import { wordsFor } from '../../service/desk/form-wording.js';
import { printed } from '../../service/desk/printer.js';
import { findPatients } from '../../service/desk/search.js';
import { listOf } from '../paging.js';
import { ANY_DUTY, OFFICER, route, type Call } from '../route.js';
import { PDF, sendFile } from '../streams/content.js';
import { exportOf, type Viewer } from '../views/export.js';
import {
  formView,
  signedFormView,
  statusView,
  viewForm,
  viewSignedForm,
  viewStatus,
} from '../views/form.js';
import { Print } from '../views/print.js';
import { instant, iso, isoIfSet } from '../views/time.js';

const AT_DESK = { method: 'POST', callers: ['institution'], duties: ANY_DUTY } as const;
const IN_HER_TRAIL = 'The look is in her trail. It shows none of her other rules.';

const whom = z.strictObject({ patient: identifier });

const personView = z
  .object({
    id: z.string(),
    name: z.string(),
    birthDate: z.string().optional(),
    deceased: z.boolean(),
    identifiers: z.array(identifier).describe('The first names her in other calls'),
  })
  .meta({ id: 'Person' });

const viewPerson = (rows: Rows, patient: Patient): z.output<typeof personView> => ({
  id: patient.publicId,
  name: patient.name,
  birthDate: birthDateOf(rows, patient),
  deceased: isDeceased(patient),
  identifiers: identifiersOf(patient).filter((one) => !isShared(rows, one)),
});

function attended({ node }: Call, { patient: id }: { patient: string }): Patient {
  const patient = patientNow(node.mirror, id);
  if (!patient) throw invalid('patient', 'is not enrolled at your institution', 'not-found');
  return patient;
}

/** Without the request's Idempotency-Key, which would let a look be repeated unrecorded. */
const lookAt = async (call: Call, patient: Identifier) =>
  attended(call, await call.node.batcher.submit(call.me, 'viewPatient', { patient }));

export const searchPatients = route({
  ...AT_DESK,
  path: '/patients/search',
  summary: 'Find your own patients by number, name, birth date or id',
  description:
    'Case, accents and the order of words do not matter. Four letters find a longer word.',
  body: z.strictObject({ search: z.string().trim().min(1).max(1_100) }),
  answer: listOf(personView).extend({
    more: z.boolean().describe('Others may fit too; say more of her'),
  }),
  handle({ node: { mirror }, me }, { body }) {
    const { patients, more } = findPatients(mirror, me.id, body.search);
    return { items: patients.map((one) => viewPerson(mirror, one)), more };
  },
});

export const viewPatient = route({
  ...AT_DESK,
  path: '/patients/view',
  summary: 'Who she is, whether she has an account, her delegates, and her forms',
  description: IN_HER_TRAIL,
  body: whom,
  answer: personView.extend({
    account: z.enum(STANDINGS),
    stoppedAt: instant.optional().describe('Set while your desk has all her sharing stopped'),
    delegates: z.array(
      z.object({
        kind: z.enum(['proxy', 'guardian']),
        name: z.string().optional().describe("Left out for another member's patient"),
        to: instant,
      }),
    ),
    forms: z.array(formView),
    signed: z.array(signedFormView),
  }),
  async handle(call, { body }) {
    const patient = await lookAt(call, body.patient);
    const { node, me } = call;
    const { mirror } = node;
    const now = mirror.now();
    const statuses = new Statuses(mirror, patient, now);
    const forms = mirror
      .list(blankForms, institutionParty(me.id))
      .map((one) => viewForm(call, one, statuses));
    return {
      ...viewPerson(mirror, patient),
      account: standingOf(mirror, patient.id, now),
      stoppedAt: isoIfSet(stopsAtDesk(mirror, patient.id, me.id)[0]?.createdAt),
      delegates: activeDelegations(mirror, patient.id, now).map(({ kind, delegate = '', to }) => {
        const who = patientNow(mirror, delegate);
        return { kind, name: who?.home === me.id ? who.name : undefined, to: iso(to) };
      }),
      forms: forms.sort((a, b) => a.title.localeCompare(b.title)),
      signed: signedFormsOf(mirror, patient.id)
        .filter(({ institution }) => institution === me.id)
        .map((one) => viewSignedForm(call, one)),
    };
  },
});

export const getFormStatus = route({
  ...AT_DESK,
  path: '/forms/:id/status',
  summary: 'Where she stands on a form, and whether to ask her again',
  description: IN_HER_TRAIL,
  params: z.object({ id: formId }),
  body: whom,
  answer: statusView,
  async handle(call, { params, body }) {
    const { mirror } = call.node;
    blankForm(mirror, call.me.id, params.id);
    const statuses = new Statuses(mirror, await lookAt(call, body.patient), mirror.now());
    return viewStatus(statuses, blankForm(mirror, call.me.id, params.id));
  },
});

const stoppedView = z.object({ stopped: z.boolean() });

export const stopSharing = route({
  ...AT_DESK,
  path: '/patients/stop',
  summary: 'Stop all her sharing, at her request',
  description: 'It holds in an emergency too, and whoever has fetched her data must delete it.',
  body: whom,
  answer: stoppedView,
  handle: ({ submit }, { body }) => submit('stopSharing', body).then(() => ({ stopped: true })),
});

export const resumeSharing = route({
  ...AT_DESK,
  path: '/patients/resume',
  summary: "Lift your desk's stop, at her request",
  description: 'She is told who did it, and why. Her own blocks stay.',
  body: transactions.resumeSharing.input,
  answer: stoppedView,
  handle: ({ submit }, { body }) => submit('resumeSharing', body).then(() => ({ stopped: false })),
});

export const printForPatient = route({
  ...AT_DESK,
  duties: OFFICER,
  path: '/patients/print',
  summary: 'Her overview, her trail or her whole file, to hand to her',
  description: 'It takes a named administrator. She is told who did it, and why.',
  body: transactions.printForPatient.input.extend({
    language: language.optional(),
    format: z
      .enum(['pdf', 'json'])
      .optional()
      .describe('`json` gives the `file` as her own export'),
  }),
  gives: PDF,
  async handle(call, { body: { language = 'en', format, ...asked } }) {
    const { node, me, reply } = call;
    const { mirror } = node;
    const { what, reason } = asked;
    if (format === 'json' && what !== 'file') throw invalid('format', 'only the `file` is in JSON');
    const begun = await node.batcher.submit(me, 'printForPatient', asked);
    const patient = attended(call, begun);
    const her = { kind: 'patient', id: patient.id } as const;
    const asHer = { ...call, me: her, sight: new Sight(mirror, her, mirror.now()) };
    const view: Viewer = (assets) => node.releases.viewFor(me, { ...begun, assets });
    if (format === 'json')
      return sendFile(reply, 'application/json', 'export.json', exportOf(asHer, view));

    const words = wordsFor(mirror, language);
    const title = words.say(`print.${what}`);
    const print = new Print(asHer, patient, words);
    async function* blocks() {
      yield* print.cover(title, me.staff ?? '', reason);
      if (what !== 'trail') yield* print.overview();
      if (what === 'file') {
        yield* print.records(view);
        yield { kind: 'heading', text: words.say('print.trail') } as const;
      }
      if (what !== 'overview') yield* print.trail();
    }
    const frame = {
      title,
      language,
      footer: patient.name,
      pageNumber: words.say('page', '{0}', '{1}'),
    };
    return sendFile(reply, PDF, `${what}.pdf`, [await printed(frame, blocks())]);
  },
});
