// The Consent resources of a file, each as the rules that it comes to.
import { hash } from 'node:crypto';
import type { RuleInput } from '../../consent/rule.js';
import type { Identifier } from '../../contract/inputs.js';
import { PlacetError } from '../../errors.js';
import { parseFhirFile } from '../../input/fhir-file.js';
import { stringifyJson } from '../../input/json.js';
import { field, textField, valuesAt } from '../json.js';
import { describePatient, isSharedNumber } from '../patient.js';
import { readIdentifier } from '../reference.js';
import { isResource, normaliseReference, recordName, type Resource } from '../resource.js';
import { hl7 } from '../systems.js';
import { codingsOf, consent as consentElements, namesOf } from './elements.js';
import type { Consent, Reference } from './elements.js';
import { lookUp, type Finding } from './options.js';
import { Reading, type Setting } from './reading.js';
import { rulesFrom } from './rules.js';
import { clausesOf } from './tree.js';

export interface File {
  readonly name: string;
  readonly bytes: Buffer;
}

/** Whom a document is about, in all the ways that it says so. */
export interface Signatory {
  readonly birthDate?: string;
  readonly reference?: string;
  readonly identifiers: readonly Identifier[];
}

export interface Document {
  readonly path: string;
  readonly patient: Signatory;
  /** What makes another document a version of this one. */
  readonly key: string;
  /** When she decided, and when the document last changed. */
  readonly date: number;
  readonly updatedAt: number;
  readonly active: boolean;
  readonly rules: RuleInput[];
}

/** The ids of a patient's assets that are the record with this reference. */
export type AssetsOf = (patient: Signatory, reference: string) => string[];

export function readConsents(files: readonly File[], setting: Setting, assetsOf: AssetsOf) {
  const documents: Document[] = [];
  const problems: Finding[] = [];
  const notes: Finding[] = [];
  for (const { name, bytes } of files) {
    const reading = new Reading(setting);
    const prefix = files.length > 1 ? `${name}: ` : '';
    try {
      const placed = parseFhirFile(bytes).flatMap((value, line, all) =>
        placedIn(value, all.length > 1 ? `${prefix}[${line}]` : prefix),
      );
      const consents = placed.filter(({ resource }) => resource.resourceType === 'Consent');
      if (consents.length === 0) reading.refuse(name, 'it holds no Consent resource');
      for (const one of consents) documents.push(...(read(reading, one, assetsOf) ?? []));
    } catch (error) {
      if (!(error instanceof PlacetError)) throw error;
      reading.refuse(name, error.message);
    }
    problems.push(...reading.problems);
    notes.push(...reading.notes);
  }
  return { documents, problems, notes };
}

interface Placed {
  readonly path: string;
  readonly resource: Resource;
  /** The entries of its Bundle. */
  readonly beside: readonly unknown[];
}

function placedIn(value: unknown, path: string, beside: readonly unknown[] = []): Placed[] {
  if (!isResource(value)) throw new PlacetError('invalid-input', `${path || 'it'} is no resource`);
  const own = path.endsWith('.resource') ? path : path + value.resourceType;
  if (value.resourceType !== 'Bundle') return [{ path: own, resource: value, beside }];
  const entries = valuesAt(value, 'entry');
  return entries.flatMap((entry, index) =>
    placedIn(field(entry, 'resource'), `${own}.entry[${index}].resource`, entries),
  );
}

function read(reading: Reading, placed: Placed, assetsOf: AssetsOf): Document[] | undefined {
  const { path, resource } = placed;
  const consent = reading.parse(path, consentElements, resource);
  if (!consent) return undefined;
  const active = consent.status === 'active';
  const patient = signatoryOf(reading, placed, consent);
  const { date, updatedAt } = datesOf(reading, path, consent);
  const [identifier] = (consent.identifier ?? []).flatMap((one) => readIdentifier(one) ?? []);
  const named = identifier ? `${identifier.system}|${identifier.value}` : recordName(resource);
  if (!active && named === undefined) {
    reading.refuse(
      `${path}.id`,
      'without an id or identifier, it cannot say which consent has ended',
    );
  }
  if (!active) reading.note(`${path}.status`, 'it is not active, so it ends what it had granted');
  else checkKind(reading, path, consent);
  const rules = active
    ? rulesFrom(reading, clausesOf(reading, path, consent), {
        resolve: (reference) => resolve(placed, reference),
        assetsOf: (reference) => assetsOf(patient, normaliseReference(reference)),
      })
    : [];
  const key = named ?? hash('sha256', stringifyJson(resource));
  return [{ path, patient, key, date, updatedAt, active, rules }];
}

function resolve({ resource, beside }: Placed, { reference = '' }: Reference): unknown {
  const wanted = normaliseReference(reference);
  const isWanted = (entry: unknown) => {
    const held = field(entry, 'resource');
    return (
      textField(entry, 'fullUrl') === wanted || (isResource(held) && recordName(held) === wanted)
    );
  };
  const [first, second] = wanted.startsWith('#')
    ? valuesAt(resource, 'contained').filter((one) => `#${textField(one, 'id') ?? ''}` === wanted)
    : beside.filter(isWanted).map((entry) => field(entry, 'resource'));
  return second === undefined ? first : undefined;
}

function signatoryOf(reading: Reading, placed: Placed, consent: Consent): Signatory {
  const given = consent.patient ?? consent.subject ?? {};
  if (namesOf(given).length === 0) reading.refuse(`${placed.path}.patient`, 'it names no patient');
  const mapped = lookUp(reading.setting.mapping?.patients, namesOf(given));
  if (mapped) return { identifiers: [mapped] };
  const inFile = resolve(placed, given);
  const isPatient = isResource(inFile) && inFile.resourceType === 'Patient';
  const own = isSharedNumber(given.identifier) ? undefined : readIdentifier(given.identifier);
  const described = isPatient ? describePatient(inFile) : undefined;
  return {
    // A Patient in the same file is who the reference means, whatever earlier imports called so.
    reference: isPatient ? undefined : given.reference && normaliseReference(given.reference),
    identifiers: [...(own ? [own] : []), ...(described?.identifiers ?? [])],
    birthDate: described?.details.birthDate,
  };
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
  const date = (text === undefined ? undefined : reading.span(at, text)?.from) ?? now;
  if (date > now) reading.refuse(at, 'it is in the future');
  const updated = consent.meta?.lastUpdated;
  const span =
    updated === undefined ? undefined : reading.span(`${path}.meta.lastUpdated`, updated);
  return { date, updatedAt: Math.max(date, span?.from ?? date) };
}

function checkKind(reading: Reading, path: string, consent: Consent): void {
  const other = codingsOf(consent.scope, ...(consent.category ?? [])).find(
    ({ system, code }) => system === hl7('consentscope') && ['treatment', 'adr'].includes(code),
  );
  if (other)
    reading.refuse(`${path}.scope`, `"${other.code}" is about being treated, not about data`);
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
