import type { Account } from '../core/caller.js';
import { Table } from '../core/table.js';
import type { Evidence, FormInput, FormKind, FormWording } from './inputs.js';

export interface BlankForm {
  readonly id: string;
  readonly institution: string;
  readonly version: number;
  /** Whoever agreed to a version before this one is to be asked again. */
  readonly asksFrom: number;
  readonly retiredAt?: number;
}
/** Among the rows of its institution. */
export const blankForms = Table.ofParty<BlankForm>('blankForm', 'keyed');

export interface FormEdition extends FormInput {
  readonly version: number;
  readonly publishedAt: number;
  readonly wording: FormWording;
}
export const formEditions = Table.ofParty<FormEdition>('formEdition', 'keyed');

/** What stands on a signed form. A correction replaces it. */
export interface Filling {
  readonly version: number;
  readonly kind: FormKind;
  readonly language: string;
  readonly parts: readonly string[];
  /** As they were at the time. */
  readonly patient: { readonly name: string; readonly birthDate?: string };
  /** Absent if she signed it herself. */
  readonly signer?: { readonly name: string; readonly relation: string };
  /** For one on paper, the start of its day. */
  readonly date: number;
  /** For one on paper, the end of its day or the moment of entry, whichever is first. */
  readonly refusesFrom: number;
  readonly until?: number;
  readonly evidence: Evidence;
}

export const ACTS = ['taken', 'corrected', 'passed', 'faulted', 'invalidated', 'parted'] as const;
export interface Step {
  readonly act: (typeof ACTS)[number];
  readonly at: number;
  readonly staff?: string;
  readonly note?: string;
  /** What a correction replaced. */
  readonly before?: Filling;
}

export const WAYS = ['portal', 'tablet', 'paper'] as const;
/** One that is `in-doubt` was signed during a merge that is now undone, and may be either's. */
export const FORM_STATES = ['valid', 'faulty', 'invalid', 'in-doubt'] as const;

export interface SignedForm extends Filling {
  readonly id: string;
  readonly institution: string;
  readonly form: string;
  readonly way: (typeof WAYS)[number];
  readonly state: (typeof FORM_STATES)[number];
  /** Set while what its last step would allow waits for a second person. */
  readonly unchecked?: true;
  readonly history: readonly Step[];
  /** In the portal: the delegate who signed, and the fingerprint of the key that she had bound. */
  readonly by?: Account['by'];
  readonly key?: string;
  /** Where the entry with its digest lies. */
  readonly entry?: { readonly party: string; readonly key: string };
}

/** With what corrections have replaced. */
export const evidenceOf = ({ evidence, history }: Pick<SignedForm, 'evidence' | 'history'>) => {
  const all = [evidence, ...history.flatMap(({ before }) => before?.evidence ?? [])];
  return [...new Map(all.map((one) => [one.blob, one])).values()];
};

/** Among the rows of its patient. */
export const signedForms = Table.ofParty<SignedForm>('signedForm', 'keyed');
/** By id: the record for which it was signed. */
export const formPatients = Table.lookup<string>('formPatient', 'single');
/** By institution: the ids of those that someone must check or put right. */
export const waitingForms = Table.lookup<string>('waitingForm', 'keyed');

export const FORM_FIGURES = ['signed', 'declined', 'withdrawn', 'expiring'] as const;
export type Counter = readonly [
  institution: string,
  form: string,
  figure: (typeof FORM_FIGURES)[number],
  month: string,
];
/** Among the rows of the institution, by the rest of the counter. */
export const formCounts = Table.ofParty<number>('formCount', 'keyed');
/** What one patient adds to those. */
export const countedForms = Table.ofParty<readonly Counter[]>('countedForms', 'single');
