// What an institution is told of a form that it has entered.
import type { Hierarchies } from '../../consent/hierarchy.js';
import type { Rule } from '../../consent/rule.js';
import { bearsOn, intersect, isWithin } from '../../consent/scope.js';
import { versionOf } from '../rules/chronology.js';
import type { StoredRule } from '../rules/tables.js';

export const WARNINGS = {
  noRule: 'it makes no rule, so it changes nothing',
  outdated: 'a later version of this form counts, so this one ends nothing',
  struckOut: 'this form was entered in error; only a later version, or another number, counts',
  parted:
    'this version may be meant for another record that was merged with hers. What it refuses or ' +
    'ends counts; only a later version, or another number, can allow more',
  endsNothing: 'no form with this number was entered for her, so it ends nothing',
  nothingGranted: 'she was sharing nothing of what it refuses; it holds all the same',
  refusalOverriddenByForm: 'a later form grants some of what it refuses, and that form counts',
  refusalOverridden: 'she has since granted some of what it refuses, and that counts',
  overridesForm: 'it grants some of what an earlier form refused',
  overridesRefusal: 'it grants some of what she had refused before',
  grantNarrowed: 'some of what it grants stays refused',
  stillShared: 'some of what it had granted is still shared under another grant',
  endsAtMajority: 'she was a minor and did not sign it herself, so it ends when she comes of age',
  keyBound: 'she has bound a key, so only she can grant, or lift a refusal',
  refusalsStay: 'a refusal of its date may be of another form, so it stays until she grants anew',
  corrected: 'it was entered for another patient before, and no longer counts for that one',
  sameNumber:
    'another patient has a form with this number. The grants of the older one have ended; if ' +
    'that was a mistake in whole, enter it for its patient as entered-in-error',
} as const;
export type Warning = keyof typeof WARNINGS;

/** They tell of her own rules. A dry run leaves nothing in her trail, and so must not give them. */
export const CONFIDENTIAL_WARNINGS: readonly Warning[] = [
  'nothingGranted',
  'refusalOverridden',
  'overridesRefusal',
  'grantNarrowed',
  'stillShared',
];

export interface Entered {
  readonly outcome:
    'imported' | 'ended' | 'unchanged' | 'outdated' | 'beforeErasure' | 'waiting' | 'struckOut';
  /** Numbers of rules. */
  readonly granted: number;
  readonly refused: number;
  readonly ended: number;
  readonly warnings: readonly Warning[];
}

export interface Change {
  readonly added: readonly StoredRule[];
  readonly ended: readonly StoredRule[];
}

/**
 * How a form's rules fare among her others.
 *
 * @param standing all her rules after the change, as they count
 */
export function collisions(
  trees: Hierarchies,
  institution: string,
  standing: readonly StoredRule[],
  { added, ended }: Change,
): Warning[] {
  const found = new Set<Warning>();
  const form = added[0] && versionOf(added[0]);
  const isOther = (rule: StoredRule) => form === undefined || versionOf(rule) !== form;
  const isOurs = ({ document }: StoredRule) => document?.enteredBy === institution;
  const grants = standing.filter((rule) => rule.effect === 'grant' && isOther(rule));
  const refusals = standing.filter((rule) => rule.effect !== 'grant' && isOther(rule));
  const places = new Map(standing.map(({ id }, at) => [id, at]));
  const beats = (grant: StoredRule, refusal: StoredRule) =>
    refusal.effect === 'revoke' &&
    (places.get(grant.id) ?? -1) > (places.get(refusal.id) ?? -1) &&
    reaches(trees, grant, refusal);

  for (const made of added) {
    const rule = standing[places.get(made.id) ?? -1];
    if (!rule) continue;
    if (rule.effect !== 'grant') {
      for (const grant of grants.filter((one) => beats(one, rule))) {
        found.add(isOurs(grant) ? 'refusalOverriddenByForm' : 'refusalOverridden');
      }
      continue;
    }
    if (rule.period.to < made.period.to) found.add('endsAtMajority');
    for (const refusal of refusals.filter((one) => reaches(trees, made, one))) {
      if (!beats(rule, refusal)) found.add('grantNarrowed');
      else found.add(isOurs(refusal) ? 'overridesForm' : 'overridesRefusal');
    }
  }

  if (added.some(({ effect }) => effect === 'grant')) return [...found];
  const withdrawn = ended.filter(({ effect }) => effect === 'grant');
  const isShared = (scope: Rule) => grants.some((grant) => reaches(trees, grant, scope));
  const isInVain = added.length > 0 && withdrawn.length === 0 && !added.some(isShared);
  if (isInVain) found.add('nothingGranted');
  if (added.length === 0 && withdrawn.some(isShared)) found.add('stillShared');
  return [...found];
}

/** Whether a grant gives anything of what another rule is about. */
function reaches(trees: Hierarchies, grant: Rule, other: Rule): boolean {
  const both = intersect(trees, grant, other);
  if (!both) return bearsOn(trees, grant, other);
  return ![...grant.except, ...other.except].some((hole) => isWithin(trees, both, hole));
}
