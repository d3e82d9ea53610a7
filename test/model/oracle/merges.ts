// What a merge, and the undoing of one, do to what has been said.
import { STRANGER, weaken } from './facts.js';
import { DOUBT, NO, YES } from './world.js';

export function merge(facts, from, into, id) {
  const sides = [from.circle, into.circle];
  facts.merges.push({ id, from, into, sides, step: facts.step });
  for (const version of facts.of(facts.versions, from)) {
    const shared = facts.of(facts.versions, into).filter(({ key }) => key === version.key);
    for (const one of shared.length > 0 ? [version, ...shared] : []) {
      one.isJoined = true;
      const grants = facts.rules.filter(({ form, effect }) => form === one && effect === 'grant');
      weaken(grants, DOUBT);
    }
  }
  weaken(linksBetween(facts, from, into), NO);
  from.into = into;
  into.circle |= from.circle;
  from.wasMerged = into.wasMerged = true;

  if (facts.isDead(into)) {
    facts.endDelegations(facts.of(facts.delegations, into));
  }
  for (const { holds } of facts.standing(facts.optOuts, into)) {
    weaken(facts.of(facts.emergencies, into), YES - holds);
  }
}

export const linksBetween = (facts, a, b) =>
  facts.links.filter(({ from, ends }) => from && ends & a.circle && ends & b.circle);

function partOf(said, circle) {
  const { author } = said;
  const isStranger = author?.delegate && (author.circle & circle) !== author.circle;
  return { ...said, circle, author: isStranger ? STRANGER : author };
}

/** Either person may have said what came since: a refusal holds for both, and a grant for neither. */
export function unmerge(facts, made) {
  const { from, into, sides, step } = made;
  const both = { circle: into.circle };
  const since = (all) => facts.of(all, both).filter((one) => one.step > step);
  facts.merges.splice(facts.merges.indexOf(made), 1);
  facts.endDelegations(since(facts.delegations));
  facts.endEmergencies(both);
  weaken([...since(facts.assets), ...since(facts.deaths)], NO);

  for (const refusal of facts.of([...facts.rules, ...facts.optOuts], both)) {
    if (refusal.effect === 'grant' || refusal.step > step) continue;
    if (refusal.lifted?.step > step) refusal.holds = refusal.lifted.holds;
    if (refusal.struckAt > step) refusal.holds = DOUBT;
  }
  for (const reservation of since(facts.reservations)) {
    const { grant } = reservation;
    const side = sides.find((circle) => circle & grant.circle);
    if (grant.step < step) facts.reservations.push(partOf(reservation, side));
    reservation.author = STRANGER;
    weaken([reservation], DOUBT);
  }
  for (const rule of since(facts.rules)) {
    if (rule.effect === 'grant') rule.holds = NO;
    // It is a refusal only in that it leaves the decision to the grants that end here.
    else if (rule.isJoining) Object.assign(rule, { holds: DOUBT, isUndone: true });
  }
  if (since(facts.rules).some(({ isChoice }) => isChoice)) facts.mayHaveLeft(both, STRANGER);
  for (const all of [facts.rules, facts.optOuts]) {
    for (const said of since(all).filter(({ effect }) => effect !== 'grant')) {
      all.push({ ...partOf(said, sides[0]), id: undefined, isShared: true });
      Object.assign(said, partOf(said, sides[1]));
    }
  }
  for (const version of facts.of(facts.versions, both)) {
    version.mixedWith |= both.circle;
    version.isVague ||= version.step > step;
  }
  for (const sheet of facts.of(facts.sheets, both)) sheet.isTangled = true;
  // Nothing says whose a link is that was made or dropped since.
  for (const link of facts.links.filter(({ ends }) => ends & both.circle)) {
    if (link.step > step) weaken([link], DOUBT);
    if (link.step < step && link.holds === YES) continue;
    if (link.ends & ~both.circle) facts.links.push({ ends: link.ends | both.circle, holds: DOUBT });
  }

  from.into = undefined;
  into.circle = sides[1];
}
