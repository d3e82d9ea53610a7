import { IMPERSONAL_TYPES, R4_TYPES } from '../../fhir/resources/resource-types.js';
import { hl7 } from '../../fhir/resources/systems.js';
import { VERSION } from '../../version.js';
import type { Call } from '../route.js';
import { iso } from '../views/time.js';
import { baseOf, tokenUrlOf } from './addresses.js';
import { GUARDED_FILTERS } from './guarded.js';
import { STORED_FILTERS } from './stored.js';

const KINDS: Partial<Record<string, string>> = {
  patient: 'reference',
  encounter: 'reference',
  date: 'date',
  _lastUpdated: 'date',
};

const OAUTH_URIS = 'http://fhir-registry.smarthealthit.org/StructureDefinition/oauth-uris';
const EVERYTHING = 'http://hl7.org/fhir/OperationDefinition/Patient-everything';
const exportOf = (what: string) => ({
  name: 'export',
  definition: `http://hl7.org/fhir/uv/bulkdata/OperationDefinition/${what}`,
});

export function capabilitiesOf(call: Call) {
  const { guard, mirror } = call.node;
  const interactions = ['read', 'search-type', ...(guard ? ['vread', 'history-instance'] : [])];
  const filters = ['patient', ...(guard ? GUARDED_FILTERS : STORED_FILTERS)];
  const operation = [
    { name: 'everything', definition: EVERYTHING },
    ...(guard ? [] : [exportOf('patient-export')]),
  ];
  const operationsOn = (type: string) =>
    type === 'Group' && !guard ? [exportOf('group-export')] : undefined;
  const ofRecord = (type: string) => ({
    type,
    interaction: interactions.map((code) => ({ code })),
    searchInclude: guard ? undefined : ['*'],
    searchParam: (type === 'Patient' ? ['_id', 'identifier', '_lastUpdated'] : filters).map(
      (name) => {
        return { name, type: KINDS[name] ?? 'token' };
      },
    ),
    operation: type === 'Patient' ? operation : operationsOn(type),
  });
  const ofCompanion = (type: string) =>
    guard ? [] : { type, interaction: [{ code: 'read' }], operation: operationsOn(type) };
  const resource = [...R4_TYPES]
    .filter((type) => !['Bundle', 'Parameters'].includes(type))
    .flatMap<object>((type) => (IMPERSONAL_TYPES.has(type) ? ofCompanion(type) : ofRecord(type)));
  const security = {
    extension: [{ url: OAUTH_URIS, extension: [{ url: 'token', valueUri: tokenUrlOf(call) }] }],
    cors: !!call.site.corsOrigins?.length,
    service: ['SMART-on-FHIR', 'Basic'].map((code) => {
      return { coding: [{ system: hl7('restful-security-service'), code }] };
    }),
    description:
      "Send a processor's or program's token. It says why you ask, or the header Placet-Purpose does.",
  };
  return {
    resourceType: 'CapabilityStatement',
    status: 'active',
    date: iso(mirror.now()),
    kind: 'instance',
    software: { name: 'Placet', version: VERSION },
    implementation: {
      description: 'The records that patients have consented to',
      url: baseOf(call),
    },
    fhirVersion: '4.0.1',
    format: ['json'],
    rest: [
      {
        mode: 'server',
        security,
        resource,
        operation: guard ? undefined : [exportOf('export')],
      },
    ],
  };
}
