import { invalid } from '../errors.js';
import { ROOT, type Hierarchy, type Code, type NewNode } from './hierarchy.js';

export const RESOURCE_TYPES = 'http://hl7.org/fhir/resource-types';
export const OBSERVATION_CATEGORIES = 'http://terminology.hl7.org/CodeSystem/observation-category';
export const PURPOSE_OF_USE = 'http://terminology.hl7.org/CodeSystem/v3-ActReason';
const DATA_USE_ONTOLOGY = 'http://purl.obolibrary.org/obo/duo.owl';

/** A purpose with none below it, by its id or its HL7 code. */
export const purposeMeant = (tree: Hierarchy, stated: string, field: string) =>
  tree.leaf(tree.findByCode({ system: PURPOSE_OF_USE, code: stated })?.id ?? stated, field).id;

const codesOf =
  (system: string) =>
  (...codes: string[]): Code[] =>
    codes.map((code) => ({ system, code }));
const use = codesOf(PURPOSE_OF_USE);
const duo = codesOf(DATA_USE_ONTOLOGY);
const fhir = codesOf(RESOURCE_TYPES);
const observations = codesOf(OBSERVATION_CATEGORIES);

function under(
  parent: string,
  nodes: [id: string, label: string, ...codes: Code[][]][],
): NewNode[] {
  return nodes.map(([id, label, ...codes]) => ({ id, parent, label, codes: codes.flat() }));
}

const role = [
  ...under(ROOT, [
    ['care-staff', 'Care staff'],
    ['research-staff', 'Research staff'],
    ['office-staff', 'Office staff'],
  ]),
  ...under('care-staff', [
    ['doctor', 'Doctor'],
    ['nurse', 'Nurse'],
    ['pharmacist', 'Pharmacist'],
    ['midwife', 'Midwife'],
    ['psychologist', 'Psychologist'],
    ['therapist', 'Therapist'],
    ['paramedic', 'Paramedic'],
    ['lab-technician', 'Laboratory technician'],
  ]),
  ...under('research-staff', [
    ['researcher', 'Researcher'],
    ['study-coordinator', 'Study coordinator'],
    ['data-analyst', 'Data analyst'],
  ]),
  ...under('office-staff', [
    ['receptionist', 'Receptionist'],
    ['billing-clerk', 'Billing clerk'],
    ['quality-officer', 'Quality officer'],
  ]),
];

/** To have been seen by one of these says as much as a sensitive record does. */
export const SENSITIVE_ROLES = ['midwife', 'psychologist', 'therapist'];

// HL7 nests break-glass under treatment. It is absent here: consent to care must not include it.
const purpose = [
  ...under(ROOT, [
    ['care', 'Care', duo('DUO:0000043')],
    ['research', 'Research', use('HRESCH'), duo('DUO:0000042')],
    ['public-health', 'Public health', use('PUBHLTH')],
    ['operations', 'Running the institution', use('HOPERAT')],
    ['payment', 'Payment', use('HPAYMT')],
  ]),
  ...under('care', [
    ['treatment', 'Treatment', use('TREAT')],
    ['care-coordination', 'Coordination of care', use('COC')],
    ['health-check', 'Health check'],
  ]),
  ...under('research', [
    ['medical-research', 'Medical research', use('BIORCH'), duo('DUO:0000006')],
    ['ancestry-research', 'Population and ancestry research', use('POARCH'), duo('DUO:0000011')],
  ]),
  ...under('medical-research', [
    ['disease-research', 'Research into one disease', use('DSRCH'), duo('DUO:0000007')],
    ['clinical-trial', 'Clinical trial', use('CLINTRCH')],
    ['translational-research', 'Translational research', use('TRANSRCH')],
  ]),
  ...under('disease-research', [
    ['cancer-research', 'Cancer research'],
    ['cardiovascular-research', 'Heart and vascular research'],
    ['diabetes-research', 'Diabetes research'],
  ]),
  ...under('operations', [
    ['quality-improvement', 'Quality improvement', use('HQUALIMP')],
    ['training', 'Training of staff', use('TRAIN')],
    ['patient-administration', 'Patient administration', use('PATADMIN')],
  ]),
];

const medication = ['Request', 'Statement', 'Administration', 'Dispense'].map(
  (kind) => `Medication${kind}`,
);

export const IDENTITY = 'identity';
export const SENSITIVE = 'sensitive';
export const VERY_RESTRICTED = 'very-restricted';

/** The data types that labelling relies on, and that every consortium therefore has. */
const required = [
  ...under(ROOT, [
    [IDENTITY, 'Name and personal details', fhir('Patient', 'RelatedPerson')],
    [SENSITIVE, 'Sensitive records'],
  ]),
  ...under(SENSITIVE, [
    ['mental-health', 'Mental health'],
    ['substance-use', 'Alcohol and drug use'],
    ['reproductive-health', 'Reproductive health'],
    ['sexual-health', 'Sexual health'],
    ['genetic', 'Genetic information', fhir('MolecularSequence')],
    ['restricted', 'Otherwise marked as restricted'],
    [VERY_RESTRICTED, 'Marked as very restricted'],
  ]),
];

const dataType = [
  ...under(ROOT, [
    ['clinical', 'Medical records'],
    ['administrative', 'Administration'],
    ['other', 'Other records', fhir('Resource')],
  ]),
  ...under('clinical', [
    ['condition', 'Diagnoses', fhir('Condition', 'ClinicalImpression', 'RiskAssessment')],
    ['allergy', 'Allergies', fhir('AllergyIntolerance', 'AdverseEvent')],
    ['medication', 'Medication', fhir(...medication)],
    ['immunization', 'Vaccinations', fhir('Immunization', 'ImmunizationRecommendation')],
    ['procedure', 'Procedures', fhir('Procedure', 'ServiceRequest')],
    ['encounter', 'Visits', fhir('Encounter', 'EpisodeOfCare')],
    ['care-plan', 'Care plans', fhir('CarePlan', 'CareTeam', 'Goal', 'NutritionOrder')],
    ['device', 'Devices and implants', fhir('Device', 'DeviceRequest', 'DeviceUseStatement')],
    ['family-history', 'Family history', fhir('FamilyMemberHistory')],
    ['document', 'Notes and letters', fhir('DocumentReference', 'Composition', 'Communication')],
    ['results', 'Measurements and results'],
  ]),
  ...under('results', [
    ['lab-result', 'Laboratory results', fhir('Specimen'), observations('laboratory')],
    ['vital-signs', 'Vital signs', observations('vital-signs')],
    ['imaging', 'Imaging', fhir('ImagingStudy', 'Media'), observations('imaging')],
    ['diagnostic-report', 'Diagnostic reports', fhir('DiagnosticReport')],
    ['observation', 'Other observations', fhir('Observation', 'QuestionnaireResponse')],
  ]),
  ...under('administrative', [
    ['billing', 'Bills', fhir('Claim', 'ClaimResponse', 'ExplanationOfBenefit', 'Invoice')],
    ['insurance', 'Insurance', fhir('Coverage', 'Account')],
    ['appointment', 'Appointments', fhir('Appointment', 'AppointmentResponse')],
  ]),
  ...required,
];

/** The trees of a consortium that brings none. Its institution tree is its list of members. */
export const DEFAULT_TREES = { role, institution: [], purpose, dataType };

/** A consortium's own data types, with the required ones that it left out. */
export function withRequiredTypes(own: readonly NewNode[]): NewNode[] {
  const ids = new Set(own.map((node) => node.id));
  return [...own, ...required.filter((node) => !ids.has(node.id))];
}

export function checkRequiredTypes(dataTypes: Hierarchy): void {
  for (const { id, parent } of required.filter((node) => node.id !== SENSITIVE)) {
    if (!dataTypes.find(id)?.leaf || !dataTypes.lineage(id).includes(parent)) {
      throw invalid('dataType', `"${id}" must be a leaf somewhere under "${parent}"`);
    }
  }
}
