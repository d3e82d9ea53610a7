// A party's rules and audit trail, in the formats of other systems.
import { ACCOUNT_KINDS, partyOf } from '../../contract/core/caller.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { patients } from '../../contract/patients/tables.js';
import { standingRules } from '../../contract/rules/standing.js';
import { PlacetError } from '../../errors.js';
import { consentBundle } from '../../fhir/consent/export.js';
import { trailPages } from '../../service/storage/trail.js';
import { OFFICER, route, type Call } from '../route.js';
import { FHIR_JSON, FHIR_NDJSON, sendFile } from '../streams/content.js';
import { csvQuery, INERT, sendCsv, type Columns } from '../streams/csv.js';
import { auditEventOf } from '../views/audit-event.js';
import { viewEntry, type EntryView } from '../views/entry.js';

const ENTRIES_AT_ONCE = 200;

function* trailOf(call: Call): Generator<EntryView> {
  for (const page of trailPages(call.node.mirror, partyOf(call.me), ENTRIES_AT_ONCE)) {
    for (const entry of page) if (call.sight.seesEntry(entry)) yield viewEntry(call, entry);
  }
}

function herself({ node, me }: Call) {
  const patient = node.mirror.get(patients, me.id);
  if (!patient) throw new PlacetError('unauthenticated', 'This account is gone');
  return patient;
}

export const exportConsents = route({
  method: 'GET',
  path: '/consents/fhir',
  summary: 'Your rules in force, as a Bundle of FHIR R4 Consents',
  callers: ['patient'],
  gives: FHIR_JSON,
  handle(call) {
    const { mirror } = call.node;
    const [patient, now] = [herself(call), mirror.now()];
    const rules = standingRules(mirror, patient, now).filter(({ period }) => period.to > now);
    const bundle = consentBundle(hierarchiesOf(mirror), patient, rules);
    return sendFile(call.reply, FHIR_JSON, 'consents.json', [JSON.stringify(bundle)]);
  },
});

export const exportAuditEvents = route({
  method: 'GET',
  path: '/audit/fhir',
  summary: 'Your audit trail as FHIR R4 AuditEvents, oldest first',
  callers: ['patient'],
  gives: FHIR_NDJSON,
  handle(call) {
    const patient = herself(call);
    function* lines() {
      for (const entry of trailOf(call)) {
        yield `${JSON.stringify(auditEventOf(call, patient, entry))}\n`;
      }
    }
    return sendFile(call.reply, FHIR_NDJSON, 'audit.ndjson', lines());
  },
});

const COLUMNS: Columns<EntryView> = {
  time: ({ time }) => time,
  action: ({ action }) => action,
  outcome: ({ outcome }) => outcome,
  reason: ({ reason }) => reason,
  actor: ({ staff, actor }) => staff ?? actor?.name,
  patient: ({ patient }) =>
    patient?.identifier ? `${patient.identifier.system}|${patient.identifier.value}` : patient?.id,
  processor: ({ processor }) => processor?.name,
  role: ({ role }) => role,
  institution: ({ institution }) => institution,
  purpose: ({ purpose }) => purpose,
  'data types': ({ dataTypes, dataType }) => dataTypes?.join(' ') ?? dataType,
  count: ({ count }) => count,
  effect: ({ effect }) => effect,
  id: ({ id }) => id,
};

export const exportAudit = route({
  method: 'GET',
  path: '/audit/csv',
  summary: 'Your audit trail for a spreadsheet, oldest first',
  description: INERT,
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  delegable: 'read',
  query: csvQuery,
  gives: 'text/csv',
  handle: (call, { query }) => sendCsv(call.reply, 'audit.csv', COLUMNS, trailOf(call), query),
});
