import { textField, textsAt, valuesAt } from './json.js';
import { readIdentifier } from './reference.js';
import type { Resource } from './resource.js';

export { subjectOf, type Subject } from './subject.js';

const NAME_USES = ['official', 'usual', undefined, 'temp', 'nickname', 'maiden', 'old'];

/** What enrolment needs from a Patient resource. */
export function describePatient(patient: Resource): {
  identifiers: { system: string; value: string }[];
  name: string;
} {
  const identifiers = new Map(
    valuesAt(patient, 'identifier')
      .flatMap((element) => readIdentifier(element) ?? [])
      .map((identifier) => [JSON.stringify(identifier), identifier]),
  );
  const names = valuesAt(patient, 'name')
    .toSorted((a, b) => rank(a) - rank(b))
    .map(displayName);
  return { identifiers: [...identifiers.values()], name: names.find((name) => name !== '') ?? '' };
}

function rank(name: unknown): number {
  const index = NAME_USES.indexOf(textField(name, 'use'));
  return index < 0 ? NAME_USES.length : index;
}

function displayName(name: unknown): string {
  return (
    textField(name, 'text') ?? [...textsAt(name, 'given'), ...textsAt(name, 'family')].join(' ')
  );
}
