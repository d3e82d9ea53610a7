import { setOf } from './json.js';

/** Directories, catalogues and definitions, which are nobody's record unless they name a patient. */
export const IMPERSONAL_TYPES = setOf(`
  ActivityDefinition BiologicallyDerivedProduct CapabilityStatement CatalogEntry
  ChargeItemDefinition CodeSystem CompartmentDefinition ConceptMap Device DeviceDefinition
  DeviceMetric EffectEvidenceSynthesis Endpoint EventDefinition Evidence EvidenceVariable
  ExampleScenario GraphDefinition Group HealthcareService ImplementationGuide InsurancePlan Library
  Location Measure Medication MedicationKnowledge MedicinalProduct MessageDefinition MessageHeader
  NamingSystem ObservationDefinition OperationDefinition OperationOutcome Organization
  OrganizationAffiliation PlanDefinition Practitioner PractitionerRole Questionnaire
  ResearchDefinition ResearchElementDefinition ResearchStudy RiskEvidenceSynthesis Schedule
  SearchParameter Slot SpecimenDefinition StructureDefinition StructureMap Subscription Substance
  SubstanceSpecification TerminologyCapabilities TestReport TestScript ValueSet
`);

export const PERSON_TYPES = setOf('Patient Person Practitioner RelatedPerson');

export const VISIT_TYPES = setOf('Encounter EpisodeOfCare');

/** Resources that account for care, and are not themselves something found or done in a visit. */
export const PAPERWORK_TYPES = setOf(`
  Account Appointment AuditEvent ChargeItem Claim ClaimResponse ExplanationOfBenefit Invoice
  Provenance
`);

export const DOCUMENT_TYPES = setOf('Binary Composition DocumentManifest DocumentReference');
