// The consent semantics, word for word and by brute force. It imports nothing from src.

export const TREE_NAMES = ['role', 'institution', 'purpose', 'dataType'];

/** Each of `parents` maps a node to its parent. */
export function isUnder(parents, node, ancestor) {
  if (ancestor === undefined) return true;
  for (let at = node; at !== undefined; at = parents[at]) if (at === ancestor) return true;
  return false;
}

/** Spans are half-open pairs of whole numbers. */
export const instantsOf = ([from, to]) =>
  Array.from({ length: Math.max(0, to - from) }, (_, step) => from + step);

const within = (span, instant) => span === undefined || (span[0] <= instant && instant < span[1]);

/** @param permits whether it is in favour of access that the data lies in this scope */
function inScope(trees, scope, question, undated, permits) {
  const { processor, asset, instant } = question;
  if (!TREE_NAMES.every((tree) => isUnder(trees[tree], question[tree], scope[tree]))) return false;
  if (scope.processor !== undefined && scope.processor !== processor) return false;
  if (scope.asset !== undefined && scope.asset !== asset.id) return false;
  if (!within(scope.during, instant)) return false;
  if (scope.data === undefined) return true;
  if (asset.dated === undefined) return undated;
  // Data that lies across an end of the period counts against access.
  const inside = instantsOf(asset.dated).map((moment) => within(scope.data, moment));
  return permits ? !inside.includes(false) : inside.includes(true);
}

/** A sensitive record's ordinary type can refuse it, and never gives it. */
export function covers(trees, rule, question) {
  const isGrant = rule.effect === 'grant';
  const isIn = (asked) => inScope(trees, rule, asked, !isGrant, isGrant);
  const isOut = (asked) => rule.except.some((hole) => inScope(trees, hole, asked, true, !isGrant));
  const ordinarily = (test) =>
    question.asset.ordinary?.some((dataType) => test({ ...question, dataType })) ?? false;
  if (isIn(question)) return !isOut(question) && !(isGrant && ordinarily(isOut));
  return !isGrant && ordinarily(isIn) && !isOut(question) && !ordinarily(isOut);
}

/** @param rules oldest first */
export function allowedAt(trees, rules, requester, asset, instant) {
  return asset.dataTypes.every((dataType) => {
    const question = { ...requester, dataType, asset, instant };
    const covering = rules.filter((rule) => covers(trees, rule, question));
    if (covering.some((rule) => rule.effect === 'block')) return false;
    return covering.at(-1)?.effect === 'grant';
  });
}

/** Whether a block or a revoke decides, as opposed to no rule at all. */
export function refusedAt(trees, rules, requester, asset, instant) {
  return asset.dataTypes.some((dataType) => {
    const question = { ...requester, dataType, asset, instant };
    const covering = rules.filter((rule) => covers(trees, rule, question));
    return (
      covering.some(({ effect }) => effect === 'block') || covering.at(-1)?.effect === 'revoke'
    );
  });
}

export const allowedDuring = (trees, rules, requester, asset, span) =>
  instantsOf(span).every((instant) => allowedAt(trees, rules, requester, asset, instant));
