import type { Tree } from '../../consent/hierarchy.js';

export const hl7 = (name: string) => `http://terminology.hl7.org/CodeSystem/${name}`;

export const concept = (system: string, code: string) => ({ coding: [{ system, code }] });

/** How Placet's own ids are written in FHIR. */
export const OWN = {
  role: 'urn:placet:role',
  institution: 'urn:placet:institution',
  purpose: 'urn:placet:purpose',
  dataType: 'urn:placet:data-type',
  patient: 'urn:placet:patient',
  processor: 'urn:placet:processor',
  asset: 'urn:placet:asset',
  rule: 'urn:placet:rule',
  action: 'urn:placet:action',
  entry: 'urn:placet:entry',
  copy: 'urn:placet:copy',
} satisfies Record<Tree, string> & Record<string, string>;

/** On a deny: it also beats later grants. */
export const BLOCK = 'urn:placet:extension:block';
/** On a nested provision: its parent does not apply here, and nothing more is said. */
export const GAP = 'urn:placet:extension:gap';
