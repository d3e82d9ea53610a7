// What has been said and done in one history, and by whom.
//
// Each enrolment is a record with a bit of its own. A person is one record, or several that were
// merged, and whatever is said has the `circle` of the records that were one person at the time.
import { BEGINNING, birthday, DOUBT, NO, PATIENTS, YES } from './world.js';

export const HERSELF = { kind: 'herself' };
/** Of a form, it is not known which parent signed it. */
export const SIGNER = { kind: 'signer' };

/** A guardian of the other person, in a merge that is now undone. */
export const STRANGER = { kind: 'stranger' };

export const OF_STUDY = { purpose: 'study', except: [], isChoice: true };

export const weaken = (all, to) => {
  for (const one of all) one.holds = Math.min(one.holds, to);
};

export class Facts {
  now = BEGINNING;
  /** The number of the step, which orders what happens within one millisecond. */
  step = 0;
  members = ['north', 'south', 'east'];
  policy = { roles: ['doctor'], dataTypes: ['clinical'] };
  records = [];
  /** The record that each patient's number leads to, or waits for. */
  numbers = PATIENTS.map((_, number) => this.newRecord(number));
  assets = [];
  /** Grants, revokes and blocks, with those that a study or a form makes. */
  rules = [];
  /** Grants that were withdrawn, and what was left out of one. */
  reservations = [];
  optOuts = [];
  deaths = [];
  delegations = [];
  emergencies = [];
  versions = [];
  /** The forms that were signed at the desk or in the portal. */
  sheets = [];
  links = [];
  merges = [];

  constructor(birthDate) {
    this.birthDate = birthDate;
    this.twelve = birthday(birthDate, 12);
    this.eighteen = birthday(birthDate, 18);
  }

  newRecord(number, erasedAt?) {
    const bit = 1 << this.records.length;
    const { home } = PATIENTS[number];
    const record = { number, home, erasedAt, bit, circle: bit, id: undefined, into: undefined };
    this.records.push(record);
    return record;
  }

  /** The record that stayed, of those that this one was merged with. */
  personOf = (record) => (record.into ? this.personOf(record.into) : record);

  get people() {
    return this.records.filter(({ id, into, isErased }) => id && !into && !isErased);
  }

  of = (all, { circle }) => all.filter((one) => one.circle & circle);
  standing = (all, person) => this.of(all, person).filter(({ holds }) => holds > NO);

  isDead = (person) => this.standing(this.deaths, person).length > 0;

  wasErasedSince = ({ circle }, date) =>
    this.records.some(({ bit, erasedAt }) => bit & circle && date <= erasedAt);

  /** Notes that it was said now. */
  say(all, { circle }, what) {
    const said = { circle, at: this.now, step: this.step, holds: YES, ...what };
    all.push(said);
    return said;
  }

  addRule(person, rule) {
    const made = this.say(this.rules, person, rule);
    if (made.effect !== 'grant' || made.form) return made;
    for (const hole of made.except) {
      this.say(this.reservations, person, { grant: made, hole, author: made.author });
    }
    return made;
  }

  /** Withdraws a grant, or lifts a block or an opt-out. */
  end(person, rule, author, holds = YES) {
    Object.assign(rule, { holds: NO, lifted: { step: this.step, holds: rule.holds } });
    if (rule.effect === 'grant')
      this.say(this.reservations, person, { grant: rule, author, holds });
  }

  isActive = ({ to, endedAt }) => endedAt === undefined && to > this.now;

  /** A guardian's grants end with the guardianship, which is nobody's refusal. */
  endDelegations(all) {
    for (const delegation of all.filter(this.isActive)) {
      delegation.endedAt = this.now;
      for (const rule of this.rules) {
        if (rule.author !== delegation || rule.effect !== 'grant' || rule.holds === NO) continue;
        const ward = this.personOf(this.records.find(({ bit }) => bit & rule.circle));
        this.end(ward, rule, delegation, NO);
        if (rule.isChoice) this.mayHaveLeft(ward, delegation);
      }
    }
  }

  /** With the last of the study's grants gone, she may be taken to have left it. */
  mayHaveLeft(person, author) {
    this.addRule(person, { ...OF_STUDY, effect: 'revoke', author, holds: DOUBT });
  }

  endEmergencies(person) {
    weaken(this.of(this.emergencies, person), NO);
  }

  /** Her circle, with those of all who are linked to her, however many links away. */
  reach({ circle }, least) {
    if (this.links.length === 0) return circle;
    const { people } = this;
    for (let before = 0; before !== circle;) {
      before = circle;
      for (const { ends, holds } of this.links) {
        const joined = people.filter((one) => one.circle & ends);
        if (holds < least || !joined.some((one) => one.circle & circle)) continue;
        for (const one of joined) circle |= one.circle;
      }
    }
    return circle;
  }

  /** All that was said of her goes, and her numbers lead to nobody. */
  erase(person) {
    for (const record of this.records.filter(({ bit }) => bit & person.circle)) {
      record.isErased = true;
      this.numbers[record.number] = this.newRecord(record.number, this.now);
    }
    weaken(this.of(this.assets, person), NO);
    for (const version of this.of(this.versions, person)) version.isVague = true;
    this.endDelegations(this.of(this.delegations, person));
  }
}
