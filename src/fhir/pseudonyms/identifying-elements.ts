import { LosslessNumber } from 'lossless-json';
import { elementOf } from '../../input/xml/r4-types.js';
import { field, setOf, textField, type JsonObject } from '../resources/json.js';
import { parseReference, readIdentifier } from '../resources/reference.js';
import { isResource, type Resource } from '../resources/resource.js';
import { R4_TYPES } from '../resources/resource-types.js';

/** Elements that identify a person, a place, a policy or a device wherever they occur. */
const REMOVED = setOf(`
  address alias authorString div distinctIdentifier hash locationAddress lotNumber network photo
  position preAuthRef serialNumber subscriberId telecom udiCarrier valueAddress valueBase64Binary
  valueContactPoint valueHumanName
`);

const REMOVED_DATATYPES = setOf('Address ContactPoint HumanName Narrative base64Binary');

const REMOVED_BY_TYPE = new Map([
  ['AuditEvent', setOf('altId query')],
  ['Bundle', setOf('link request response')],
  ['Coverage', setOf('class dependent')],
  ['Device', setOf('contact url')],
  ['Endpoint', setOf('header')],
  ['HealthcareService', setOf('comment extraDetails')],
  ['Location', setOf('description')],
]);

/** A `name` is taken to be somebody's, except in these elements. */
const NAMED_THINGS = setOf('deviceName parameter part');

/** The references whose display is a clinical term. Any other may be a person's name. */
const CLINICAL_REFERENCES = setOf(`
  addresses basedOn condition derivedFrom diagnosisReference goal hasMember itemReference
  medicationReference procedureReference reasonReference result
`);

const IDENTIFYING_EXTENSION = /name$|geolocation|birth-?(place|time)|narrative/i;
const CONTACT_SYSTEMS = setOf('email fax other pager phone sms url');
const NAME_AND_ADDRESS_PARTS = ['family', 'given', 'line', 'city', 'postalCode'];
const ATTACHMENT = /^(attachment|content|presentedForm|\w+Attachment)$/;

/** A source's own tags name its tenants, batches and rows. */
const COMMON_TAG = /^(http:\/\/terminology\.hl7\.org\/CodeSystem\/|urn:placet:)/;

export const IDENTIFIER_ELEMENT = /^(identifier|\w+Identifier|accession|requisition)$/;
const ID_DATATYPES = setOf('id oid uuid');
const NUMBER_ELEMENTS = setOf(`
  carrierHRF datasetId lotNumber preAuthRef readsetId serialNumber subscriberId uid variantsetId
`);

/** Where an object stands: the element that holds it, and the type of the nearest resource. */
export interface Place {
  readonly key: string;
  readonly type: string;
  /** What R4 has there. Resources are not validated, so names and shapes count as well. */
  readonly datatype: string;
}

export function placeOf({ resourceType: type }: Resource): Place {
  return { key: '', type, datatype: type };
}

export function placeIn({ type, datatype }: Place, key: string): Place {
  const inner = key.startsWith('_') ? 'Element' : elementOf(datatype, key)?.type;
  return { key, type, datatype: inner ?? (isExtension(key) ? 'Extension' : '') };
}

/** A Quantity has a system and a value too, but with a unit or a code. */
export function isIdentifier(object: JsonObject, { key, datatype }: Place): boolean {
  if (datatype === 'Identifier' || IDENTIFIER_ELEMENT.test(key)) return true;
  return readIdentifier(object) !== undefined && !('unit' in object || 'code' in object);
}

/** Whether the value of an element is an id, a number or a UID of the source. */
export function holdsSourceId(name: string, parent: JsonObject, place: Place): boolean {
  if (name === 'id') return isResource(parent);
  if (name === 'value') return place.datatype === 'Coverage.class' || isIdentifier(parent, place);
  if (NUMBER_ELEMENTS.has(name) || IDENTIFIER_ELEMENT.test(name)) return true;
  // A count of versions says nothing, but some sources put a key or a time there.
  if (name === 'versionId') return !/^\d{1,4}$/.test(textField(parent, name) ?? '');
  if (ID_DATATYPES.has(placeIn(place, name).datatype)) return true;
  if (!/^value(String|Code|Integer|PositiveInt|UnsignedInt|Decimal)$/.test(name)) return false;
  const label = textField(parent, isExtension(place.key) ? 'url' : 'name');
  return label !== undefined && isNamedAsId(label, scalarText(parent[name]) ?? '');
}

/** For what FHIR does not define: an extension, a parameter, or a key of other JSON. */
export function isNamedAsId(label: string, value: string): boolean {
  const words = label.replace(/([a-z])(?=[A-Z])/g, '$1 ').toLowerCase();
  if (/(^|[^a-z])(g?u{0,2}id|oid|identifier|mrn|npi|ssn|bsn|accession)$/.test(words)) return true;
  // The number of a dose or of her pregnancies is a small one.
  return /(number|nummer|nr|key)$/.test(words) && /\d{4}/.test(value);
}

/** A number may be an id as well as a string may. */
export function scalarText(value: unknown): string | undefined {
  const isScalar =
    typeof value === 'string' || typeof value === 'number' || value instanceof LosslessNumber;
  return isScalar ? value.toString() : undefined;
}

/** Narratives, names, addresses and contact points, known by their shape in any element. */
export function isIdentifyingObject(object: JsonObject, { key }: Place): boolean {
  if (isExtension(key)) return IDENTIFYING_EXTENSION.test(textField(object, 'url') ?? '');
  if (key === 'tag') return !COMMON_TAG.test(textField(object, 'system') ?? '');
  return (
    field(object, 'div') !== undefined ||
    NAME_AND_ADDRESS_PARTS.some((part) => field(object, part) !== undefined) ||
    (CONTACT_SYSTEMS.has(textField(object, 'system') ?? '') && 'value' in object)
  );
}

export function isIdentifyingElement(name: string, parent: JsonObject, place: Place): boolean {
  if (REMOVED.has(name) || REMOVED_BY_TYPE.get(place.type)?.has(name)) return true;
  if (REMOVED_DATATYPES.has(placeIn(place, name).datatype)) return true;
  switch (name) {
    case 'name':
      return !NAMED_THINGS.has(place.key);
    case 'source':
      return place.key === 'meta';
    case 'display':
      return !isCoding(parent, place) && !CLINICAL_REFERENCES.has(place.key);
    case 'data':
      // The data of SampledData is a waveform, and that of a Consent lists references.
      return typeof parent[name] === 'string' && field(parent, 'origin') === undefined;
    case 'title':
      return isAttachment(parent, place);
    case 'url':
      return isAttachment(parent, place) && !leadsToResource(textField(parent, name) ?? '');
    default:
      return false;
  }
}

export function isExtension(key: string): boolean {
  return key === 'extension' || key === 'modifierExtension';
}

export function isAttachment(object: JsonObject, { key, datatype }: Place): boolean {
  return datatype === 'Attachment' || ATTACHMENT.test(key) || 'contentType' in object;
}

/** Such as the Binary that is released with a document. */
function leadsToResource(url: string): boolean {
  const target = parseReference(url);
  return target.form === 'literal' ? R4_TYPES.has(target.type) : 'id' in target;
}

function isCoding(object: JsonObject, { key }: Place): boolean {
  if ('reference' in object || 'identifier' in object) return false;
  return /coding$/i.test(key) || 'code' in object;
}
