// The texts that rows are mostly made of. Stored data has their positions: only ever add at the end.
export const WORDS: readonly string[] = `
  id time action outcome allowed refused reason actor kind subject patient identifier processor role
  institution purpose dataType period from to access cohort count dataTypes assets versions version
  requester state done running any journal asset rule ruleKey liveRule liveRuleCount holding holder
  heldRelease release releaseCount nextReview record number runs digest until since addedAt blob size
  fhir type fullUrl source identifiers revision date recorded ordinary leadsTo companion of keys
  follows effect grant revoke block except createdAt name home row sealed pat_ urn:uuid: "] treatment
  care research doctor nurse researcher requestAccessByPatientId requestAccessByDataType
  downloadAssets fetchAsset listAssets searchResources addDataAsset importAssets updateConsent select
  types no-consent no-data identity observation lab-result vital-signs condition medication procedure
  encounter immunization allergy document imaging care-plan billing other mental-health substance-use
  reproductive-health sexual-health genetic Observation Observation/ Condition Condition/ Encounter
  Encounter/ Procedure Procedure/ MedicationRequest MedicationRequest/ DiagnosticReport
  DiagnosticReport/ DocumentReference DocumentReference/ Immunization Immunization/ Claim Claim/
  ExplanationOfBenefit ExplanationOfBenefit/ Patient Patient/ system value local after upTo

  member shared parts erased entries leaves filler root tree batch position height offset link applied
  task at review remind overdue send label obligation obligationList copies releases dueAt pseudonym
  requireDeletion consent-ended period-ended role-lost retracted cohortMember cohortRefusal cohortList
  earlierAsset formerAsset retraction cause labels purged origin mark withheld own pointer file also
  details names given family birthDate credential credentials hash token invitation expiresAt account
  wording text language dataPeriod madeBy by delegate delegation deletedAt superseded form enteredBy
  rules ended consentDocument active updatedAt labelling receipt fingerprint kept enrolPatient
  importPatient redeemInvitation viewDataAsset viewDataAssets findResources releaseGuarded
  Medication Medication/ MedicationStatement MedicationStatement/ MedicationAdministration
  MedicationAdministration/ MedicationDispense MedicationDispense/ AllergyIntolerance
  AllergyIntolerance/ CarePlan CarePlan/ CareTeam CareTeam/ Device Device/ Goal Goal/ ImagingStudy
  ImagingStudy/ ServiceRequest ServiceRequest/ Specimen Specimen/ SupplyDelivery SupplyDelivery/
  Provenance Provenance/ Practitioner Practitioner/ PractitionerRole PractitionerRole/ Organization
  Organization/ Location Location/ Binary Binary/ Consent Consent/
`
  .trim()
  .split(/\s+/);
