import { field, textField } from './json.js';

export interface Resource {
  readonly resourceType: string;
  readonly [element: string]: unknown;
}

export function isResource(value: unknown): value is Resource {
  const type = field(value, 'resourceType');
  return typeof type === 'string' && /^[A-Z][A-Za-z]{1,63}$/.test(type);
}

/** The relative reference by which others name this resource, such as `Condition/123`. */
export function recordName(resource: Resource): string | undefined {
  const id = textField(resource, 'id');
  return id === undefined ? undefined : `${resource.resourceType}/${id}`;
}

/** Drops the version. A server's address stays: another server's Patient/1 is not ours. */
export function normaliseReference(reference: string): string {
  const trimmed = reference.trim();
  return trimmed.includes('?') ? trimmed : trimmed.replace(/\/_history(\/[^/]*)?$/, '');
}
