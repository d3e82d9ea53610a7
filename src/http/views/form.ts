// Consent forms: blank, signed, and where a patient stands on each.
import { z } from 'zod';
import { languagesOf } from '../../consent/edition.js';
import { editionOf, sheetOf } from '../../contract/forms/blank-forms.js';
import { FORM_KINDS, formInput, isScan } from '../../contract/forms/inputs.js';
import { editionSigned, signedFormsOf, wasParted } from '../../contract/forms/signed-forms.js';
import { REASONS_TO_ASK, STATUSES, type Statuses } from '../../contract/forms/status.js';
import {
  ACTS,
  FORM_STATES,
  WAYS,
  type BlankForm,
  type Filling,
  type FormEdition,
  type SignedForm,
} from '../../contract/forms/tables.js';
import type { Call } from '../route.js';
import { instant, iso, isoIfSet } from './time.js';

const version = z.number().int();
const ids = z.array(z.string()).readonly();

export const statusView = z
  .object({
    status: z.enum(STATUSES).describe('`unchecked` is an agreement that waits for its check'),
    askAgain: z.boolean(),
    why: z.enum(REASONS_TO_ASK).optional().describe('She is to be asked'),
    signedAt: instant.optional().describe('Of the form that settles it'),
    until: instant.optional().describe('When what she has agreed to ends'),
    parts: z.array(z.object({ id: z.string(), title: z.string(), status: z.enum(STATUSES) })),
  })
  .meta({ id: 'FormStatus' });

export function viewStatus(statuses: Statuses, form: BlankForm): z.output<typeof statusView> {
  const { status, reasonToAsk: why, signed, until, parts } = statuses.of(form);
  return {
    status,
    askAgain: why !== undefined,
    why,
    signedAt: isoIfSet(signed?.date),
    until: isoIfSet(until),
    parts: parts.map(({ part: { id, title }, status }) => ({ id, title, status })),
  };
}

export const formView = z
  .object({
    id: z.string(),
    title: z.string(),
    titles: z.record(z.string(), z.string()).describe('By language, its own first'),
    version,
    publishedAt: instant,
    state: z.enum(['open', 'retired']),
    check: z.boolean(),
    standing: statusView.optional().describe('Of one patient'),
  })
  .meta({ id: 'Form' });

export function viewEdition(edition: FormEdition): z.output<typeof formView> {
  const { id, title, version, publishedAt, check, translations = [] } = edition;
  const titleIn = (language: string) =>
    translations.find((one) => one.language === language)?.title ?? title;
  return {
    ...{ id, title, version, check },
    titles: Object.fromEntries(languagesOf(edition).map((one) => [one, titleIn(one)])),
    publishedAt: iso(publishedAt),
    state: 'open',
  };
}

export const viewForm = (
  { node }: Call,
  form: BlankForm,
  statuses?: Statuses,
): z.output<typeof formView> => ({
  ...viewEdition(editionOf(node.mirror, form, form.version)),
  state: form.retiredAt === undefined ? 'open' : 'retired',
  standing: statuses && viewStatus(statuses, form),
});

export const definitionView = z.object({ ...formInput.shape, version });

const sheetPart = z.object({
  id: z.string(),
  title: z.string(),
  optional: z.boolean(),
  meaning: ids.describe("The node's own account of the part's rules"),
});

export const sheetView = z
  .object({
    language: z.string(),
    heading: z.string(),
    title: z.string(),
    text: z.string(),
    instruction: z.string(),
    parts: z.array(sheetPart),
  })
  .meta({ id: 'Sheet' });

const fillingView = z.object({
  version,
  kind: z.enum(FORM_KINDS),
  language: z.string(),
  parts: ids.describe('Those that she ticked'),
  signer: z.object({ name: z.string(), relation: z.string() }).optional(),
  signedAt: instant.describe('For one on paper, the start of its day'),
  until: instant.optional(),
  evidence: z.object({ type: z.string(), size: z.number().int(), sha256: z.string() }),
});

function viewFilling(filling: Filling): z.output<typeof fillingView> {
  const { version, kind, language, parts, signer, date, until } = filling;
  const { type, size, sha256 } = filling.evidence;
  const times = { signedAt: iso(date), until: isoIfSet(until) };
  return { version, kind, language, parts, signer, ...times, evidence: { type, size, sha256 } };
}

export const waitingFormView = z.object({
  id: z.string(),
  form: z.string(),
  title: z.string(),
  patient: z
    .object({ name: z.string(), birthDate: z.string().optional() })
    .describe('As she was then'),
  way: z.enum(WAYS),
  state: z.enum(FORM_STATES),
  unchecked: z.boolean().describe("Whether its last step waits for a second person's check"),
  changedAt: instant,
  changedBy: z.string().optional(),
});

/** Nothing of what she chose, which takes a look that is in her trail. */
export function viewWaitingForm(
  { node, me }: Call,
  signed: SignedForm,
): z.output<typeof waitingFormView> {
  const { id, form, patient, way, state, unchecked = false, history } = signed;
  const { at = 0, staff } = history.at(-1) ?? {};
  const { title } = editionSigned(node.mirror, signed);
  const changedBy = me.kind === 'institution' ? staff : undefined;
  return { id, form, title, patient, way, state, unchecked, changedAt: iso(at), changedBy };
}

export const signedFormView = waitingFormView
  .extend({
    ...fillingView.shape,
    institution: z.string(),
    hasScan: z.boolean(),
    history: z.array(
      z.object({
        act: z.enum(ACTS),
        at: instant,
        staff: z.string().optional(),
        note: z.string().optional(),
        before: fillingView.optional().describe('What a correction replaced'),
      }),
    ),
  })
  .meta({ id: 'SignedForm' });

export function viewSignedForm(call: Call, signed: SignedForm): z.output<typeof signedFormView> {
  return {
    ...viewWaitingForm(call, signed),
    ...viewFilling(signed),
    ...(call.me.kind === 'patient' && { title: viewSheetSigned(call, signed).title }),
    institution: signed.institution,
    hasScan: isScan(signed.evidence),
    history: signed.history.map(({ act, at, staff, note, before }) => ({
      act,
      at: iso(at),
      staff: call.me.kind === 'institution' ? staff : undefined,
      note,
      before: before && viewFilling(before),
    })),
  };
}

export const viewSheetSigned = ({ node }: Call, signed: SignedForm): z.output<typeof sheetView> =>
  sheetOf(editionSigned(node.mirror, signed), signed.kind, signed.language);

/** Newest first: those that a patient, or her delegate, may know of. */
export const ownSignedForms = ({ node, me, sight }: Call) =>
  signedFormsOf(node.mirror, me.id).filter((one) => !wasParted(one) && sight.seesSignedBy(one.by));
