import { distinct } from '../../contract/patients/details.js';
import type { Details } from '../../contract/patients/inputs.js';
import { NAME_UNKNOWN, type Name } from '../../contract/patients/names.js';
import { isPlaceholder } from '../../contract/patients/numbering.js';
import { field, setOf, textField, textsAt, valuesAt } from './json.js';
import { readIdentifier, type Identifier } from './reference.js';
import type { Resource } from './resource.js';
import { followReference, type Subject } from './subject.js';

export { subjectOf, type Subject } from './subject.js';

const NAME_USES = ['official', 'usual', undefined, 'temp', 'nickname', 'maiden', 'old'];

/** HL7 table 0203: a subscriber, a guarantor, an employer, a plan or payer, a bank account or card. */
const SHARED_TYPES = setOf('SN GI GN EN NE NH NII NIIP XV XX FI BA BC');
const SHARED_WORDS =
  /\b(polic(y|ies)|subscriber|guarantor|household|family|group) ?(number|no|id)?$/i;

export interface Description {
  /** Those that can be hers alone. */
  readonly identifiers: Identifier[];
  /** Those among them that she no longer has. */
  readonly old: Identifier[];
  readonly shared: Identifier[];
  /** Those that stand for there being none. */
  readonly placeholders: Identifier[];
  readonly name: string;
  readonly details: Details;
}

/** What enrolment needs from a Patient resource. */
export function describePatient(patient: Resource): Description {
  const elements = valuesAt(patient, 'identifier');
  const read = (some: unknown[]) => [
    ...new Map(
      some.flatMap((one) => readIdentifier(one) ?? []).map((one) => [JSON.stringify(one), one]),
    ).values(),
  ];
  const personal = elements.filter((element) => !isSharedNumber(element));
  const names = valuesAt(patient, 'name').toSorted((a, b) => rank(a) - rank(b));
  const birthDate = /^\d{4}(-\d\d){0,2}/.exec(textField(patient, 'birthDate') ?? '')?.[0];
  const birthOrder = Number(field(patient, 'multipleBirthInteger'));
  const died = textField(patient, 'deceasedDateTime')?.slice(0, 40);
  const identifiers = read(personal).filter((one) => !isPlaceholder(one));
  return {
    identifiers,
    old: read(personal.filter((element) => textField(element, 'use') === 'old')),
    shared: read(elements.filter(isSharedNumber)).filter(
      (one) =>
        !identifiers.some(({ system, value }) => system === one.system && value === one.value),
    ),
    placeholders: read(personal).filter(isPlaceholder),
    name: names.map(displayName).find((name) => name !== '') ?? '',
    details: {
      names: distinct(names.flatMap(partsOf)),
      // Systems write these where they need a date and have none.
      birthDate: /^(0001|1800|1900|9999)-(01-01|12-31)$/.test(birthDate ?? '')
        ? undefined
        : birthDate,
      birthOrder: Number.isSafeInteger(birthOrder) && birthOrder > 0 ? birthOrder : undefined,
      deceased: died ?? (field(patient, 'deceasedBoolean') === true || undefined),
    },
  };
}

/** As the ledger takes it. */
export const nameToEnrol = ({ name }: Description) => name.slice(0, 512).trim() || NAME_UNKNOWN;

export interface Link {
  readonly other: Extract<Subject, { kind: 'reference' | 'identifier' }>;
  /** Whether this is the record that ends. */
  readonly isReplaced: boolean;
}

/** The other Patient resources that it says are about the same person. */
export const linksOf = (patient: Resource): Link[] =>
  valuesAt(patient, 'link').flatMap((link) => {
    const other = followReference(field(link, 'other'), patient);
    const isReplaced = ['replaced-by', 'refer'].includes(textField(link, 'type') ?? '');
    return other.kind === 'reference' || other.kind === 'identifier' ? { other, isReplaced } : [];
  });

/** Whether an Identifier element says of itself that it is no one person's. */
export const isSharedNumber = (element: unknown) =>
  textsAt(element, 'type.coding.code').some((code) => SHARED_TYPES.has(code)) ||
  textsAt(element, 'type.text').some((text) => SHARED_WORDS.test(text));

function rank(name: unknown): number {
  const index = NAME_USES.indexOf(textField(name, 'use'));
  return index < 0 ? NAME_USES.length : index;
}

function displayName(name: unknown): string {
  return (
    textField(name, 'text') ?? [...textsAt(name, 'given'), ...textsAt(name, 'family')].join(' ')
  );
}

function partsOf(name: unknown): Name[] {
  const [given = '', family = ''] = ['given', 'family'].map((part) =>
    textsAt(name, part).join(' '),
  );
  const short = (text: string) => text.slice(0, 512);
  if (given !== '' && family !== '') return [{ given: short(given), family: short(family) }];
  return displayName(name) === '' ? [] : [{ family: short(displayName(name)) }];
}
