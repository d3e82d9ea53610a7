// Content is compressed before it is sealed. One resource is too short to repeat itself much, so
// each starts from a text of what resources usually say.
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Compressing more at once would hold up other requests. */
export const MOST_DEFLATED = 1 << 20;

const coded = (system: string) => `{"coding":[{"system":"${system}","code":"`;
const hl7 = (name: string) => coded(`http://terminology.hl7.org/CodeSystem/${name}`);

/** Stored content depends on every byte of it. The commonest comes last, where it is cheapest. */
const dictionary = Buffer.from(
  [
    '"name":[{"use":"official","family":"","given":[""],"prefix":["Dr."]}],"gender":"female"',
    '"telecom":[{"system":"phone","value":"","use":"home"}],"birthDate":"19',
    '"address":[{"line":[""],"city":"","state":"","postalCode":"","country":"',
    '"text":{"status":"generated","div":"<div xmlns=\\"http://www.w3.org/1999/xhtml\\">',
    '"extension":[{"url":"http://hl7.org/fhir/StructureDefinition/","valueString":"',
    'https://www.medizininformatik-initiative.de/fhir/core/modul-http://fhir.de/CodeSystem/bfarm/',
    '{"resourceType":"ExplanationOfBenefit","contained":[{"resourceType":"ServiceRequest","id":"',
    '"intent":"order","requester":{"reference":"{"resourceType":"Coverage","beneficiary":{"payor":[',
    '"insurer":{"display":"referral":{"claim":{"outcome":"complete","careTeam":[{"sequence":1,"role":',
    hl7('claimcareteamrole'),
    `"locationCodeableConcept":${hl7('ex-serviceplace')}"servicedPeriod":{"start":"`,
    '"adjudication":[{"category":"amount":{"value":0,"currency":"USD"}},"payment":{"amount":',
    `{"resourceType":"Claim","type":${hl7('claim-type')}professional"}]},"use":"claim",`,
    `"billablePeriod":{"created":"","provider":{"priority":${hl7('processpriority')}normal"}]},`,
    '"facility":{"diagnosis":[{"sequence":1,"diagnosisReference":{"procedureReference":{',
    '"insurance":[{"sequence":1,"focal":true,"coverage":{"display":""}}],"item":[{"sequence":1,',
    '"productOrService":"net":{"value":"total":{"value":"currency":"USD"}}"patient":{"reference":"',
    '{"resourceType":"DocumentReference","status":"current","author":[{"custodian":{"format":{',
    '"content":[{"attachment":{"contentType":"text/plain; charset=utf-8","data":"context":{',
    `{"resourceType":"Immunization","vaccineCode":${coded('http://hl7.org/fhir/sid/cvx')}`,
    '"occurrenceDateTime":"","primarySource":true,"location":{"reference":"Location?identifier=',
    '{"resourceType":"MedicationRequest","status":"active","medicationCodeableConcept":',
    coded('http://www.nlm.nih.gov/research/umls/rxnorm'),
    '"authoredOn":"","dosageInstruction":[{"timing":{"repeat":{"frequency":1,"period":1,',
    '"periodUnit":"d"}},"doseAndRate":[{"doseQuantity":{"reasonReference":[{"reasonCode":[',
    '{"resourceType":"Encounter","status":"finished","class":{"system":"http://terminology.hl7.org',
    `/CodeSystem/v3-ActCode","code":"AMB"},"participant":[{"type":[${hl7('v3-ParticipationType')}`,
    '"period":{"start":"","end":""},"individual":{"reference":"Practitioner?identifier=',
    'http://hl7.org/fhir/sid/us-npi|"serviceProvider":{"reference":"Organization?identifier=',
    `{"resourceType":"Condition","clinicalStatus":${hl7('condition-clinical')}resolved"}]},`,
    `"verificationStatus":${hl7('condition-ver-status')}confirmed"}]},`,
    `${hl7('condition-category')}encounter-diagnosis","display":"Encounter Diagnosis"}]}],`,
    '"onsetDateTime":"","abatementDateTime":"","recordedDate":" (disorder) (finding) (procedure)',
    `{"resourceType":"Procedure","status":"completed","code":${coded('http://snomed.info/sct')}`,
    '"performedPeriod":{"start":"{"resourceType":"DiagnosticReport","performer":[{"presentedForm":[',
    `${hl7('v2-0074')}LAB","display":"Laboratory"}]}],"result":[{"reference":"Observation/`,
    '"identifier":[{"use":"official","system":"urn:ietf:rfc:3986","value":"urn:uuid:',
    '"meta":{"versionId":"1","lastUpdated":"20"profile":["http://hl7.org/fhir/us/core/',
    'StructureDefinition/us-core-observation-lab"]},"component":[{"valueCodeableConcept":',
    ' [Mass/volume] in Serum or Plasma in Blood by Automated count vital-signs","display":"Vital signs',
    `{"resourceType":"Observation","id":"","status":"final","category":[${hl7('observation-category')}`,
    `laboratory","display":"Laboratory"}]}],"code":${coded('http://loinc.org')}","display":""}],"text":"`,
    '"},"subject":{"reference":"Patient/"},"encounter":{"reference":"urn:uuid:"},',
    '"effectiveDateTime":"20T00:00:00+00:00","issued":"20","valueQuantity":{"value":,"unit":"",',
    '"system":"http://unitsofmeasure.org","code":""}}',
  ].join(''),
);

/** Less memory than the usual, since setting that up takes longer than a resource does. */
const OPTIONS = { dictionary, windowBits: 14, memLevel: 5, chunkSize: 4_096 };

export const deflate = (content: Buffer) => deflateRawSync(content, OPTIONS);
export const inflate = (deflated: Buffer) => inflateRawSync(deflated, OPTIONS);
