// Names that are the same at every hospital, and so say nothing of a patient or of the source.

/** The addresses at or below these, on the host itself or on a subdomain. */
function under(places: string): RegExp {
  const choices = places.trim().replaceAll('.', '\\.').split(/\s+/).join('|');
  return new RegExp(String.raw`^https?://([\w-]+\.)*(${choices})(/|$)`);
}

const STANDARD_HOST = under('fhir.de hl7.org loinc.org nih.gov snomed.info unitsofmeasure.org');

/** The code systems that HL7 keeps or lists, and DICOM's classes of image. */
const STANDARD_OID = /^(urn:oid:)?(2\.16\.840\.1\.113883\.[56]|1\.2\.840\.10008)\./;

const TERMINOLOGY = under(`
  ama-assn.org/go/cpt fhir.de/CodeSystem genenames.org human-phenotype-ontology.org loinc.org
  nih.gov omim.org orpha.net purl.obolibrary.org snomed.info unitsofmeasure.org whocc.no/atc
`);
const LISTED_BY_HL7 = /hl7\.org\/fhir\/sid\/(ic[dfp]|cvx|ndc)|^urn:oid:2\.16\.840\.1\.113883\.6\./;

export const isStandardUri = (uri: string) => STANDARD_HOST.test(uri) || STANDARD_OID.test(uri);

/**
 * Whether a code of this system is surely clinical, even if it equals somebody's number. Not so for
 * all under hl7.org, where sources also find a name for their tags and kinds of identifier.
 */
export const isTerminology = (uri: string) => TERMINOLOGY.test(uri) || LISTED_BY_HL7.test(uri);
