// An obligation arises exactly when access to a fetched copy ends.
import { copiesOf as namedIn } from '../../src/contract/obligations/copies.js';
import { obligationLists, obligations } from '../../src/contract/obligations/tables.js';
import { ReleaseBook } from '../../src/contract/records/releases.js';
import { DOUBT, NO, YES } from './oracle/world.js';
import { check } from './play.js';

const termsOf = ({ processor, purpose }, emergency, isIdentified) =>
  `${processor} ${purpose} ${emergency} ${isIdentified}`;

/** @param record whose number or pseudonym it came under */
export function noteCopy(play, { requester, to = Infinity, isCohort }, record, id) {
  const terms = termsOf(requester, requester.emergency?.id, !isCohort);
  const asset = play.facts.assets.find((one) => one.id === id);
  const { until = 0, under = 0 } = play.copies.get(`${terms} ${id}`) ?? {};
  const copy = { terms, requester, asset, isCohort, until: Math.max(until, to) };
  play.copies.set(`${terms} ${id}`, { ...copy, under: under | record.bit });
}

export const copiesOf = (play, { circle }) =>
  [...play.copies.values()].filter(({ asset }) => asset.circle & circle);

/** Whoever took one person's record for the other's cannot tell it from the rest that they have. */
export function partCopies(play, { sides, step }) {
  const held = copiesOf(play, { circle: sides[0] | sides[1] });
  const isMixed = ({ asset, under }) =>
    asset.step > step || sides.some((side) => asset.circle & side && under & ~side);
  for (const copy of held) {
    if (isMixed(copy)) copy.endedBy = 'an undone merge';
    else copy.mayEnd = held.some((one) => one.terms === copy.terms && isMixed(one));
  }
}

export function checkObligations(play, cause) {
  const { facts, ledger, copies } = play;
  const obliged = new Set();
  play.obligationsRead ??= new Map();
  for (const { id: processor } of play.staff) {
    const after = play.obligationsRead.get(processor);
    for (const [key, { id }] of ledger.scan(obligationLists, processor, after)) {
      play.obligationsRead.set(processor, key);
      const obligation = ledger.get(obligations, processor, id);
      const { requester, subject } = obligation;
      const terms = termsOf(requester, requester.emergency, subject !== undefined);
      for (const { asset } of namedIn(new ReleaseBook(ledger), obligation)) {
        const copy = `${terms} ${asset}`;
        check(
          copies.has(copy) && !obliged.has(copy),
          'An obligation names a copy that is not held',
        );
        obliged.add(copy);
      }
    }
  }

  const promised = new Map();
  for (const [key, copy] of copies) {
    const { requester, asset, until, endedBy, mayEnd } = copy;
    const person = facts.personOf(facts.records.find(({ bit }) => bit & asset.circle));
    if (!promised.has(person)) promised.set(person, play.promises(person));
    const isOver = endedBy || until <= facts.now || !play.holdsRole(requester);
    let verdict = isOver ? NO : promised.get(person).verdict(requester, asset, facts.now);
    if (verdict === DOUBT) verdict = play.peek(person, requester).includes(asset.id) ? YES : NO;
    copy.mayEnd = false;
    if (!obliged.has(key)) {
      check(verdict === YES, 'Access to a copy has ended, and no obligation has arisen');
      continue;
    }
    check(verdict === NO || mayEnd, 'An obligation has arisen for a copy that may be kept');
    play.meet(`an obligation follows: ${cause}`);
    copies.delete(key);
  }
}
