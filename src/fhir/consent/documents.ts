// A Consent resource as one version of a form, with the rules that it comes to.
import { hash } from 'node:crypto';
import { ALWAYS } from '../../consent/period.js';
import type { FormRule, FormVersion } from '../../contract/documents/forms.js';
import { stringifyJson } from '../../input/json/json.js';
import { field, valuesAt } from '../resources/json.js';
import { readIdentifier } from '../resources/reference.js';
import { normaliseReference, recordName, type Resource } from '../resources/resource.js';
import { revisionOf } from '../resources/versions.js';
import type { Surroundings } from './conditions.js';
import { consent as consentElements, namesOf, reference, type Consent } from './elements.js';
import { isConsent, resolve, resourcesIn, type File, type Placed } from './files.js';
import { withPoliciesRead } from './mii.js';
import { isTemplate } from './policies.js';
import { Reading, type Setting } from './reading.js';
import { distinct, rulesFrom } from './rules.js';
import { signerOf } from './signer.js';
import { clausesOf, scopesOf, type Clause } from './tree.js';

export interface Document extends Omit<FormVersion, 'patient' | 'identity' | 'signerSettled'> {
  /** Its `meta.versionId`, if that is a number. */
  readonly versionId?: number;
}

/** What only a node knows of a document's patient. */
export interface Acquaintance {
  /** The ids of her assets that are the record with this reference. */
  readonly assetsOf: (reference: string) => string[];
  /** Whether a Reference element leads to her. */
  readonly isHer?: (element: unknown) => boolean;
}

/** She has said no by these. The others have not come to a decision, or take one back as an error. */
const REFUSING = ['inactive', 'rejected', 'not-done'];

export const patientElementOf = (resource: Resource) =>
  field(resource, 'patient') ?? field(resource, 'subject');

/** What a mapping may call a Reference element. */
export const namesIn = (element: unknown) => namesOf(reference.safeParse(element).data ?? {});

/** Its business identifier, which makes another document a version of it before its id does. */
export function formNumberOf(resource: Resource): string | undefined {
  const [first] = valuesAt(resource, 'identifier').flatMap((one) => readIdentifier(one) ?? []);
  return first && `${first.system}|${first.value}`;
}

const careScopeOf = (consent: Consent) =>
  scopesOf(consent).find((code) => ['treatment', 'adr'].includes(code));

/** Whether it is a consent to be treated or an advance directive, and so not about data. */
export function isAboutCare(resource: Resource): boolean {
  const { data } = consentElements.safeParse(resource);
  return data !== undefined && careScopeOf(data) !== undefined;
}

/** All Consents of some files, without a node. */
export function readConsents(
  files: readonly File[],
  setting: Setting,
  assetsOf: (document: Placed, reference: string) => string[],
) {
  const { resources, problems } = resourcesIn(files);
  const all = resources
    .filter(isConsent)
    .map((one) => readConsent(one, setting, { assetsOf: (name) => assetsOf(one, name) }));
  return {
    documents: all.flatMap(({ document }) => document ?? []),
    problems: [...problems, ...all.flatMap((one) => one.problems)],
    notes: all.flatMap(({ notes }) => notes),
  };
}

/** With any problem, the document must not be entered. */
export function readConsent(placed: Placed, setting: Setting, known: Acquaintance) {
  const reading = new Reading(setting);
  const consent = reading.parse(placed.path, consentElements, placed.resource);
  const document = consent && documentOf(reading, placed, consent, known);
  return { document, problems: reading.problems, notes: reading.notes };
}

function documentOf(
  reading: Reading,
  placed: Placed,
  consent: Consent,
  known: Acquaintance,
): Document {
  const { path, resource } = placed;
  const hers = namesIn(patientElementOf(resource));
  if (hers.length === 0) reading.refuse(`${path}.patient`, 'it names no patient');
  const named = formNumberOf(resource) ?? recordName(resource);
  const dates = datesOf(reading, path, consent);
  const around: Surroundings = {
    resolve: (one) => resolve(placed, one.reference),
    assetsOf: (name) => known.assetsOf(normaliseReference(name)),
  };
  const version: Document = {
    ...dates,
    key: named ?? hash('sha256', stringifyJson(resource)),
    versionId: revisionOf(resource)?.number,
    active: false,
    rules: [],
  };

  if (consent.status === 'active') {
    checkKind(reading, path, consent);
    const base = isTemplate(resource, 'refusal') ? 'deny' : reading.setting.base;
    const clauses = clausesOf(reading, path, consent, base);
    const read = withPoliciesRead(reading, clauses, resource, dates.date);
    const isHer = (element: unknown) => {
      const [name] = namesIn(element);
      return (name !== undefined && hers.includes(name)) || !!known.isHer?.(element);
    };
    const signer = signerOf(placed, isHer);
    return { ...version, active: true, rules: rulesFrom(reading, read, around), signer };
  }

  const mistaken = consent.status === 'entered-in-error' || undefined;
  const refuses = REFUSING.includes(consent.status) && careScopeOf(consent) === undefined;
  const names = refuses ? namedBy(reading.setting, placed, consent, dates.date, around) : [];
  if (named === undefined && (mistaken ?? !names)) {
    const message = 'without an id or identifier, it cannot say which consent has ended';
    reading.refuse(`${path}.id`, message);
  }
  if (mistaken) return { ...version, mistaken };
  const ifNew = names?.length ? '; if it is new here, it refuses all that it names' : '';
  reading.note(`${path}.status`, `it is not active, so it ends what it had granted${ifNew}`);
  return { ...version, names };
}

/** All that a document is about, as refusals for good. Undefined if it does not say. */
function namedBy(
  setting: Setting,
  { path, resource }: Placed,
  consent: Consent,
  date: number,
  around: Surroundings,
): FormRule[] | undefined {
  // Systems cut a period short when they end a consent.
  const reading = new Reading({ ...setting, narrow: true, root: 'deny', now: ALWAYS.from });
  const isResearch = scopesOf(consent).includes('research') || isTemplate(resource, 'refusal');
  const base = isResearch && !consent.provision ? 'deny' : undefined;
  const denies = new Map<Clause, Clause>();
  for (const clause of clausesOf(reading, path, consent, base)) {
    const ancestors = clause.ancestors.map((one) => denies.get(one) ?? one);
    denies.set(clause, { ...clause, ancestors, type: clause.type && 'deny' });
  }
  const clauses = withPoliciesRead(reading, [...denies.values()], resource, date);
  const rules = rulesFrom(reading, clauses, around);
  if (reading.problems.length > 0) return undefined;
  return distinct(rules.map(({ from, to, ...rule }) => ({ ...rule, effect: 'revoke' })));
}

function datesOf(reading: Reading, path: string, consent: Consent) {
  const at = `${path}.${consent.subject ? 'date' : 'dateTime'}`;
  const text = consent.dateTime ?? consent.date ?? reading.setting.date;
  const { now } = reading.setting;
  if (text === undefined && consent.status === 'active') {
    reading.refuse(
      at,
      'without a date, it cannot be weighed against her other choices',
      '--date DATE',
    );
  }
  const { lastUpdated } = consent.meta ?? {};
  const updated =
    lastUpdated === undefined ? undefined : reading.span(`${path}.meta.lastUpdated`, lastUpdated);
  const span = text === undefined ? undefined : reading.span(at, text);
  const date = span?.from ?? Math.min(updated?.from ?? now, now);
  if (date > now) reading.refuse(at, 'it is in the future');
  const dateEnd = text?.includes('T') ? undefined : span?.to;
  return { date, dateEnd, updatedAt: Math.max(date, updated?.from ?? date) };
}

function checkKind(reading: Reading, path: string, consent: Consent): void {
  const other = careScopeOf(consent);
  if (other) reading.refuse(`${path}.scope`, `"${other}" is about being treated, not about data`);
  for (const name of ['modifierExtension', 'implicitRules'] as const) {
    if (consent[name] !== undefined) reading.refuse(`${path}.${name}`, 'it changes the meaning');
  }
  if (consent.verification?.some(({ verified }) => String(verified) !== 'true')) {
    reading.refuse(`${path}.verification`, 'it has not been verified with her');
  }
  if (consent.policyBasis !== undefined) {
    reading.refuse(`${path}.policyBasis`, 'its terms are in a policy that Placet cannot read');
  }
}
