// A patient's audit entry as an R4 AuditEvent, after IHE's Basic Audit Log Patterns.
import { PURPOSE_OF_USE } from '../../consent/default-trees.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import { concept, hl7, OWN } from '../../fhir/resources/systems.js';
import type { Call } from '../route.js';
import type { EntryView } from './entry.js';

const DICOM = 'http://dicom.nema.org/resources/ontology/DCM';
const [SOURCE, DESTINATION] = ['110153', '110152'];

const PATTERNS = {
  Read: { action: 'R', interaction: 'read', client: DESTINATION, user: 'IRCP' },
  Query: { action: 'E', interaction: 'search', client: SOURCE, user: 'IRCP' },
  Create: { action: 'C', interaction: 'create', client: SOURCE, user: 'AUT' },
  Update: { action: 'U', interaction: 'update', client: SOURCE, user: 'AUT' },
};

function patternOf({ topic, action, versions }: EntryView): keyof typeof PATTERNS {
  if (versions) return 'Read';
  if (topic === 'access') return 'Query';
  return ['updateConsent', 'importConsent', 'acceptRequest', 'joinStudy', 'addDataAsset'].includes(
    action,
  )
    ? 'Create'
    : 'Update';
}

const entityOf = (type: string, role: string, rest: object) => ({
  type: { system: hl7('audit-entity-type'), code: type },
  role: { system: hl7('object-role'), code: role },
  ...rest,
});

export function auditEventOf(call: Call, patient: Patient, entry: EntryView) {
  const name = patternOf(entry);
  const { action, interaction } = PATTERNS[name];
  const isAllowed = entry.outcome === 'allowed';
  const node = {
    identifier: { system: 'urn:ietf:rfc:3986', value: call.baseUrl },
    display: 'Placet',
  };
  const what = { type: 'Patient', identifier: identifiersOf(patient)[0], display: patient.name };
  return {
    resourceType: 'AuditEvent',
    id: entry.id,
    // The patterns are for what succeeded. A refusal has their shape, and claims no profile.
    meta: isAllowed
      ? {
          profile: [
            `https://profiles.ihe.net/ITI/BALP/StructureDefinition/IHE.BasicAudit.Patient${name}`,
          ],
        }
      : undefined,
    type: { system: hl7('audit-event-type'), code: 'rest' },
    subtype: [
      { system: 'http://hl7.org/fhir/restful-interaction', code: interaction },
      { system: OWN.action, code: entry.action },
    ],
    action,
    recorded: entry.time,
    outcome: isAllowed ? '0' : '4',
    outcomeDesc: entry.reason,
    purposeOfEvent: entry.topic === 'access' ? purposeOf(call, entry) : undefined,
    agent: agentsOf(call, entry, node),
    source: { observer: node },
    entity: [entityOf('1', '1', { what }), name === 'Query' ? queryOf(entry) : dataOf(entry)],
  };
}

function purposeOf({ node }: Call, { purpose, emergency }: EntryView) {
  if (purpose === undefined) return undefined;
  const tree = hierarchiesOf(node.mirror).purpose;
  const standard = tree
    .lineage(purpose)
    .flatMap((id) => tree.node(id).codes)
    .find(({ system }) => system === PURPOSE_OF_USE);
  const own = { coding: [{ system: OWN.purpose, code: purpose }, ...(standard ? [standard] : [])] };
  return emergency === undefined ? [own] : [own, concept(PURPOSE_OF_USE, 'BTG')];
}

function agentsOf({ baseUrl }: Call, entry: EntryView, node: object) {
  const { client, user } = PATTERNS[patternOf(entry)];
  const party = entry.actor ?? (entry.topic === 'access' ? entry.processor : undefined);
  const who = party && {
    identifier: { system: OWN[party.kind], value: party.id },
    display: party.name,
  };
  const isInRole = entry.topic === 'access' && entry.role !== undefined;
  return [
    // The ledger keeps no network address, so the client is placed at its institution.
    {
      type: concept(DICOM, client),
      who: who ?? node,
      requestor: false,
      network: { address: (isInRole ? entry.institution : undefined) ?? baseUrl },
    },
    {
      type: concept(DICOM, client === SOURCE ? DESTINATION : SOURCE),
      who: node,
      requestor: false,
      network: { address: baseUrl, type: '5' },
    },
    who && {
      type: concept(hl7('v3-ParticipationType'), user),
      role: isInRole ? [concept(OWN.role, entry.role ?? '')] : undefined,
      who,
      requestor: true,
    },
  ].filter((agent) => agent !== undefined);
}

function queryOf({ role, institution, purpose, dataType, from, to, cohort }: EntryView) {
  const description = JSON.stringify({ role, institution, purpose, dataType, from, to, cohort });
  return entityOf('2', '24', { description, query: Buffer.from(description).toString('base64') });
}

/** The patterns have room for one, so it stands for all that the entry is about. */
function dataOf({ id, action, rule, rules = [], assets = [], dataTypes = [] }: EntryView) {
  const details = { asset: assets, 'data-type': dataTypes, rule: rule ? [rule] : rules };
  const detail = Object.entries(details).flatMap(([type, all]) =>
    all.map((valueString) => ({ type, valueString })),
  );
  const what = { identifier: { system: OWN.entry, value: id }, display: action };
  return entityOf('2', '3', { what, detail: detail.length > 0 ? detail : undefined });
}
