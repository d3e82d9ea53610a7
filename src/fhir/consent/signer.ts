// Whether she signed a document herself. A parent's signature ends when she comes of age.
import type { FormVersion } from '../../contract/documents/forms.js';
import { textField, valuesAt } from '../resources/json.js';
import { parseReference } from '../resources/reference.js';
import { resolve, type Placed } from './files.js';
import { isTemplate } from './policies.js';

/** They take a consent in, and do not give it. */
const STAFF = ['Practitioner', 'PractitionerRole', 'CareTeam', 'HealthcareService'];

/** @param isHer whether a Reference element leads to the document's patient */
export function signerOf(
  placed: Placed,
  isHer: (reference: unknown) => boolean,
): FormVersion['signer'] {
  const { resource } = placed;
  const kinds = ['performer', 'grantor', 'verification.verifiedWith']
    .flatMap((path) => valuesAt(resource, path))
    .map((one) => (isHer(one) ? 'patient' : typeOf(placed, one)))
    .filter((kind) => !STAFF.includes(kind));
  const isOther = kinds.some((kind) => kind !== 'patient' && kind !== 'Organization');
  if (isOther || isTemplate(resource, 'forMinor')) return 'other';
  // An organisation may be her guardian, and may be her hospital.
  return kinds.length > 0 && kinds.every((kind) => kind === 'patient') ? 'patient' : undefined;
}

function typeOf(placed: Placed, element: unknown): string {
  const reference = textField(element, 'reference') ?? '';
  const target = parseReference(reference);
  if ('type' in target) return target.type;
  return textField(resolve(placed, reference), 'resourceType') ?? textField(element, 'type') ?? '';
}
