// What a change would do: who gains or loses which of a patient's assets.
import { groupBy } from '../input/group-by.js';
import { mapInSteps, type Steps } from '../input/steps.js';
import { AUDIENCE_TREES, samplesOf, type Audience } from './audiences.js';
import type { AssetFacts, Requester } from './decision.js';
import { allRulesOf, decisionIn, type Situation } from './grid.js';
import type { Hierarchies } from './hierarchy.js';
import { Telling } from './telling.js';

export interface Difference {
  /** Its narrower parts for which the outcome is another have a difference of their own. */
  readonly audience: Audience;
  readonly gains: AssetFacts[];
  readonly loses: AssetFacts[];
  readonly keeps: AssetFacts[];
}

/**
 * @param after has the same assets in the same order, and its `now` is when the change applies
 * @param within all whom the change can concern
 */
export function* differences(
  before: Situation,
  after: Situation,
  within: Audience,
): Steps<Difference[]> {
  const { hierarchies, now } = after;
  const rules = [...new Set([...allRulesOf(before), ...after.rules])];
  const kinds = alike(before, after);
  const allowed = (situation: Situation, requester: Requester) => {
    const decision = decisionIn(situation, requester, now);
    return mapInSteps(kinds, ([index = -1]) => {
      const asset = situation.assets[index];
      return asset !== undefined && decision.allowedUntil(asset) > now;
    });
  };

  const told: (Difference & { outcome: string })[] = [];
  const samples = samplesOf(hierarchies, rules, within, 2 * kinds.length);
  samples.sort((a, b) => depthOf(hierarchies, a.audience) - depthOf(hierarchies, b.audience));
  for (const { audience, requester } of samples) {
    const [was, will] = [yield* allowed(before, requester), yield* allowed(after, requester)];
    const outcome = JSON.stringify([was, will]);
    const wider = told.filter((other) => encloses(hierarchies, other.audience, audience));
    const nearest = wider.filter(
      (one) => !wider.some((o) => o !== one && encloses(hierarchies, one.audience, o.audience)),
    );
    const isNews =
      nearest.length > 0
        ? nearest.some((one) => one.outcome !== outcome)
        : was.some((answer, kind) => answer !== will[kind]);
    if (!isNews) continue;
    const those = (then: boolean, later: boolean) =>
      kinds
        .filter((_, kind) => was[kind] === then && will[kind] === later)
        .flatMap((indexes) => indexes.flatMap((index) => after.assets[index] ?? []));
    const lists = {
      gains: those(false, true),
      loses: those(true, false),
      keeps: those(true, true),
    };
    told.push({ audience, outcome, ...lists });
  }
  return told.map(({ outcome, ...difference }) => difference);
}

/** The positions of the assets, in groups that no rule tells apart. */
function alike(before: Situation, after: Situation): number[][] {
  const telling = new Telling([...allRulesOf(before), ...after.rules]);
  const groups = groupBy([...before.assets.entries()], ([index, asset]) => {
    const { dataTypes, ordinary, withheld } = asset;
    const types = [dataTypes, ordinary, withheld, after.assets[index]?.dataTypes];
    return JSON.stringify(types) + telling.of(asset);
  });
  return [...groups.values()].map((group) => group.map(([index]) => index));
}

const depthOf = (hierarchies: Hierarchies, audience: Audience) =>
  AUDIENCE_TREES.reduce(
    (sum, tree) => sum + hierarchies[tree].node(audience[tree]).depth,
    audience.processor === undefined ? 0 : 1,
  );

const encloses = (hierarchies: Hierarchies, outer: Audience, inner: Audience) =>
  (outer.processor === undefined || outer.processor === inner.processor) &&
  AUDIENCE_TREES.every((tree) => hierarchies[tree].lineage(inner[tree]).includes(outer[tree]));
