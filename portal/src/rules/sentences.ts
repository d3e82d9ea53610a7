// A rule in plain sentences. They may make sharing sound wider than it is, and never narrower: a
// grant is told with all that it includes, a protection with all that it leaves open.
import { capitalise } from '../i18n/words.js';
import { IDENTITY, ROOT, SENSITIVE } from '../trees/tree.js';
import { circumstances, span, what, who, type Wording } from './phrases.js';
import { exceptionsOf, intersect, mayOverlap, mayReach, surelyContains } from './terms.js';
import type { Scope, Terms } from './terms.js';

export interface Description {
  readonly sentence: string;
  /** Part of the meaning, never small print: show all of them wherever the sentence is shown. */
  readonly notes: readonly string[];
}

export function describeRule(words: Wording, rule: Terms): Description {
  const sentence = mainSentence(words, rule);
  const exceptions = exceptionsOf(rule);
  if (rule.status && exceptions.some((scope) => surelyContains(words.trees, scope, rule))) {
    return { sentence, notes: [words.t('rule.overridden')] };
  }
  const notes = [
    ...(rule.effect === 'grant' ? inclusions(words, rule) : []),
    ...new Set(exceptions.map((scope) => exception(words, rule, scope))),
    refusesOrdinaryType(words, rule) && words.t('rule.sensitiveToo'),
    rule.effect === 'grant' && rule.asset === undefined && words.t('rule.laterRecords'),
    rule.effect === 'block' && words.t('rule.blockHolds'),
  ];
  return { sentence, notes: notes.filter((note) => note !== false) };
}

/** The text that is stored with a rule as what she agreed to. */
export const wordingOf = ({ sentence, notes }: Description) => [sentence, ...notes].join('\n');

/**
 * What other rules do to this one's promises.
 *
 * @param rules those in force, oldest first; one that is not among them counts as the newest
 */
export function caveatsOf({ t, trees }: Wording, rule: Terms, rules: readonly Terms[]): string[] {
  const grants = (some: readonly Terms[]) =>
    some.filter((other) => other.effect === 'grant' && other !== rule);
  const newer = rules.includes(rule) ? rules.slice(rules.indexOf(rule) + 1) : [];
  const reaches = (scope: Scope) => (other: Terms) => mayReach(trees, other, scope);

  if (rule.effect === 'revoke') {
    return grants(newer).some(reaches(rule)) ? [t('rule.sharedAgain')] : [];
  }
  if (rule.effect === 'block') return [];
  const leftOut = exceptionsOf(rule)
    .filter((scope) => mayOverlap(trees, rule, scope))
    .map((scope) => intersect(trees, rule, scope));
  const limits = [
    ...rules.filter(({ effect }) => effect === 'block'),
    ...newer.filter(({ effect }) => effect === 'revoke'),
  ];
  return [
    leftOut.some((scope) => grants(rules).some(reaches(scope))) && t('rule.sharedElsewhere'),
    limits.some((limit) => mayReach(trees, rule, limit)) && t('rule.limited'),
  ].filter((caveat) => caveat !== false);
}

function mainSentence(words: Wording, rule: Terms): string {
  const { effect, role = ROOT, institution = ROOT, purpose = ROOT, processor, createdAt } = rule;
  // A stored rule always has a start, which says nothing if it is when the rule was made.
  const begunAtOnce = createdAt !== undefined && rule.from !== undefined && rule.from <= createdAt;
  const when = span(words, begunAtOnce ? undefined : rule.from, rule.to);
  const denies = effect !== 'grant';
  const everyone = role === ROOT && processor === undefined;
  const sentence = words.t(
    denies && everyone ? 'rule.nobody' : rule.study ? 'rule.study' : `rule.${effect}`,
    {
      study: words.label('purpose', purpose),
      who: who(words, rule),
      one: processor !== undefined,
      where: denies && institution === ROOT ? '' : words.phrase('institution', institution),
      what: denies && isEverything(rule) ? words.t('scope.anyRecords') : what(words, rule),
      why: denies && purpose === ROOT ? '' : words.phrase('purpose', purpose),
      when: when && `, ${when}`,
    },
  );
  const tidy = sentence.replace(/ +/g, ' ').replace(/ ([,.])/g, '$1');
  return processor === undefined ? capitalise(tidy) : tidy;
}

const isEverything = ({ dataType = ROOT, asset, dataFrom, dataTo }: Scope) =>
  dataType === ROOT && (asset ?? dataFrom ?? dataTo) === undefined;

/** What a wide grant takes in that she might not think of. */
function inclusions({ t, trees, list, phrase }: Wording, rule: Terms): string[] {
  const { dataType = ROOT, asset } = rule;
  if (asset !== undefined) return [];
  const reached = (leaf: string) => mayReach(trees, rule, { dataType: leaf });
  const included = [
    dataType !== IDENTITY && reached(IDENTITY) && IDENTITY,
    !trees.dataType.contains(SENSITIVE, dataType) &&
      trees.dataType.leavesUnder(SENSITIVE).some(reached) &&
      SENSITIVE,
  ].filter((type) => type !== false);
  if (included.length === 0) return [];
  return [t('rule.includes', { what: list(included.map((type) => phrase('dataType', type))) })];
}

function exception(words: Wording, rule: Terms, scope: Scope): string {
  const asked = circumstances(words, scope);
  if (asked && isEverything(scope)) return words.t('rule.exceptRequests', { asked });
  const subject = isEverything(scope) ? words.t('scope.yourRecords') : what(words, scope);
  const text = words.t(asked ? 'rule.exceptIf' : 'rule.except', { what: subject, asked });
  const opensUndated = rule.effect !== 'grant' && (scope.dataFrom ?? scope.dataTo) !== undefined;
  return opensUndated ? `${text} ${words.t('rule.exceptUndated')}` : text;
}

/** The grid shows a sensitive diagnosis apart from the others, so she is told that both are meant. */
function refusesOrdinaryType({ trees }: Wording, rule: Terms): boolean {
  const isOrdinary = ({ dataType = ROOT }: Scope) =>
    dataType !== IDENTITY && !trees.dataType.overlap(dataType, SENSITIVE);
  if (rule.effect !== 'grant') return isOrdinary(rule);
  return (rule.except ?? []).some(isOrdinary) && mayReach(trees, rule, { dataType: SENSITIVE });
}
