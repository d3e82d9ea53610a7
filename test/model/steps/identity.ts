// Enrolments, merges and links, and the records that come and go.
import { journals } from '../../../src/contract/core/audit.js';
import { institutionParty } from '../../../src/contract/core/table.js';
import { rulesOf } from '../../../src/contract/rules/rules.js';
import { copiesOf, partCopies } from '../copies.js';
import { weaken } from '../oracle/facts.js';
import * as merges from '../oracle/merges.js';
import { ASSETS, NO, PATIENTS } from '../oracle/world.js';
import * as stage from '../stage.js';
import { institution, numberOf } from '../stage.js';

export function enrol(play) {
  const { facts, ledger } = play;
  const record = facts.numbers.find(({ id, home }) => !id && play.isMember(home));
  if (!record) return;
  record.id = stage.enrol(ledger, record.number, record.home, record.erasedAt);
  stage.describe(ledger, record, { birthDate: facts.birthDate });
  for (const asset of stage.addAssets(ledger, record, PATIENTS[record.number].assets)) {
    facts.say(facts.assets, record, asset);
  }
  play.meet('a number with a refusal is enrolled', facts.standing(facts.rules, record).length > 0);
  play.meet('someone who was erased is enrolled afresh', record.erasedAt !== undefined);
}

export function add(play, { pick = 0 }, person) {
  const { facts, ledger } = play;
  if (!play.isMember(person.home)) return;
  const [asset] = stage.addAssets(ledger, person, [pick % ASSETS.length]);
  facts.say(facts.assets, person, asset);
}

export function retract(play, { pick = 0 }, person) {
  const own = play.facts.standing(play.facts.assets, person);
  const asset = own[pick % own.length];
  if (!asset || !play.isMember(asset.holder)) return;
  const input = { patient: person.id, assets: [{ id: asset.id }], cause: 'entered-in-error' };
  play.ledger.run(institution(asset.holder), 'retractAssets', input);
  asset.holds = NO;
}

function otherThan(play, person, number = 0) {
  const other = play.facts.personOf(play.facts.numbers[number]);
  const isPossible =
    other.id && other !== person && [person, other].every(({ home }) => play.isMember(home));
  return isPossible ? other : undefined;
}

export function merge(play, step, from) {
  const { facts, ledger } = play;
  const into = otherThan(play, from, step.other);
  if (!into) return;
  const input = { from: numberOf(from.number), into: numberOf(into.number) };
  const { id, merged } = ledger.run(institution(from.home), 'mergePatients', input);
  if (!merged) ledger.run(institution(into.home), 'approveMerge', { id });
  for (const copy of copiesOf(play, from)) if (copy.isCohort) copy.endedBy = 'a merge';
  merges.merge(facts, from, into, id);
}

/** Mistakes can be undone. */
export function unmerge(play, { pick = 0 }) {
  const { facts, ledger } = play;
  const last = facts.people.flatMap(
    (person) => facts.merges.findLast(({ into }) => into === person) ?? [],
  );
  const made = last[pick % last.length];
  const home = made && [made.into.home, made.from.home].find(play.isMember);
  if (!home) return;
  const [entry] = ledger
    .scan(journals, institutionParty(home))
    .find(([, { action, merge }]) => action === 'mergePatients' && merge === made.id);
  ledger.run(institution(home), 'dropMerge', { id: made.id, entry });
  partCopies(play, made);
  merges.unmerge(facts, made);
  const blocks = rulesOf(ledger, made.from.id).filter(({ effect }) => effect === 'block');
  for (const rule of facts.standing(facts.rules, made.from)) {
    if (!rule.isShared || rule.effect !== 'block' || rule.form) continue;
    const [only, another] = blocks.filter(({ createdAt }) => createdAt === rule.at);
    rule.id = another ? undefined : only?.id;
  }
}

export function link(play, step, from) {
  const { facts, ledger } = play;
  const into = otherThan(play, from, step.other);
  if (!into) return;
  const [a, b] = [from, into].map(({ id }) => ({ patient: id, identifier: 0 }));
  if (!ledger.run(institution(from.home), 'linkPatients', { from: a, into: b })) return;
  const { merge: id } = ledger.journal(from).findLast(({ action }) => action === 'linkPatients');
  facts.say(facts.links, from, { id, ends: from.bit | into.bit, from, into });
}

export function unlink(play, { pick = 0 }) {
  const { facts } = play;
  const open = facts.links.filter(({ id, from }) => id && play.isMember(from.home));
  const link = open[pick % open.length];
  if (!link) return;
  play.ledger.run(institution(link.from.home), 'dropMerge', { id: link.id });
  link.id = undefined;
  const [a, b] = [link.from, link.into].map(facts.personOf);
  if (a !== b) weaken(merges.linksBetween(facts, a, b), NO);
}
