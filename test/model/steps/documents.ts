// Forms that institutions enter, in any order and again.
import { rulesOf } from '../../../src/contract/rules/rules.js';
import { enterVersion } from '../oracle/forms.js';
import { DAY, DOUBT, FAR, YES } from '../oracle/world.js';
import { check } from '../play.js';
import { inputOf, ruleOf } from '../scopes.js';
import { institution, numberOf } from '../stage.js';

const isGrant = ({ effect }) => effect === 'grant';

export function form(play, step, person, { number }) {
  const { facts, times } = play;
  const { key, revision, status, daysAgo, stepsAgo = 0, signer } = step;
  const by = step.stranger ? 'south' : person.home;
  const day = (Math.floor(facts.now / DAY) - daysAgo) * DAY;
  const date = daysAgo === undefined ? (times.at(-1 - stepsAgo) ?? times[0] - DAY / 2) : day;
  const dateEnd = daysAgo === undefined ? undefined : day + DAY;
  // A form is sent again long after, when a short period would be over and a record may be gone.
  const lasting = (rule) => ({ ...rule, hours: undefined, asset: undefined });
  const rules = step.rules.map((rule) =>
    ruleOf(play, person, { ...lasting(rule), except: rule.except && lasting(rule.except) }),
  );
  const names = status === 'inactive' && step.names ? rules.filter(isGrant) : [];
  const sent = {
    ...{ key: `${by} ${key}`, unique: key === 0, revision, date, dateEnd, signer, rules },
    ...{ active: !status, mistaken: status === 'mistaken' || undefined },
    names: names.map((rule) => ({ ...rule, effect: 'revoke', isEnding: true })),
  };
  const worded = ({ isEnding, ...rule }, at) => ({
    ...inputOf(rule),
    wording: wordingOf(facts.step, at),
  });
  const input = {
    ...{ patient: numberOf(number), key: `${key}`, date, dateEnd, updatedAt: FAR + revision },
    ...{ active: sent.active, mistaken: sent.mistaken, rules: rules.map(worded), signer },
    names: names.length > 0 ? sent.names.map(worded) : undefined,
    signerSettled: signer === 'other' || undefined,
    identity: sent.unique ? { unique: true } : undefined,
  };
  const letter = { by, number, sent, input, step: facts.step };
  if (!send(play, letter, person)) return;
  play.sentForms.push(letter);
  const { isLate, isCorrected } = note(play, letter, person, YES);
  play.meet('a version comes after a later one', isLate);
  play.meet('a form is corrected to another patient', isCorrected);
  play.meet('a refusal waits for its number', !person.id);
  play.meet(`a form is ${status ?? 'active'}`);
}

const wordingOf = (step, at) => ({ text: `Clause ${at} of ${step}`, language: 'en' });

/** False if it was turned away, as only a few may be. */
function send(play, { by, input, sent }, person) {
  if (!play.isMember(by)) return false;
  const { result, error } = play.attempt(institution(by), 'importConsent', input);
  const isForeign = sent.active && sent.rules.some(isGrant) && (!person.id || person.home !== by);
  const namesNothing = !sent.active && sent.names.length === 0 && sent.rules.every(isGrant);
  check(error || !isForeign, "Promise 1: an institution grants for another's patient");
  check(!error || isForeign || namesNothing, `Liveness: a form is refused: ${error?.message}`);
  return !error && result.outcome !== 'beforeErasure';
}

function note(play, { sent, step }, person, most) {
  const entered = enterVersion(play.facts, person, sent, most);
  const stored = person.id ? rulesOf(play.ledger, person.id) : [];
  for (const rule of play.facts.rules.filter(({ form }) => form === entered.version)) {
    const { text } = wordingOf(
      step,
      sent.rules.findIndex(({ effect }) => effect === rule.effect),
    );
    rule.id = stored.find((one) => one.wording?.text === text && one.effect === rule.effect)?.id;
  }
  return entered;
}

/** Repeating is harmless. */
export function again(play, { pick = 0 }) {
  const { facts, sentForms } = play;
  const letter = sentForms[pick % sentForms.length];
  if (!letter) return;
  const person = facts.personOf(facts.numbers[letter.number]);
  const given = () =>
    facts.people.flatMap((one) =>
      [{}, { study: true }].flatMap((terms, at) =>
        play.peek(one, play.requester(terms)).map((id) => `${at} ${id}`),
      ),
    );
  const before = given();
  if (!send(play, letter, person)) return;

  const related = facts.versions.filter(({ key }) => key === letter.sent.key);
  const isKnown = facts.of(related, person).some(({ sent }) => sent === letter.sent);
  // After an erasure nothing remembers it, so it can be what corrects or strikes out a deny.
  const isWider = given().some((one) => !before.includes(one));
  check(!isWider || !isKnown, 'Repeating is harmless: a form that is sent again gives more');
  play.meet('a form is sent again');

  // Where records were erased, parted or had one form between them, its denies may be news.
  const isMixed = ({ mixedWith, isJoined }) => mixedWith || isJoined;
  if (isKnown && !facts.of(related, person).some(isMixed)) return;
  const standing = isKnown ? facts.rules.filter((rule) => isGrant(rule) && rule.holds) : [];
  note(play, letter, person, DOUBT);
  // A mere repeat need not end a grant for good: undoing the merge may give it back.
  for (const grant of standing) grant.holds ||= DOUBT;
}
