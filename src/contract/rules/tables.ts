import type { Rule, Scope, Wording } from '../../consent/rule.js';
import type { Account } from '../core/caller.js';
import { Table } from '../core/table.js';

export interface StoredRule extends Rule {
  readonly id: string;
  readonly createdAt: number;
  readonly deletedAt?: number;
  /** Who ended it, if that was a delegate; null for herself. Release 0.1.0 did not say. */
  readonly deletedBy?: Account['by'] | null;
  /** `because` is the refusal in another record for which a merge added it. */
  readonly except: readonly (Scope & { readonly because?: string })[];
  readonly wording?: Wording;
  /** Set when an institution entered it for her, from a document of that date. */
  readonly document?: {
    readonly date: number;
    readonly enteredBy: string;
    /** The key of its form. Release 0.1.0 kept neither this nor what follows. */
    readonly form?: string;
    /**
     * The digest of the latest version of its form that has the rule. A refusal has none if it only
     * stands for the form's end, from which a later version can start anew.
     */
    readonly version?: string;
    /** When its refusals count from, which for one with only a day is later than its `date`. */
    readonly deniesFrom?: number;
    readonly signer?: 'patient' | 'other';
    /** For a grant of one of the institution's own forms: the part that she ticked. */
    readonly part?: string;
  };
  /** Set when it ended by no choice of hers: a later document, a new study consent or a merge. */
  readonly superseded?: true;
  /** Set when it ended with its maker's guardianship. What it left out is still a refusal. */
  readonly lapsed?: true;
  /** The narrower grant that a merge put in its place. */
  readonly replacedBy?: string;
  readonly madeBy?: Account['by'];
  /** The study, and the version of it, that she joined or left by this rule. */
  readonly study?: { readonly id: string; readonly version: number };
}
/** Both under the same keys, in the order in which she decided. */
export const ruleHistory = Table.ofParty<StoredRule>('rule', 'ordered');
export const liveRules = Table.ofParty<StoredRule>('liveRule', 'ordered');
export const ruleKeys = Table.ofParty<string>('ruleKey', 'keyed');
export const liveRuleCounts = Table.ofParty<number>('liveRuleCount', 'single');
/** By purpose, role, institution and processor: the candidates for a cohort. */
export const grantsByAudience = Table.lookup<{ patient: string; dataType: string; to: number }>(
  'grant',
  'keyed',
);
