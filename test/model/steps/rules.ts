// What she decides, or a delegate decides for her.
import { findRule, rulesOf } from '../../../src/contract/rules/rules.js';
import { isUnder } from '../../support/consent-model.js';
import { HERSELF, OF_STUDY, weaken } from '../oracle/facts.js';
import { outranks } from '../oracle/promises.js';
import { FAR, NO, PARTS, STUDY_TYPES, TREES, YES } from '../oracle/world.js';
import { check } from '../play.js';
import { inputOf, ruleOf } from '../scopes.js';
import { numberOf, textOf } from '../stage.js';

const isGrant = ({ effect }) => effect === 'grant';

/** Has the actor try it, and checks that nobody decides beyond their delegation. */
function decide(play, actor, name, input, dataTypes) {
  const outcome = play.attempt(actor.caller, name, input);
  const limits = actor.delegation?.dataTypes;
  const isWithin = (type) => limits?.some((one) => isUnder(TREES.dataType, type, one)) ?? true;
  const isEntitled = actor.mayDecide && dataTypes.every(isWithin);
  check(outcome.error || isEntitled, 'A delegate decides beyond their delegation');
  play.meet('a delegate is stopped at their limits', !isEntitled);
  return outcome;
}

function checkMayLift(play, { author, delegation }, refusal) {
  // Of one that is shared after a merge was undone, only the refusal itself is kept.
  const isAbove =
    (delegation && !refusal.byDelegate && !refusal.isShared) ||
    outranks(play.facts, refusal.author, { author, at: play.facts.now });
  check(!isAbove || refusal.holds < YES, 'Promise 9: a delegate lifts what is not theirs to lift');
}

const cutOff = (rule, { to = FAR }) =>
  isGrant(rule) ? { ...rule, during: [rule.during[0], Math.min(rule.during[1], to)] } : rule;

export function rule(play, step, person) {
  const actor = play.actor(person, step.by);
  const { author, delegation } = actor;
  const made = ruleOf(play, person, step);
  const types = made.asset ? [] : [made.dataType];
  const { result, error } = decide(play, actor, 'updateConsent', inputOf(made), types);
  const isTooLate = isGrant(made) && (made.during[0] >= author.to || play.facts.isDead(person));
  check(
    error ? isTooLate || !actor.isFree : !isTooLate,
    'Liveness: a rule is not taken as it should be',
  );
  if (error) return;
  play.facts.addRule(person, {
    ...cutOff(made, author),
    id: result.id,
    author,
    byDelegate: !!delegation,
  });
}

function deleteRule(play, { pick = 0, by }, person) {
  const { facts, ledger } = play;
  const all = facts.standing(facts.rules, person).filter(({ id }) => id);
  const rule = all[pick % all.length];
  if (!rule) return;
  let stored = findRule(ledger, person.id, rule.id);
  while (stored?.replacedBy) stored = findRule(ledger, person.id, stored.replacedBy);
  const actor = play.actor(person, by);
  const types = rule.asset ? [] : [rule.dataType];
  const { error } = decide(play, actor, 'deleteConsent', { id: stored?.id ?? rule.id }, types);
  if (rule.effect === 'revoke') return check(error, 'Promise 9: a revoke is deleted');
  const isMoot =
    rule.holds < YES || rule.during[1] <= facts.now || (!isGrant(rule) && facts.isDead(person));
  check(!error || actor.delegation || isMoot, 'She cannot end a rule of hers');
  play.meet('a delegate cannot lift a block', !!error && actor.isFree && !isGrant(rule));
  if (error) return;
  if (!isGrant(rule)) checkMayLift(play, actor, rule);
  facts.end(person, rule, actor.author);
  if (rule.isChoice && studyGrants(play, person).length === 0) {
    facts.mayHaveLeft(person, actor.author);
  }
}
export { deleteRule as delete };

export function ask(play, step, person, record) {
  const { processor, ...terms } = play.requester({ ...step, study: false });
  if (!play.holdsRole({ processor }) || play.facts.isDead(person)) return;
  const asked = { ...terms, patient: numberOf(record.number), to: textOf(FAR), reason: 'Why' };
  const { id } = play.ledger.run({ kind: 'processor', id: processor }, 'askConsent', asked);
  const { caller } = play.actor(person);
  if (step.declines) return play.ledger.run(caller, 'declineRequest', { id });
  const { dataType = 'any', hours = 9 } = step;
  const during = [play.facts.now, play.hour(hours)];
  const { answer } = play.ledger.run(caller, 'acceptRequest', {
    id,
    dataType,
    to: textOf(during[1]),
  });
  const scope = { ...terms, processor, dataType, during, except: [] };
  play.facts.addRule(person, { effect: 'grant', ...scope, id: answer.rule, author: HERSELF });
}

const refuseStudy = (play, person, more) =>
  play.facts.addRule(person, { ...OF_STUDY, effect: 'revoke', ...more });

const studyGrants = ({ facts }, person) =>
  facts.standing(facts.rules, person).filter((one) => isGrant(one) && one.isChoice);

export function join(play, { parts = [], by }, person) {
  const { facts, ledger } = play;
  const actor = play.actor(person, by);
  const { author } = actor;
  const chosen = ['core', ...parts].flatMap((part) => PARTS[part]);
  const { error } = decide(play, actor, 'joinStudy', { id: 'study', version: 1, parts }, chosen);
  const before = studyGrants(play, person);
  const isAlready = error?.code === 'already-answered' && before.length > 0;
  check(
    !error || actor.delegation || isAlready || facts.isDead(person),
    'Liveness: she cannot join the study',
  );
  if (error) return;
  weaken(before, NO);
  // From here on only a grant that names the study counts for it, whoever makes that.
  refuseStudy(play, person, { isJoining: true, chooser: author });
  for (const dataType of STUDY_TYPES.filter((type) => !chosen.includes(type))) {
    refuseStudy(play, person, { dataType, author, isJoining: true });
  }
  const stored = rulesOf(ledger, person.id).filter((one) => isGrant(one) && one.study);
  for (const dataType of chosen) {
    const { id } = stored.find((one) => one.dataType === dataType);
    const grant = { ...OF_STUDY, effect: 'grant', dataType, during: [facts.now, FAR], id, author };
    facts.addRule(person, cutOff(grant, author));
  }
}

export function leave(play, { by }, person) {
  const { facts } = play;
  const actor = play.actor(person, by);
  const { error } = decide(play, actor, 'leaveStudy', { id: 'study' }, []);
  if (error) {
    const isShared = play.peek(person, play.requester({ study: true })).length > 0;
    const takesPart = isShared || (play.isPlain && studyGrants(play, person).length > 0);
    return check(actor.delegation || !takesPart, 'She cannot leave a study that gets her data');
  }
  const isForStudy = (one) => isGrant(one) && isUnder(TREES.purpose, 'study', one.purpose);
  check(facts.of(facts.rules, person).some(isForStudy), 'She leaves a study that she was never in');
  play.meet('she leaves a study that she never joined', studyGrants(play, person).length === 0);
  for (const grant of studyGrants(play, person)) facts.end(person, grant, actor.author);
  refuseStudy(play, person, { author: actor.author });
}

export function optOut(play, { undo, by }, person) {
  const { facts } = play;
  const actor = play.actor(person, by);
  const { error } = decide(play, actor, 'setEmergencyChoice', { optOut: !undo }, ['any']);
  check(
    !error || (undo ? actor.delegation || facts.isDead(person) : !actor.isFree),
    'Her choice for emergencies is refused',
  );
  if (error) return;
  if (!undo) {
    facts.say(facts.optOuts, person, { author: actor.author, byDelegate: !!actor.delegation });
    return facts.endEmergencies(person);
  }
  for (const refusal of facts.standing(facts.optOuts, person)) {
    checkMayLift(play, actor, refusal);
    facts.end(person, refusal);
  }
}
