// What there is to know about a number that leads to nobody, before anyone is enrolled under it.
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { sameIdentifier, spelledOut } from '../../contract/patients/numbering.js';
import { findPatient, findSubject, subjectOf } from '../../contract/patients/patients.js';
import type { Mirror } from '../storage/mirror.js';
import { INDEX } from '../storage/mirror-index.js';

/** The patient who had it until it was retired, unless someone has it now. */
export function formerBearer(mirror: Mirror, identifier: Identifier): Subject | undefined {
  if (findPatient(mirror, identifier)) return undefined;
  for (const spelled of spelledOut(mirror, identifier)) {
    for (const { group } of mirror.find(INDEX.retired(spelled))) {
      const patient = patientNow(mirror, group);
      const had = patient?.identifiers.some((one) => sameIdentifier(mirror, one, identifier));
      if (patient && had) return subjectOf(mirror, patient);
    }
  }
  return undefined;
}

const WITH_DECIMALS = /^(\d+)[.,]0+$/;
const IN_THOUSANDS = /^[1-9]\d{0,2}(?:([,.' \u00a0\u202f])\d{3})(?:\1\d{3})*(?:[.,]0{1,2})?$/;

/** Whether digits have been lost for good. */
export const isRounded = (value: string) => /^\d([.,]\d+)?e\+\d+$/i.test(value);

/**
 * What it was, if it looks as a spreadsheet would write a number. Some countries do write theirs
 * in thousands, so this alone refuses nothing.
 */
export function unformatted(value: string): string | undefined {
  if (IN_THOUSANDS.test(value)) return value.replace(/[.,]0{1,2}$/, '').replace(/\D/g, '');
  return WITH_DECIMALS.exec(value)?.[1];
}

/** Longer numbers than this a spreadsheet does not hold exactly. */
const MOST_DIGITS = 15;

/** The same number with more, and with fewer, leading zeros. */
export function withOtherZeros({ system, value }: Identifier): Identifier[] {
  const bare = /^0*(\d{1,15})$/.exec(value)?.[1];
  if (bare === undefined) return [];
  const lengths = Array.from(
    { length: MOST_DIGITS - bare.length + 1 },
    (_, more) => bare.length + more,
  );
  return lengths
    .filter((length) => length !== value.length)
    .map((length) => ({ system, value: bare.padStart(length, '0') }));
}

/** Whose number it is, were it not reformatted. */
export function bearerIfPlain(mirror: Mirror, identifier: Identifier): Subject | undefined {
  const value = unformatted(identifier.value);
  const isUnknown = value !== undefined && !findPatient(mirror, identifier);
  return isUnknown ? findSubject(mirror, { ...identifier, value }) : undefined;
}

export const plainForms = (all: readonly Identifier[]) =>
  all.flatMap((one) => {
    const value = unformatted(one.value);
    return value === undefined ? [] : [{ ...one, value }];
  });
