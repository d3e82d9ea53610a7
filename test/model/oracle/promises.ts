// Whether a record may be given (DOUBT), must be given (YES), or must not be (NO).
import { covers, isUnder } from '../../support/consent-model.js';
import { HERSELF, SIGNER, STRANGER } from './facts.js';
import { DOUBT, NO, STUDY_TYPES, TREES, YES } from './world.js';

/** The verdicts on one person's records as things stand, for any requester and instant. */
export class Promises {
  /** Told why a grant that covers a record does not give it. */
  onRefusal = (cause) => void cause;

  constructor(facts, person) {
    const wide = { circle: facts.reach(person, DOUBT) };
    const rules = facts.standing(facts.rules, wide);
    this.facts = facts;
    this.person = person;
    this.linked = facts.reach(person, YES);
    this.grants = rules.filter(({ effect }) => effect === 'grant');
    this.refusals = rules.filter(({ effect }) => effect !== 'grant');
    this.reservations = facts.standing(facts.reservations, wide);
    this.optOuts = facts.standing(facts.optOuts, wide);
  }

  verdict(requester, asset, instant) {
    const { facts, person } = this;
    // Promise 8, and nobody is held to a grant that she has no node to take back at.
    if (asset.holds === NO || !(asset.circle & person.circle)) return NO;
    if (!facts.members.includes(person.home)) return NO;
    const { processor, role, institution, purpose, emergency } = requester;
    let verdict = YES;
    for (const dataType of asset.dataTypes) {
      if (purpose === 'study' && !STUDY_TYPES.includes(dataType)) return NO;
      const question = { processor, role, institution, purpose, dataType, asset, instant };
      const one = emergency ? this.#inEmergency(emergency, question) : this.#byConsent(question);
      if (one === NO) return NO;
      verdict = Math.min(verdict, one);
    }
    return verdict;
  }

  #isHers = ({ circle }) => (circle & this.person.circle) !== 0;
  #isCertain = ({ holds, circle }) => holds === YES && (circle & this.linked) !== 0;

  #byConsent(question) {
    const covering = this.grants.filter((grant) => covers(TREES, grant, question));
    if (!covering.some(this.#isHers) || !this.#mayGive(covering, question)) return NO;
    const gives = (grant) => this.#isHers(grant) && this.#isBeyondDoubt(grant, question);
    return covering.some(gives) ? YES : DOUBT;
  }

  /** Promise 1: a grant of hers holds. Promise 9: someone entitled to has overruled every "no". */
  #mayGive(covering, question) {
    const reserved = this.reservations.filter(
      (one) => this.#isCertain(one) && isReserved(one, question),
    );
    const grants = covering.filter(
      (grant) => !this.#isHers(grant) || !reserved.some((one) => this.#binds(one, grant)),
    );
    if (!grants.some(this.#isHers)) return (this.onRefusal('withdrawn or left out'), false);
    const hasChosen =
      question.purpose === 'study' &&
      this.refusals.some((one) => one.isChoice && one.holds === YES && this.#isHers(one));
    if (hasChosen && !grants.some(namesStudy)) return (this.onRefusal('not chosen by name'), false);
    const counting = grants.filter((one) => !hasChosen || namesStudy(one) || !this.#isHers(one));
    const standing = this.refusals.find(
      (refusal) =>
        this.#isCertain(refusal) &&
        covers(TREES, refusal, question) &&
        !this.#isChosenAgain(refusal) &&
        counting.every((grant) => this.#obstacle(grant, refusal)),
    );
    if (standing) this.onRefusal(this.#obstacle(counting.at(-1), standing));
    return !standing;
  }

  /** Why a grant does not overrule a refusal, if it does not. */
  #obstacle(grant, refusal) {
    if (refusal.effect === 'block') return 'blocked';
    const isOnePerson = refusal.isChoice && this.#isHers(refusal) === this.#isHers(grant);
    if (!(grant.circle & refusal.circle) && !isOnePerson) {
      return this.#isHers(refusal) ? 'refused in a merged record' : 'refused in a linked record';
    }
    if (grant.form && grant.form.sent === refusal.form?.sent) return undefined;
    // One that only stands for the end of its form gives way to a new start.
    if (refusal.isEnding && grant.form?.key === refusal.form.key) return undefined;
    if (!isLater(grant, refusal)) return refusal.form ? 'denied by a form' : 'revoked';
    if (refusal.purpose === 'study' && !namesStudy(grant)) return 'not chosen by name';
    if (!outranks(this.facts, refusal.author, grant)) return undefined;
    return refusal.author === HERSELF ? 'refused by herself' : 'refused by another guardian';
  }

  /** Joining the study takes the place of the choices that its maker may overturn. */
  #isChosenAgain({ isChoice, circle, step, author }) {
    const isNewer = (one) =>
      one.chooser &&
      !one.isUndone &&
      one.step > step &&
      !outranks(this.facts, author, { author: one.chooser, at: one.at });
    const scope = circle & this.person.circle ? this.person.circle : circle;
    return isChoice && this.refusals.some((one) => isNewer(one) && one.circle & scope);
  }

  /** To withdraw one grant leaves her others alone, unless they were made out of her sight. */
  #binds(reservation, grant) {
    const { circle, at, step, author } = reservation;
    if (!(circle & grant.circle)) {
      if (grant.form ? at >= grant.at : step > grant.step) return true;
    } else if (grant.form && at >= grant.at && step < grant.step) {
      return true;
    }
    return this.#isHers(reservation) && outranks(this.facts, author, grant);
  }

  /** Liveness: no reading of anything that was said stands in this grant's way. */
  #isBeyondDoubt(grant, question) {
    if (grant.holds < YES) return false;
    // After a merge, it cannot always be told who refused a thing, or when.
    const isBlurred = this.person.wasMerged && (grant.form || grant.author !== HERSELF);
    const isAbove = ({ author, circle }) =>
      isBlurred || !(circle & grant.circle) || outranks(this.facts, author, grant, true);
    const mayBind = (one) =>
      one.circle & grant.circle
        ? isAbove(one) ||
          (one.at >= grant.at && (one.author === STRANGER || (grant.form && one.step < grant.step)))
        : isBlurred || one.at >= grant.at || outranks(this.facts, one.author, grant, true);
    const mayRefuse = (refusal) => {
      if (refusal.effect === 'block') return covers(TREES, refusal, question);
      const isOwn = grant.form && grant.form === refusal.form && !isBlurred;
      if (isOwn && refusal.purpose !== 'study') return false;
      // Whether a guardian may still grant for a study that she has joined herself is left open.
      const isHerChoice = outranks(this.facts, refusal.chooser, grant, true) && !grant.isChoice;
      if (isAbove(refusal) || isOwn || isHerChoice) return touches(refusal, question);
      if (refusal.isChoice && grant.isChoice && grant.step >= refusal.step) return false;
      const isTied = grant.at === refusal.at && (refusal.form || refusal.purpose === 'study');
      const isNewStart = refusal.isEnding && (grant.at < refusal.at || refusal.purpose === 'study');
      if (!isTied && !isNewStart && !this.#obstacle(grant, refusal)) return false;
      return refusal.purpose === 'study'
        ? touches(refusal, question)
        : covers(TREES, refusal, question);
    };
    return (
      !this.refusals.some(mayRefuse) &&
      !this.reservations.some((one) => mayBind(one) && mayBeReserved(one, question))
    );
  }

  /** Her grants count for nothing here, and nor do her revokes from before it. */
  #inEmergency(emergency, question) {
    const opens = ({ roles, dataTypes }) =>
      roles.includes(question.role) &&
      dataTypes.some((type) => isUnder(TREES.dataType, question.dataType, type));
    if (!opens(emergency.policy) || !opens(this.facts.policy)) return NO;
    let verdict = emergency.holds;
    const heed = (isCertain) => (verdict = Math.min(verdict, isCertain ? NO : DOUBT));
    for (const optOut of this.optOuts) heed(this.#isCertain(optOut));
    for (const refusal of this.refusals.filter((one) => covers(TREES, one, question))) {
      const hasPermit =
        refusal.effect === 'revoke' && (refusal.isEnding || refusal.form?.rules.length > 1);
      if (refusal.effect === 'block' || refusal.step > emergency.step) {
        heed(this.#isCertain(refusal) && !hasPermit);
      } else if (!(refusal.circle & emergency.circle)) heed(false);
    }
    return verdict;
  }
}

const namesStudy = ({ purpose, form }) => purpose === 'study' && !form;

/** A form goes by its date, and at a tie the refusal wins. All else goes by the ledger's order. */
function isLater(grant, refusal) {
  if (grant.form) return grant.at > refusal.at;
  return grant.step >= refusal.step || (refusal.form !== undefined && grant.at > refusal.at);
}

/**
 * Whether someone who decides in her place must leave alone what this author refused.
 *
 * @param inDoubt the answer where the promises give none
 */
export function outranks(facts, author, { author: maker, at }, inDoubt = false) {
  if (maker === HERSELF || author === undefined) return false;
  if (author === STRANGER) return inDoubt;
  if (author === HERSELF) return at >= facts.twelve;
  if (author === SIGNER) return maker !== SIGNER;
  const end = Math.min(author.to, author.endedAt ?? Infinity);
  return author.delegate !== maker.delegate && (end > at || (inDoubt && end === at));
}

const always = (grant, except) => ({ ...grant, during: undefined, except });

/** What the grant would give now, had it not been withdrawn, or had it not left that out. */
const isReserved = ({ grant, hole }, question) =>
  hole
    ? covers(TREES, always(grant, []), question) && !covers(TREES, always(grant, [hole]), question)
    : covers(TREES, always(grant, grant.except), question);

/** Read as widely as it can be: as a refusal, and without its exceptions. */
const touches = (scope, question) =>
  covers(TREES, { ...scope, effect: 'revoke', except: [] }, question);

const mayBeReserved = ({ grant, hole }, question) =>
  hole
    ? touches({ ...always(grant, []), dataType: 'any' }, question) && touches(hole, question)
    : touches(always(grant, []), question);
