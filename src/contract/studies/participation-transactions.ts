// Joining a study, and leaving it.
import { z } from 'zod';
import { partIds, partsNamed } from '../../consent/edition.js';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import type { RuleInput } from '../../consent/rule.js';
import { textOf } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { onlyHerself } from '../delegations/delegations.js';
import { checkMayOverturn, Guardians } from '../delegations/guardians.js';
import { sightOf } from '../delegations/sight.js';
import { review } from '../obligations/holdings.js';
import { self } from '../patients/patients.js';
import { studyChoices } from '../rules/chronology.js';
import { addRule, endRule, newRule, rulesOf } from '../rules/rules.js';
import { ruleHistory, type StoredRule } from '../rules/tables.js';
import { authorise } from '../signing/signatures.js';
import { noteInStudy, studyById, studyClosed } from './studies.js';
import { participations, type Part, type Participation, type Study } from './tables.js';

/** Also to agree to a new version, or to choose other parts. */
export const joinStudy = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({
    id: nodeId,
    version: z.number().int().describe('The one that she has read'),
    parts: partIds.optional().describe('The optional ones that she chooses'),
  }),
  run(context, input): Participation {
    const { state, me, now } = context;
    const study = studyById(state, input.id);
    const { id, version } = study;
    if (study.closedAt !== undefined || study.to <= now) throw studyClosed();
    if (input.version !== version) {
      throw invalid('version', `the study is at version ${version}; read that`, 'study-changed');
    }
    const chosen = choose(study, input.parts);
    checkMayChoose(context, study, chosen);
    const parts = chosen.map((part) => part.id);
    if (hasJustThese(context, study, chosen)) {
      throw new PlacetError('already-answered', 'You take part with just these parts already');
    }
    authorise(context, input, true);

    const cleared = clear(context, study, true);
    const grants = chosen
      .flatMap(({ dataTypes }) => dataTypes)
      .map((dataType) => add(context, study, { effect: 'grant', dataType, to: textOf(study.to) }));
    const to = grants[0]?.period.to ?? study.to;
    const by = context.account.by ?? null;
    const participation = { study: id, version, parts, joinedAt: now, to, by, told: { version } };
    state.put(participations, me, id, participation);
    noteInStudy(state, id, me);
    noteChoice(context, study, chosen);
    const rules = [...cleared.rules, ...grants.map((rule) => rule.id)];
    context.record({ study: id, purpose: id, version, ...cleared, rules });
    review(context, self(context));
    return participation;
  },
});

export const leaveStudy = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ id: nodeId }),
  run(context, input): Participation {
    const { state, me, now } = context;
    const study = studyById(state, input.id);
    checkSees(context, study);
    const before = state.get(participations, me, study.id) ?? underWiderGrant(context, study);
    if (!before || !takesPart(context, before)) {
      throw new PlacetError('conflict', 'You do not take part in this study');
    }
    authorise(context, input, false);
    const participation = { ...before, withdrawnAt: now, by: context.account.by ?? null };
    noteInStudy(state, study.id, me);
    noteChoice(context, study, []);
    state.put(participations, me, study.id, participation);
    context.record({ study: study.id, purpose: study.id, ...clear(context, study, false) });
    review(context, self(context));
    return participation;
  },
});

/** @param chosen none, if she leaves */
function noteChoice(context: Context, { id: study, parts }: Study, chosen: readonly Part[]): void {
  const { state, me, now: at, account } = context;
  const isJoining = chosen.length > 0;
  const others = parts.filter((part) => !chosen.includes(part));
  const declined = isJoining ? others.flatMap(({ dataTypes }) => dataTypes) : [ROOT];
  const choice = { id: context.newId(), study, at, by: account.by, isJoining, declined };
  state.append(studyChoices, me, choice);
}

/** After she has left, a grant that names the study brings her back into it. */
const takesPart = ({ state, me }: Context, { study, withdrawnAt }: Participation) =>
  withdrawnAt === undefined ||
  rulesOf(state, me).some(
    ({ effect, purpose, document, createdAt }) =>
      effect === 'grant' && purpose === study && !document && createdAt > withdrawnAt,
  );

/** She is in its cohort without having joined, and can leave it all the same. */
function underWiderGrant(context: Context, { id, version, to }: Study): Participation | undefined {
  if (!hasWiderGrant(context, id)) return undefined;
  return { study: id, version, parts: [], joinedAt: context.now, to, told: { version } };
}

const hasWiderGrant = ({ state, me, hierarchies }: Context, study: string) =>
  rulesOf(state, me).some(
    (rule) =>
      rule.effect === 'grant' &&
      rule.study?.id !== study &&
      hierarchies.purpose.contains(rule.purpose, study),
  );

/** A choice replaces the last for every part. The answer does not tell whether she takes part. */
function checkSees(context: Context, study: Study): void {
  const sight = sightOf(context);
  if (!sight.seesStudy(study)) throw onlyHerself('decide about this study');
  for (const type of study.parts.flatMap(({ dataTypes }) => dataTypes))
    sight.checkCovers(type, 'id');
}

/** A guardian does not bring her back into a study, or a part of one, that someone else refused. */
function checkMayChoose(context: Context, study: Study, chosen: readonly Part[]): void {
  checkSees(context, study);
  const sight = sightOf(context);
  if (!chosen.every((part) => sight.seesPart(part))) throw onlyHerself('choose this part');
  const types = chosen.flatMap(({ dataTypes }) => dataTypes);
  const what = 'undo a withdrawal or a choice of parts';
  const guardians = new Guardians(context.state, self(context), context.now, []);
  for (const made of guardians.standingChoices()) {
    const isUndone = made.declined.some((type) => type === ROOT || types.includes(type));
    if (made.study === study.id && isUndone) checkMayOverturn(context, made.by, what);
  }
  const before = context.state.get(participations, context.me, study.id);
  if (!before) return;
  const isWider =
    before.withdrawnAt !== undefined || chosen.some(({ id }) => !before.parts.includes(id));
  const grants = context.state.list(ruleHistory, context.me);
  const { by = grants.findLast((rule) => rule.study?.id === study.id)?.madeBy } = before;
  if (isWider) checkMayOverturn(context, by ?? undefined, what);
}

function choose({ parts }: Study, wanted: readonly string[] = []) {
  const ticked = partsNamed(parts, wanted);
  const chosen = parts.filter((part) => !part.optional || ticked.includes(part));
  if (chosen.length === 0) throw invalid('parts', 'choose at least one');
  return chosen;
}

/** Whether joining would change nothing: her last rules are the very grants that it would make. */
function hasJustThese({ state, me }: Context, study: Study, chosen: readonly Part[]): boolean {
  const rules = rulesOf(state, me);
  const isGrant = ({ effect, study: of }: StoredRule) => effect === 'grant' && of?.id === study.id;
  const since = rules.slice(Math.max(rules.findIndex(isGrant), 0));
  const standing = since.filter(
    (rule) => isGrant(rule) && rule.study?.version === study.version && rule.except.length === 0,
  );
  const types = chosen.flatMap(({ dataTypes }) => dataTypes);
  return (
    standing.map(({ dataType }) => dataType).join() === types.join() &&
    since.every(({ effect }) => effect !== 'revoke')
  );
}

/** Ends her earlier choices for the study. A wider grant of hers must not fill in for them. */
function clear(context: Context, study: Study, goesOn: boolean) {
  const { state, me } = context;
  const isWider = hasWiderGrant(context, study.id);
  const ended = rulesOf(state, me)
    .filter((rule) => rule.study?.id === study.id && (rule.effect === 'grant' || isWider))
    .map((rule) => {
      const superseded = goesOn || rule.effect === 'revoke' || undefined;
      return endRule(context, me, { ...rule, superseded }).id;
    });
  return { ended, rules: isWider ? [add(context, study, { effect: 'revoke' }).id] : [] };
}

function add(context: Context, { id, version }: Study, input: RuleInput) {
  const rule = {
    ...newRule(context, context.me, { ...input, purpose: id }),
    study: { id, version },
  };
  addRule(context, context.me, rule);
  return rule;
}
