import { capitalise, type Words } from '../i18n/words.js';
import { lookUpFrom, type LookUp } from './companions.js';
import { DATES, FACTS, NAMES, PAST, TITLES, WITHDRAWN } from './elements.js';
import { attachedText, isObject, stringAt, textOf, valuesAt } from './values.js';

type Fact = readonly [name: string, value: string];

/** A record as a person would read it. All of it is plain text. */
export interface Readable {
  readonly title?: string;
  readonly result?: string;
  /** A status that must be read with the title, such as "entered in error". */
  readonly caution?: string;
  /** In ISO 8601. */
  readonly date?: string;
  readonly facts: readonly Fact[];
  readonly texts: readonly string[];
  /** FHIR Attachments, whose content may be inline or in a Binary. */
  readonly attachments?: readonly unknown[];
}

const MOST_FACTS = 60;
/** A role is named after its practitioner, and a mixture after its ingredients. */
const MOST_STEPS = 3;

export function readable(words: Words, content: unknown, lookUp?: LookUp): Readable {
  if (typeof content === 'string') return { facts: [], texts: [content] };
  if (isObject(content) && typeof content.resourceType === 'string')
    return resource(words, content, lookUp ?? lookUpFrom({ content }, () => undefined));
  const facts = flatten(words, content, '');
  const more = facts.length - MOST_FACTS;
  return {
    title: stringAt(content, 'title'),
    facts: facts.slice(0, MOST_FACTS),
    texts: more > 0 ? [words.t('record.moreFacts', { count: more })] : [],
  };
}

/** A value as text. A reference that has none of its own takes the name of its target. */
function named(
  words: Words,
  value: unknown,
  lookUp: LookUp,
  steps = MOST_STEPS,
): string | undefined {
  const text = textOf(words, value);
  if (text !== undefined || steps === 0) return text;
  const target = lookUp(value);
  if (!target) return undefined;
  for (const path of NAMES) {
    const names = valuesAt(target.content, path).flatMap(
      (one) => named(words, one, target.lookUp, steps - 1) ?? [],
    );
    if (names.length > 0) return path.startsWith('ingredient') ? names.join(' + ') : names[0];
  }
  return undefined;
}

function resource(words: Words, content: Record<string, unknown>, lookUp: LookUp): Readable {
  const texts = (from: unknown, paths: readonly string[]) =>
    elements(from, paths).flatMap((value) => named(words, value, lookUp) ?? []);
  const code = (text: string) => {
    const key = `code.${text.toLowerCase()}`;
    return words.has(key) ? words.t(key) : text;
  };
  const result = (from: unknown) => texts(from, ['value*', 'dataAbsentReason'])[0];

  const components = valuesAt(content, 'component').flatMap((part): Fact[] => {
    const [name, value] = [texts(part, ['code'])[0], result(part)];
    return name && value ? [[name, value]] : [];
  });
  const facts = Object.entries(FACTS).flatMap(([name, paths]): Fact[] => {
    const values = [...new Set(texts(content, paths).map(code))];
    const label = words.t(`fact.${name as keyof typeof FACTS}`);
    return values.length > 0 ? [[label, values.join('; ')]] : [];
  });
  const statuses = ['status', 'verificationStatus.coding.code', 'clinicalStatus.coding.code'].map(
    (path) => stringAt(content, path),
  );
  const caution = [...WITHDRAWN, ...PAST].find((status) => statuses.includes(status));
  const [date] = elements(content, DATES)
    .map((value) => (typeof value === 'string' ? value : stringAt(value, 'start')))
    .filter((text) => text !== undefined && /^\d{4}(-|$)/.test(text));
  const title = texts(content, TITLES)[0];
  return {
    // SNOMED CT's names end in a tag that means nothing to a patient.
    title: title && capitalise(title.replace(/ \((disorder|finding|procedure|situation)\)$/, '')),
    result: result(content),
    caution: caution && code(caution),
    date,
    facts: [...components, ...facts],
    texts: [attachedText(content) ?? []].flat(),
    attachments: elements(content, ['content.attachment', 'presentedForm']),
  };
}

function elements(from: unknown, paths: readonly string[]): unknown[] {
  const names = isObject(from) ? Object.keys(from) : [];
  const choices = (stem: string) =>
    names.filter((name) => name.startsWith(stem) && /^[A-Z]/.test(name.slice(stem.length)));
  return paths
    .flatMap((path) => (path.endsWith('*') ? choices(path.slice(0, -1)) : path))
    .flatMap((path) => valuesAt(from, path));
}

/** Content that is not FHIR, as a name and a value for each thing in it. */
function flatten(words: Words, value: unknown, name: string): Fact[] {
  if (Array.isArray(value)) return value.flatMap((item) => flatten(words, item, name));
  if (isObject(value)) {
    return Object.entries(value).flatMap(([key, inner]) => {
      const spaced = capitalise(key.replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ').toLowerCase());
      return flatten(words, inner, name ? `${name} › ${spaced}` : spaced);
    });
  }
  const text = textOf(words, value);
  return text === undefined ? [] : [[name || words.t('fact.value'), text]];
}
