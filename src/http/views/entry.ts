import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import { EFFECTS } from '../../consent/rule.js';
import { assetsIn, type Entry } from '../../contract/core/audit.js';
import { institutionParty } from '../../contract/core/table.js';
import { CREDENTIAL_KINDS } from '../../contract/credentials/tables.js';
import { FINDINGS } from '../../contract/emergencies/tables.js';
import { editionOf } from '../../contract/forms/blank-forms.js';
import { blankForms } from '../../contract/forms/tables.js';
import { ReleaseBook } from '../../contract/records/releases.js';
import type { Call } from '../route.js';
import { partyView, subjectView, viewParty, viewSubject } from './people.js';
import { instant, iso, periodFields, viewPeriod } from './time.js';
import { topicOf, TOPICS } from './topic.js';

export const entryView = z
  .object({
    id: z.string(),
    time: instant,
    action: z.string().describe('The transaction, such as requestAccessByPatientId'),
    topic: z.enum(TOPICS),
    outcome: z.enum(['allowed', 'refused']),
    reason: z
      .string()
      .optional()
      .describe('An error code, or no-consent, no-data, no-match, not-begun or muted'),
    actor: partyView.optional().describe('Left out where the node acted by itself'),
    patient: subjectView.optional(),
    processor: partyView.optional(),
    ...perTree(() => z.string().optional()),
    ...periodFields,
    access: z.string().optional(),
    cohort: z.boolean().optional(),
    count: z.number().int().optional(),
    dataTypes: z.array(z.string()).readonly().optional(),
    assets: z.array(z.string()).readonly().optional(),
    versions: z.array(z.number()).readonly().optional().describe('Of assets that were released'),
    rule: z.string().optional(),
    rules: z.array(z.string()).readonly().optional().describe('That it added, if several'),
    ended: z.array(z.string()).readonly().optional().describe('The rules that it ended'),
    effect: z.enum(EFFECTS).optional(),
    obligation: z.string().optional(),
    request: z.string().optional(),
    study: z.string().optional(),
    version: z.number().int().optional().describe('Of the study or the form'),
    form: z.string().optional(),
    formTitle: z.string().optional(),
    signedForm: z.string().optional(),
    digest: z.string().optional().describe('Of the form as it was signed'),
    officer: z.string().optional().describe('The member of staff who acted at her request'),
    explanation: z.string().optional().describe("Their reason, or a recipient's legal ground"),
    emergency: z.string().optional(),
    finding: z.enum(FINDINGS).optional(),
    merge: z.string().optional(),
    review: z.string().optional(),
    correction: z.string().optional(),
    answer: z
      .string()
      .optional()
      .describe(
        'To a review, a correction or a form; what was printed; or why records were retracted',
      ),
    delegation: z.string().optional().describe('That it is about, or under which `actor` acted'),
    viewed: z.string().optional().describe('The operation by which a delegate looked at something'),
    credential: z
      .object({ kind: z.enum(CREDENTIAL_KINDS), name: z.string().optional() })
      .optional(),
    fingerprint: z.string().optional().describe("Of a patient's own key"),
    mode: z.string().optional().describe("Of the node that was given the consortium's keys"),
    epoch: z.number().int().optional(),
    staff: z.string().optional().describe("In an institution's own trail: who acted for it"),
    invitee: z.string().optional().describe('Whom it invited as staff, or whose credential it is'),
  })
  .meta({ id: 'AuditEntry' });
export type EntryView = z.output<typeof entryView>;

const isByDelegate = ({ actor, delegation }: Entry) =>
  actor?.kind === 'patient' && delegation !== undefined;

function titleOfForm(
  { node: { mirror }, me }: Call,
  { form, institution = me.id, version }: Entry,
) {
  const blank = form && mirror.get(blankForms, institutionParty(institution), form);
  return blank ? editionOf(mirror, blank, version ?? blank.version).title : undefined;
}

export function viewEntry(call: Call, entry: Entry): EntryView {
  const { time, actor, subject, processor, period, release, held, ...plain } = entry;
  const { mirror } = call.node;
  const named = assetsIn(new ReleaseBook(mirror), entry);
  return {
    ...plain,
    ...named,
    count: release ? named.assets?.length : entry.count,
    // A delegate's own entries may have the labels that her other records lent to theirs.
    dataTypes: call.sight.isWhole || !isByDelegate(entry) ? entry.dataTypes : undefined,
    formTitle: titleOfForm(call, entry),
    time: iso(time),
    topic: topicOf(entry),
    actor: actor && viewParty(mirror, actor),
    staff: call.me.kind === 'institution' ? actor?.staff : undefined,
    patient: subject && viewSubject(call, subject),
    processor:
      processor === undefined ? undefined : viewParty(mirror, { kind: 'processor', id: processor }),
    ...viewPeriod(period),
  };
}

/** For a page: how many assets it takes to show an entry. */
export const weightOfEntry = ({ release, count = 0 }: Entry) => (release ? count : 0);
