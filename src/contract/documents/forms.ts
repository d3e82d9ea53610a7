// The forms that institutions have entered, each with what its versions have come to.
import { hash } from 'node:crypto';
import { z } from 'zod';
import { ruleInput, scopeInput } from '../../consent/rule.js';
import { identifier } from '../core/inputs.js';
import { compound, Table, type Rows } from '../core/table.js';
import { findRule } from '../rules/rules.js';
import type { StoredRule } from '../rules/tables.js';

const rules = z.array(
  ruleInput.extend({
    except: z.array(scopeInput).max(256).optional(),
    /** It refuses only what lies before her earliest period of collection. */
    beforeCollection: z.literal(true).optional(),
    /** Of one of the institution's own forms. */
    part: z.string().max(128).optional(),
  }),
);

/** One version of a form. */
export const formVersion = z.strictObject({
  patient: identifier,
  key: z.string().max(2_048),
  date: z.number().int(),
  /** Where the day, month or year ends, if it has no time. */
  dateEnd: z.number().int().optional(),
  updatedAt: z.number().int(),
  active: z.boolean(),
  /** It should never have been entered. */
  mistaken: z.literal(true).optional(),
  /** Of one that is not active, only the refusals count. */
  rules,
  /** What one that is not active refuses, if it has no earlier version to end. */
  names: rules.optional(),
  signer: z.enum(['patient', 'other']).optional(),
  /** The institution has said when the grants of another signer end. */
  signerSettled: z.literal(true).optional(),
  /** Set if the key can tell that the form has been corrected to another patient. */
  identity: z
    .strictObject({ resource: z.string().max(1_024).optional(), unique: z.boolean() })
    .optional(),
});
export type FormVersion = z.output<typeof formVersion>;
export type FormRule = FormVersion['rules'][number];

export interface Form {
  readonly key: string;
  /** Of the version that counts. Empty if that must take effect anew when it comes again. */
  readonly digest: string;
  readonly updatedAt: number;
  readonly active: boolean;
  /** Those of that version, and the refusals of all others. */
  readonly rules: readonly string[];
  /** Absent from a form that release 0.1.0 read, as is all that follows. */
  readonly enteredBy?: string;
  readonly date?: number;
  readonly resource?: string;
  readonly mistaken?: true;
  /** The digests of its other versions. */
  readonly seen?: readonly string[];
}
export const forms = Table.ofParty<Form>('consentDocument', 'keyed');
/** By institution and key: the patients for whom it was entered. */
export const formBearers = Table.lookup<string>('formBearer', 'keyed');

export const formKey = (institution: string, key: string) => compound(institution, key);

/** Release 0.1.0 stored a form under its key alone, whichever institution had entered it. */
export function findForm(rows: Rows, patient: string, institution: string, key: string) {
  const own = rows.get(forms, patient, formKey(institution, key));
  const old = own ? undefined : rows.get(forms, patient, key);
  if (!old) return own;
  const [first] = rulesOfForm(rows, patient, old);
  return (old.enteredBy ?? first?.document?.enteredBy ?? institution) === institution
    ? old
    : undefined;
}

/** Also those that have ended. A merge may have put a narrower grant in the place of its own. */
export function rulesOfForm(rows: Rows, patient: string, form: Form | undefined): StoredRule[] {
  const latest = (id: string): StoredRule[] => {
    const rule = findRule(rows, patient, id);
    return rule?.replacedBy === undefined ? (rule ? [rule] : []) : latest(rule.replacedBy);
  };
  return (form?.rules ?? []).flatMap(latest);
}

const LONGEST_DAY = 25 * 3_600_000;

/** For a version that has nothing which release 0.1.0 misread, it is the digest of that release. */
export function digestOf(version: Omit<FormVersion, 'patient' | 'key' | 'updatedAt'>): string {
  const { date, dateEnd = date, active, rules, mistaken, names, signer } = version;
  const more = { mistaken, names, signer, end: dateEnd - date > LONGEST_DAY ? dateEnd : undefined };
  const isPlain = Object.values(more).every((value) => value === undefined);
  return hash('sha256', JSON.stringify([date, active, rules, ...(isPlain ? [] : [more])]));
}

export const refuses = ({ effect }: Pick<StoredRule, 'effect'>) => effect !== 'grant';
