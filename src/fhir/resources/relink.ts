import { isObject, valuesAt, type JsonObject } from './json.js';
import { normaliseReference, type Resource } from './resource.js';
import { hl7, OWN } from './systems.js';

/** Calls `visit` with each element that has a `reference`, however deep. */
function eachReference(value: unknown, visit: (element: JsonObject, text: string) => void): void {
  if (Array.isArray(value)) for (const item of value) eachReference(item, visit);
  if (!isObject(value)) return;
  if (typeof value.reference === 'string') visit(value, normaliseReference(value.reference));
  for (const inner of Object.values(value)) eachReference(inner, visit);
}

export function referencesIn(resource: Resource): string[] {
  const found: string[] = [];
  eachReference(resource, (_element, text) => found.push(text));
  return found;
}

/** Changes the resource in place. A reference for which `rename` has no answer stays. */
export function renameReferences(resource: Resource, rename: (text: string) => string | undefined) {
  eachReference(resource, (element, text) => {
    const reference = rename(text);
    if (reference !== undefined) Object.assign(element, { reference });
  });
}

/** As {@link renameReferences}, for the attachments whose content is a Binary. */
export function renameAttachments(
  value: unknown,
  rename: (url: string) => string | undefined,
): void {
  if (Array.isArray(value)) for (const item of value) renameAttachments(item, rename);
  if (!isObject(value)) return;
  const { url } = value;
  const renamed =
    typeof url === 'string' && /^urn:|(^|\/)Binary\//.test(url) && rename(normaliseReference(url));
  if (renamed) Object.assign(value, { url: renamed });
  for (const inner of Object.values(value)) renameAttachments(inner, rename);
}

/** The tag by which a deletion obligation names this copy. */
export const tagged = (resource: Resource, code: string) =>
  withTag(resource, { system: OWN.copy, code });

/** Says within the resource itself, wherever it is taken, that no clinician wrote it. */
export const asPatientReported = (resource: Resource) =>
  withTag(resource, {
    system: hl7('v3-ObservationValue'),
    code: 'PATRPT',
    display: 'patient reported',
  });

function withTag(resource: Resource, coding: object): Resource {
  const meta = isObject(resource.meta) ? resource.meta : {};
  const tag = [...valuesAt(meta, 'tag'), coding];
  return { ...resource, meta: { ...meta, tag } };
}
