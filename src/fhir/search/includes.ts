// `_include`: what a resource leads to.
import { referencesIn } from '../resources/relink.js';
import type { Resource } from '../resources/resource.js';

export interface Include {
  /** Left out, any. Likewise the other two. */
  readonly source?: string;
  readonly parameter?: string;
  readonly target?: string;
}

/** The elements in which a parameter looks, where they are not named like it. */
const ELEMENTS: Partial<Record<string, readonly string[]>> = {
  patient: ['patient', 'subject', 'beneficiary'],
  subject: ['subject', 'patient'],
  encounter: ['encounter', 'context'],
  practitioner: ['practitioner', 'participant'],
  organization: ['organization', 'managingOrganization'],
  prescription: ['authorizingPrescription', 'request'],
  request: ['request', 'basedOn'],
};

/** `*`, `Type:*`, `Type:parameter` or `Type:parameter:Target`. Undefined for anything else. */
export function parseInclude(text: string): Include | undefined {
  if (text === '*') return {};
  const [, source, parameter, target] =
    /^([A-Z][A-Za-z]+):(?:\*|([a-z][a-z-]*)(?::([A-Z][A-Za-z]+))?)$/.exec(text) ?? [];
  return source === undefined ? undefined : { source, parameter, target };
}

export function includedBy(resource: Resource, { source, parameter, target }: Include): string[] {
  if (source !== undefined && source !== resource.resourceType) return [];
  const own = parameter?.replace(/-(.)/g, (_, next: string) => next.toUpperCase());
  const names = own === undefined ? undefined : (ELEMENTS[own] ?? [own, `${own}Reference`]);
  const elements = Object.entries(resource).filter(([name]) => names?.includes(name) ?? true);
  return referencesIn({ ...Object.fromEntries(elements), resourceType: '' }).filter(
    (reference) => target === undefined || reference.startsWith(`${target}/`),
  );
}
