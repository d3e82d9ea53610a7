// Death, erasure, leavers, and changes to what all decisions rest on.
import { OPERATOR, SOUTH } from '../../support/memory-ledger.js';
import { check } from '../play.js';
import { adoptPolicy, describe, institution, NODE_KEY, textOf } from '../stage.js';

const POLICIES = [
  { roles: ['doctor'], dataTypes: ['clinical'] },
  { roles: ['doctor'], dataTypes: ['clinical', 'genetic'] },
  { roles: ['doctor'], dataTypes: ['condition'] },
  { roles: ['nurse'], dataTypes: ['clinical'] },
];
/** A circle is a 32-bit number. */
const MOST_RECORDS = 24;

/** As each node's reviewer does. */
function reviewAll({ facts, ledger }) {
  for (const { id } of facts.people) ledger.run(OPERATOR, 'reviewPatient', { patient: id });
}

function loseDelegate({ facts, gone }, name) {
  gone.add(name);
  facts.endDelegations(facts.delegations.filter(({ delegate }) => delegate === name));
}

export function policy(play, { pick = 0 }) {
  play.facts.policy = POLICIES[pick % POLICIES.length];
  adoptPolicy(play.ledger, play.facts.members, play.facts.policy);
  reviewAll(play);
}

export function die(play, { delegate }, person) {
  const { facts } = play;
  const who = delegate ? play.delegates[delegate] : person;
  const isDead = delegate ? play.gone.has(delegate) : facts.isDead(person);
  if (isDead || !play.isMember(who.home)) return;
  const birthDate = delegate ? undefined : facts.birthDate;
  describe(play.ledger, who, { birthDate, deceased: textOf(facts.now) });
  if (delegate) return loseDelegate(play, delegate);
  facts.say(facts.deaths, person, {});
  play.meet('a death ends a delegation', facts.of(facts.delegations, person).some(facts.isActive));
  facts.endDelegations(facts.of(facts.delegations, person));
}

export function erase(play, { delegate }, person) {
  const { facts, ledger } = play;
  if (play.gone.has(delegate) || facts.records.length > MOST_RECORDS) return;
  const { id } = delegate ? play.delegates[delegate] : person;
  ledger.run({ kind: 'patient', id }, 'erasePatient', { confirm: true });
  const records = facts.records.filter(({ bit }) => bit & person.circle);
  // Who signed a form for someone else is part of that person's form.
  const left = ledger.dump().replace(/"signer":\{[^}]*\}/g, '');
  for (const name of delegate ? [delegate] : records.map(({ number }) => number)) {
    check(!left.includes(`secret-${name}-`), 'Promise 5: her name or number can still be read');
  }
  // After an undone merge, the other record may still name what was purged from the vault.
  check(
    person.wasMerged || !left.includes(`blob-${id}-`),
    'Promise 5: her records are still named',
  );
  if (delegate) loseDelegate(play, delegate);
  else facts.erase(person);
}

/** A member is removed, or else the doctor is shut out. */
export function leaver(play, { member }) {
  const { facts, ledger } = play;
  if (!member) {
    const { id } = play.staff[0];
    if (play.isMember('south')) ledger.run(SOUTH, 'shutOutProcessor', { id });
    return play.gone.add(id);
  }
  if (facts.members.length < 3) return;
  facts.members = facts.members.filter((id) => id !== member);
  for (const id of facts.members) {
    ledger.run(institution(id), 'proposeMotion', { kind: 'remove-member', member });
  }
  const envelopes = [{ to: NODE_KEY, sealed: '' }];
  ledger.run(OPERATOR, 'rotateKeys', { epoch: 1, check: '0'.repeat(64), envelopes });
  reviewAll(play);
  for (const { number, home } of Object.values(play.delegates)) {
    if (home === member) loseDelegate(play, number);
  }
}
