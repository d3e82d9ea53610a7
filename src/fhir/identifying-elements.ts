import { field, setOf, textField, type JsonObject } from './json.js';

/** Elements that identify a person, a place, a policy or a device wherever they occur. */
const REMOVED = setOf(`
  address authorString div distinctIdentifier hash locationAddress network photo position
  preAuthRef serialNumber subscriberId telecom udiCarrier valueAddress valueBase64Binary
  valueContactPoint valueHumanName
`);

const REMOVED_BY_TYPE = new Map([
  ['AuditEvent', setOf('altId query')],
  ['Bundle', setOf('link request response')],
  ['Coverage', setOf('class dependent')],
  ['Device', setOf('contact lotNumber url')],
  ['Location', setOf('alias description')],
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

/** Where an object stands: the element that holds it, and the type of the nearest resource. */
export interface Place {
  readonly key: string;
  readonly type: string;
}

/** Narratives, names, addresses and contact points, known by their shape in any element. */
export function isIdentifyingObject(object: JsonObject, { key }: Place): boolean {
  if (isExtension(key)) return IDENTIFYING_EXTENSION.test(textField(object, 'url') ?? '');
  return (
    field(object, 'div') !== undefined ||
    NAME_AND_ADDRESS_PARTS.some((part) => field(object, part) !== undefined) ||
    (CONTACT_SYSTEMS.has(textField(object, 'system') ?? '') && 'value' in object)
  );
}

export function isIdentifyingElement(name: string, parent: JsonObject, place: Place): boolean {
  if (REMOVED.has(name) || REMOVED_BY_TYPE.get(place.type)?.has(name)) return true;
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
    case 'url':
      return ATTACHMENT.test(place.key) || 'contentType' in parent;
    default:
      return false;
  }
}

export function isExtension(key: string): boolean {
  return key === 'extension' || key === 'modifierExtension';
}

function isCoding(object: JsonObject, { key }: Place): boolean {
  if ('reference' in object || 'identifier' in object) return false;
  return /coding$/i.test(key) || 'code' in object;
}
