// One history in progress: the contract, beside the facts from which the oracle judges it.
import { accessFor, verdictNow } from '../../src/contract/access/recheck.js';
import { assets } from '../../src/contract/records/tables.js';
import { MemoryLedger } from '../support/memory-ledger.js';
import { Facts, HERSELF } from './oracle/facts.js';
import { Promises } from './oracle/promises.js';
import { BIRTH_DATES, DOUBT, HOUR, NO, ROLES, YES } from './oracle/world.js';
import { stageFor } from './stage.js';

export class Broken extends Error {}

export function check(isKept, promise) {
  if (!isKept) throw new Broken(promise);
}

export class Play {
  accesses = [];
  /** What processors have fetched, and not yet been told to delete. */
  copies = new Map();
  /** Her audit entries, each with the assets that it named when it was written. */
  releases = [];
  sentForms = [];
  /** When each step was. */
  times = [];
  /** The processors that are shut out, and the delegates who are dead or erased. */
  gone = new Set();

  /** @param seen counts the situations that were met */
  constructor({ age, isPlain, hasStudies }, seen) {
    this.facts = new Facts(BIRTH_DATES[age]);
    const { ledger, staff, delegates, enrolled } = stageFor(this.facts);
    Object.assign(this, { ledger: new MemoryLedger(ledger), staff, delegates, seen });
    Object.assign(this, { isPlain, hasStudies });
    for (const [number, { id, assets }] of enrolled.entries()) {
      const record = Object.assign(this.facts.numbers[number], { id });
      for (const asset of assets) this.facts.say(this.facts.assets, record, asset);
    }
  }

  meet(situation, count = 1) {
    this.seen[situation] = (this.seen[situation] ?? 0) + Number(count);
  }

  /** Gives the result or the refusal. Anything else that is thrown is a fault. */
  attempt(caller, name, input) {
    const [outcome] = this.ledger.commit([[caller, name, input]]).outcomes;
    if (outcome.error && !outcome.error.code) throw outcome.error;
    return outcome;
  }

  isMember = (id) => this.facts.members.includes(id);

  /** Herself, or one of those who act or have acted for her. */
  actor(person, by) {
    const all = by === undefined ? [] : this.facts.of(this.facts.delegations, person);
    const delegation = all[by % all.length];
    const caller = { kind: 'patient', id: person.id };
    if (!delegation) return { caller, author: HERSELF, mayDecide: true, isFree: true };
    const { id, kind, delegate, only, dataTypes } = delegation;
    const mayDecide = this.facts.isActive(delegation) && only !== 'read';
    const isKeptOut = kind === 'guardian' && this.facts.now >= this.facts.twelve;
    return {
      caller: { ...caller, by: { delegate: this.delegates[delegate].id, delegation: id } },
      author: kind === 'guardian' ? delegation : HERSELF,
      ...{ delegation, mayDecide, isKeptOut },
      /** Whether no limit can be the reason for a refusal. */
      isFree: mayDecide && !dataTypes && !isKeptOut,
    };
  }

  requester({ nurse, study }) {
    const who = nurse ? 1 : 0;
    const purpose = study ? 'study' : 'treatment';
    return { processor: this.staff[who].id, role: ROLES[who], institution: 'south', purpose };
  }

  holdsRole = ({ processor }) => this.isMember('south') && !this.gone.has(processor);

  promises(person) {
    const promises = new Promises(this.facts, person);
    promises.onRefusal = (cause) => this.meet(`a grant does not give what was ${cause}`);
    return promises;
  }

  /** Compares what the contract gives, for each instant up to `to`, with what is promised. */
  judge(promises, requester, given, to?) {
    const { facts } = this;
    const own = facts.of(facts.assets, promises.person);
    const isOwn = (id) => own.some((asset) => asset.id === id);
    check(given.every(isOwn), "Promise 8: someone else's record is given as hers");
    const instants = [facts.now];
    // Every rule begins and ends on the hour, or at once.
    for (let at = this.hour(1); at < to; at += HOUR) instants.push(at);
    for (const asset of own) {
      let verdict = YES;
      for (const at of instants)
        verdict &&= Math.min(verdict, promises.verdict(requester, asset, at));
      const isGiven = given.includes(asset.id);
      if (verdict === (isGiven ? NO : YES) || (verdict === DOUBT && this.isPlain)) {
        const what = `${asset.dataTypes} of patient ${promises.person.number}`;
        const whom = `the ${requester.role} for ${requester.emergency ? 'an emergency' : requester.purpose}`;
        check(verdict !== DOUBT, `The oracle is in doubt about a plain case: ${what} to ${whom}`);
        check(!isGiven, `Promises 1 and 9: ${what} is given to ${whom}`);
        check(isGiven, `Liveness: ${what} is withheld from ${whom}`);
      }
      this.meet(['must be withheld', 'in doubt', 'must be given'][verdict]);
      if (verdict === YES) this.#meetGiven(promises, requester, asset);
    }
  }

  #meetGiven({ person, grants }, { emergency, purpose }, asset) {
    if (emergency) return this.meet('must be given in an emergency');
    if (purpose === 'study') this.meet('must be given to the study');
    if (asset.circle !== person.circle) this.meet('must be given after a merge');
    else if (person.wasMerged) this.meet('must be given after a merge is undone');
    if (grants.every(({ form }) => form)) this.meet('must be given under a form');
    if (grants.every(({ author }) => author.delegate))
      this.meet("must be given on a guardian's word");
  }

  /** The ids of what the contract would give now, asked without leaving a trace. */
  peek({ id }, { emergency, ...terms }) {
    const requester = { ...terms, emergency: emergency?.id };
    const verdict = verdictNow(this.ledger, this.facts.now, accessFor(requester), id);
    const allowed = this.ledger.list(assets, id).filter((asset) => verdict?.allows(asset));
    return allowed.map((asset) => asset.id);
  }

  /** The start of the hour that is so many from now. */
  hour = (count) => (Math.floor(this.facts.now / HOUR) + count) * HOUR;
}
