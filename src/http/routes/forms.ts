// An institution's consent forms.
import { z } from 'zod';
import { language, languagesOf } from '../../consent/edition.js';
import { institutionParty } from '../../contract/core/table.js';
import { blankForm, editionOf, sheetOf, versionFor } from '../../contract/forms/blank-forms.js';
import { FORM_KINDS, formId, formInput } from '../../contract/forms/inputs.js';
import { Statuses } from '../../contract/forms/status.js';
import { blankForms } from '../../contract/forms/tables.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { patients } from '../../contract/patients/tables.js';
import { EXAMPLES } from '../../service/desk/examples/index.js';
import { blankPages } from '../../service/desk/form-pages.js';
import { wordingOf } from '../../service/desk/form-wording.js';
import { printed } from '../../service/desk/printer.js';
import { listOf } from '../paging.js';
import { ANY_DUTY, route, type Call } from '../route.js';
import { PDF, sendFile } from '../streams/content.js';
import {
  definitionView,
  formView,
  ownSignedForms,
  sheetView,
  viewEdition,
  viewForm,
} from '../views/form.js';

const READERS = {
  callers: ['patient', 'institution'],
  duties: ANY_DUTY,
  delegable: 'look',
} as const;

const params = z.object({ id: formId });
const atVersion = z.strictObject({
  version: z.coerce.number<number>().int().positive().optional().describe('Left out, the latest'),
});
const whichSheet = atVersion.extend({
  kind: z.enum(FORM_KINDS).optional(),
  language: language.optional(),
});

const institutionOf = ({ node, me }: Call) => homeOf(node.mirror, me) ?? '';

function find(call: Call, id: string, version?: number) {
  const form = blankForm(call.node.mirror, institutionOf(call), id);
  return { form, edition: editionOf(call.node.mirror, form, version ?? form.version) };
}

export const listForms = route({
  method: 'GET',
  path: '/forms',
  summary: "Your institution's consent forms. A patient gets where she stands on each",
  ...READERS,
  answer: listOf(formView).extend({
    scanBytes: z.number().int().describe('The largest scan that this node takes'),
  }),
  handle(call) {
    const { mirror } = call.node;
    const patient = call.me.kind === 'patient' ? mirror.get(patients, call.me.id) : undefined;
    const statuses = patient && new Statuses(mirror, patient, mirror.now(), ownSignedForms(call));
    const all = mirror.list(blankForms, institutionParty(institutionOf(call)));
    const items = all.map((form) => viewForm(call, form, statuses));
    items.sort((a, b) => a.title.localeCompare(b.title));
    return { items, scanBytes: call.node.settings.limits.scanBytes };
  },
});

export const publishForm = route({
  method: 'POST',
  path: '/forms',
  summary: 'Publish a consent form, or its next version',
  description: 'A version never changes. Sending the latest again changes nothing.',
  callers: ['institution'],
  body: formInput.extend({
    dryRun: z.boolean().optional().describe('Only check it, and give its `sheets`'),
  }),
  status: 201,
  answer: formView.extend({
    sheets: z
      .array(sheetView.extend({ kind: z.enum(FORM_KINDS) }))
      .optional()
      .describe('After a dry run: what a patient would have before her'),
  }),
  async handle(call, { body: { dryRun, ...form } }) {
    const { mirror } = call.node;
    const worded = { ...form, wording: wordingOf(mirror, form, mirror.now()) };
    if (!dryRun) return viewForm(call, await call.submit('publishForm', worded));
    const version = versionFor(mirror, call.me.id, worded);
    const edition = { ...worded, version, publishedAt: mirror.now() };
    const sheets = languagesOf(form).flatMap((language) =>
      FORM_KINDS.map((kind) => ({ ...sheetOf(edition, kind, language), kind })),
    );
    return { ...viewEdition(edition), sheets };
  },
});

export const listExampleForms = route({
  method: 'GET',
  path: '/forms/examples',
  summary: 'Forms to start from. A language model wrote them, and no lawyer has read them',
  callers: ['institution'],
  answer: listOf(formInput),
  handle: () => ({ items: EXAMPLES.map((one) => formInput.parse(one)) }),
});

export const getForm = route({
  method: 'GET',
  path: '/forms/:id',
  summary: 'One version of a form, as it was published',
  ...READERS,
  needsNoEntry: true,
  params,
  query: atVersion,
  answer: definitionView,
  handle(call, { params, query }) {
    const { wording, publishedAt, ...definition } = find(call, params.id, query.version).edition;
    return definition;
  },
});

export const retireForm = route({
  method: 'DELETE',
  path: '/forms/:id',
  summary: 'Stop asking for consent on a form. What was agreed stays, and can be withdrawn',
  callers: ['institution'],
  params,
  answer: formView,
  handle: async (call, { params }) => viewForm(call, await call.submit('retireForm', params)),
});

export const getSheet = route({
  method: 'GET',
  path: '/forms/:id/sheet',
  summary: 'Every word that a patient has before her when she signs',
  ...READERS,
  needsNoEntry: true,
  params,
  query: whichSheet,
  answer: sheetView.extend({ version: z.number().int() }),
  handle(call, { params, query: { version, kind = 'consent', language } }) {
    const { edition } = find(call, params.id, version);
    return { ...sheetOf(edition, kind, language), version: edition.version };
  },
});

export const printBlankForm = route({
  method: 'GET',
  path: '/forms/:id/blank',
  summary: 'A form to fill in on paper, with a QR code that names its version',
  ...READERS,
  needsNoEntry: true,
  params,
  query: whichSheet,
  gives: PDF,
  async handle(call, { params, query: { kind = 'consent', ...query } }) {
    const { form, edition } = find(call, params.id, query.version);
    const { frame, blocks } = blankPages(
      call.node.mirror,
      form,
      edition.version,
      kind,
      query.language,
    );
    const name = `${form.id}-${edition.version}-${kind}.pdf`;
    return sendFile(call.reply, PDF, name, [await printed(frame, blocks)]);
  },
});
