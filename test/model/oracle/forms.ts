// Which of a form's grants and denies count, in whatever order its versions arrive.
import { HERSELF, SIGNER, weaken } from './facts.js';
import { DOUBT, FAR, NO, YES } from './world.js';

const isGrant = ({ effect }) => effect === 'grant';

/** @param sent with `revision`, which orders the versions, and `unique` if its key is one form's */
export function enterVersion(facts, person, sent, most = YES) {
  const all = facts.versions.filter(({ key }) => key === sent.key);
  const hers = all.filter(({ circle, mixedWith }) => (circle | mixedWith) & person.circle);
  const theirs = sent.unique ? all.filter(({ circle }) => circle & ~person.circle) : [];
  const version = facts.say(facts.versions, person, { ...sent, mixedWith: 0, sent });
  const isTangled = ({ isVague, isJoined, mixedWith, isTied }) =>
    isVague || isJoined || mixedWith || isTied;
  const isClear = ![...hers, ...theirs].some(isTangled);
  const ifClear = isClear ? NO : DOUBT;

  const denied = sent.active || hers.length > 0 ? [] : sent.names;
  const stated = sent.mistaken ? [] : sent.rules.filter((one) => sent.active || !isGrant(one));
  for (const rule of stated) addRule(facts, person, version, rule, most);
  for (const rule of denied) addRule(facts, person, version, rule, theirs.length ? DOUBT : most);
  if (!isClear && !sent.active && hers.length > 0) {
    for (const rule of sent.names) addRule(facts, person, version, rule, DOUBT);
  }

  const rulesOf = (one, grants) =>
    facts.rules.filter((rule) => rule.form === one && isGrant(rule) === grants);
  const endGrants = (one, to) => weaken(rulesOf(one, true), to);
  const strike = (one, to, circle = -1) => {
    for (const deny of rulesOf(one, false).filter((rule) => rule.holds > to)) {
      deny.holds = deny.circle & circle ? to : deny.holds;
      deny.struckAt = facts.step;
    }
  };
  if (!isClear) endGrants(version, DOUBT);

  const newest = Math.max(...hers.map(({ revision }) => revision));
  const isNewest = sent.revision >= newest;
  for (const old of hers) {
    const lead = sent.revision - old.revision;
    const isOwn = !old.isVague && old.circle & person.circle;
    const ended = isOwn && (isNewest || isClear) ? NO : DOUBT;
    if (lead >= 0 && old.circle & person.circle) {
      endGrants(old, lead > 0 || !sent.active ? ended : DOUBT);
    }
    if (lead <= 0) endGrants(version, isOwn && (lead < 0 || !old.active) ? NO : DOUBT);
    if (sent.mistaken && lead >= 0) {
      const isStruck = isNewest && theirs.every(({ revision }) => revision < sent.revision);
      strike(old, isStruck ? ifClear : DOUBT, person.circle);
    }
    if (old.mistaken && lead <= 0) strike(version, old.revision === newest ? ifClear : DOUBT);
  }

  // To strike a form out for one patient says nothing of another, whose it may well be.
  if (sent.mistaken && (hers.length === 0 || !isClear))
    for (const old of theirs) endGrants(old, DOUBT);
  for (const old of sent.mistaken ? [] : theirs.filter(({ mistaken }) => !mistaken)) {
    const lead = sent.revision - old.revision;
    const isStruck = all.some((one) => one.mistaken && one.revision >= old.revision);
    // It then stands for two patients, and with a third its key is taken for a template's name.
    if (lead === 0 || (lead < 0 && hers.length > 0)) version.isTied = true;
    if (lead >= 0) {
      const isLast = all.every(({ revision }) => revision < sent.revision);
      endGrants(old, isLast ? ifClear : DOUBT);
      strike(old, isLast ? ifClear : DOUBT);
    }
    if (lead <= 0) {
      endGrants(version, lead < 0 && !isStruck ? ifClear : DOUBT);
      strike(version, DOUBT);
    }
  }
  return { version, isLate: !isNewest, isCorrected: theirs.length > 0 };
}

export function addRule(facts, person, form, rule, most) {
  const { date, dateEnd } = form;
  const isPosthumous = facts.standing(facts.deaths, person).some(({ at }) => at < date);
  const signer = isPosthumous ? 'other' : form.signer;
  const made = { ...rule, form, holds: most };
  if (!isGrant(rule)) {
    const at = dateEnd ? Math.min(dateEnd - 1, facts.now) : date;
    const author = signer !== 'other' && date >= facts.twelve ? HERSELF : SIGNER;
    return facts.addRule(person, { ...made, at, author });
  }
  if (facts.wasErasedSince(person, date)) return;
  const isForMinor = date < facts.eighteen && (signer !== 'patient' || date < facts.twelve);
  const during = [rule.during[0], Math.min(rule.during[1], isForMinor ? facts.eighteen : FAR)];
  const author = isForMinor || signer === 'other' ? SIGNER : HERSELF;
  return facts.addRule(person, { ...made, at: date, during, author });
}
