import { setOf } from './json.js';

/** Every type of resource in FHIR R4. */
export const R4_TYPES = setOf(`
  Account ActivityDefinition AdverseEvent AllergyIntolerance Appointment AppointmentResponse
  AuditEvent Basic Binary BiologicallyDerivedProduct BodyStructure Bundle CapabilityStatement
  CarePlan CareTeam CatalogEntry ChargeItem ChargeItemDefinition Claim ClaimResponse
  ClinicalImpression CodeSystem Communication CommunicationRequest CompartmentDefinition Composition
  ConceptMap Condition Consent Contract Coverage CoverageEligibilityRequest
  CoverageEligibilityResponse DetectedIssue Device DeviceDefinition DeviceMetric DeviceRequest
  DeviceUseStatement DiagnosticReport DocumentManifest DocumentReference EffectEvidenceSynthesis
  Encounter Endpoint EnrollmentRequest EnrollmentResponse EpisodeOfCare EventDefinition Evidence
  EvidenceVariable ExampleScenario ExplanationOfBenefit FamilyMemberHistory Flag Goal
  GraphDefinition Group GuidanceResponse HealthcareService ImagingStudy Immunization
  ImmunizationEvaluation ImmunizationRecommendation ImplementationGuide InsurancePlan Invoice
  Library Linkage List Location Measure MeasureReport Media Medication MedicationAdministration
  MedicationDispense MedicationKnowledge MedicationRequest MedicationStatement MedicinalProduct
  MedicinalProductAuthorization MedicinalProductContraindication MedicinalProductIndication
  MedicinalProductIngredient MedicinalProductInteraction MedicinalProductManufactured
  MedicinalProductPackaged MedicinalProductPharmaceutical MedicinalProductUndesirableEffect
  MessageDefinition MessageHeader MolecularSequence NamingSystem NutritionOrder Observation
  ObservationDefinition OperationDefinition OperationOutcome Organization OrganizationAffiliation
  Parameters Patient PaymentNotice PaymentReconciliation Person PlanDefinition Practitioner
  PractitionerRole Procedure Provenance Questionnaire QuestionnaireResponse RelatedPerson
  RequestGroup ResearchDefinition ResearchElementDefinition ResearchStudy ResearchSubject
  RiskAssessment RiskEvidenceSynthesis Schedule SearchParameter ServiceRequest Slot Specimen
  SpecimenDefinition StructureDefinition StructureMap Subscription Substance SubstanceNucleicAcid
  SubstancePolymer SubstanceProtein SubstanceReferenceInformation SubstanceSourceMaterial
  SubstanceSpecification SupplyDelivery SupplyRequest Task TerminologyCapabilities TestReport
  TestScript ValueSet VerificationResult VisionPrescription
`);

const BY_LOWER_CASE = new Map([...R4_TYPES].map((type) => [type.toLowerCase(), type]));

/** The type that a text is but for its case or blanks, unless it is written correctly. */
export function misspeltType(text: string): string | undefined {
  return R4_TYPES.has(text) ? undefined : BY_LOWER_CASE.get(text.replace(/\s/g, '').toLowerCase());
}

/**
 * Directories, catalogues and definitions, which are nobody's record unless they name a patient.
 */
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
