// What processors ask for and fetch.
import { assetsIn } from '../../../src/contract/core/audit.js';
import { ReleaseBook } from '../../../src/contract/records/releases.js';
import { OPERATOR, SOUTH } from '../../support/memory-ledger.js';
import { noteCopy } from '../copies.js';
import { EMERGENCY_HOURS, HOUR, NO, YES } from '../oracle/world.js';
import { check } from '../play.js';
import { numberOf, textOf } from '../stage.js';

const callerOf = ({ processor }) => ({ kind: 'processor', id: processor });

/** The clock has been moved. */
export function wait() {}

/** Promise 2. Gives the one entry that this step has left in her trail for the access. */
function entryFor(play, person, before, access) {
  const added = play.ledger.journal(person).slice(before);
  const entries = added.filter((entry) => !access || entry.access === access);
  check(entries.length === 1, 'Promise 2: a request is not in her trail, once');
  return entries[0];
}

/** Runs a request or a download, and checks its answer and the trail of each whom it concerns. */
function serve(play, access, name, input) {
  const { facts, ledger } = play;
  const { requester, records, to } = access;
  const isOwn = (record) => record.id && !record.isErased && !(access.isCohort && record.into);
  const concerned = records.filter(isOwn).map((record) => {
    const person = facts.personOf(record);
    return { record, person, before: ledger.journal(person).length };
  });
  const { result, error } = play.attempt(callerOf(requester), name, input);
  const isOffTeam = requester.purpose === 'study' && requester.role !== 'doctor';
  const isOff = name === 'requestEmergencyAccess' && !facts.policy.roles.includes(requester.role);
  const isBarred = !play.holdsRole(requester) || isOffTeam || isOff || to <= facts.now;
  check(
    isBarred === !!error,
    isBarred ? 'Someone who may not ask is answered' : 'Liveness: refused',
  );
  if (error) {
    for (const { person, before } of access.isCohort ? [] : concerned) {
      const { outcome } = entryFor(play, person, before);
      check(outcome === 'refused', 'Promise 2: a refusal is not in her trail');
      play.meet('a request is barred, and in her trail');
    }
    return false;
  }

  access.id = result.access.id;
  if (requester.emergency) requester.emergency.id = access.id;
  const isConcerned = ({ patient }) => concerned.some(({ person }) => person.id === patient.id);
  check(result.assets.every(isConcerned), 'Promises 5 and 8: a record of someone else is given');
  play.meet(
    'someone who is erased is asked for',
    records.some(({ isErased }) => isErased),
  );
  for (const { record, person, before } of concerned) {
    const given = result.assets.filter(({ patient }) => patient.id === person.id);
    const ids = given.map(({ asset }) => asset.id);
    play.judge(play.promises(person), requester, ids, to);
    const entry = entryFor(play, person, before, access.id);
    const { outcome, count = 0 } = entry;
    const { assets = [] } = assetsIn(new ReleaseBook(ledger), entry);
    const isTrue = outcome === (ids.length > 0 ? 'allowed' : 'refused') && count === ids.length;
    check(isTrue, 'Promise 2: her trail has another outcome');
    if (name !== 'downloadAssets') continue;
    check(
      `${assets.toSorted()}` === `${ids.toSorted()}`,
      'Promise 2: a release is not in her trail',
    );
    play.releases.push({ entry, assets, record: person });
    for (const id of ids) noteCopy(play, access, record, id);
    play.meet(access.isCohort ? 'released in a cohort' : 'released', ids.length);
  }
  return true;
}

const take = (play, access) => serve(play, access, 'downloadAssets', { access: access.id });

function keep(play, access, { fetch }) {
  const { facts } = play;
  const [record] = access.isCohort ? [] : access.records;
  const { circle } = record ? facts.personOf(record) : {};
  play.accesses.push({ ...access, byWayOf: facts.records.filter(({ bit }) => bit & circle) });
  if (fetch) take(play, access);
}

function termsOf(play, step) {
  const requester = play.requester(step);
  const { processor, ...terms } = requester;
  const to = step.hours && play.hour(step.hours);
  return { requester, to, terms: { ...terms, to: to && textOf(to) } };
}

export function request(play, step, _, record) {
  const { terms, ...rest } = termsOf(play, step);
  const access = { ...rest, records: record.id ? [record] : [] };
  const input = { ...terms, patient: numberOf(record.number) };
  if (serve(play, access, 'requestAccessByPatientId', input)) keep(play, access, step);
}

export function download(play, { pick = 0 }) {
  const access = play.accesses[pick % play.accesses.length];
  const isErased = ({ isErased }) => isErased;
  // One that was opened during a merge goes by way of the other person, and may end with her.
  const isCut = access?.byWayOf?.some(isErased) && !access.records.some(isErased);
  if (access && !isCut) take(play, access);
}

export function cohort(play, step) {
  const { facts, ledger } = play;
  const { terms, requester, to } = termsOf(play, { ...step, nurse: step.nurse && !step.study });
  if (!play.holdsRole(requester)) return;
  const { id } = ledger.run(callerOf(requester), 'requestAccessByDataType', terms);
  const { people } = facts;
  const candidates = people.map((person) => person.id);
  const page = { processor: requester.processor, access: id, candidates, last: true };
  ledger.run(OPERATOR, 'decideCohort', page);
  const records = people.filter((person) => {
    if (entryFor(play, person, 0, id).outcome === 'allowed') return true;
    play.judge(play.promises(person), requester, [], to);
    return false;
  });
  keep(play, { id, requester, to, records, isCohort: true }, step);
}

export function emergency(play, step, person, record) {
  const { facts } = play;
  const optOuts = facts.of(facts.optOuts, person).map(({ holds }) => holds);
  const declared = { policy: facts.policy, holds: YES - Math.max(NO, ...optOuts) };
  const requester = {
    ...play.requester({}),
    emergency: facts.say(facts.emergencies, person, declared),
  };
  const to = facts.now + EMERGENCY_HOURS * HOUR;
  const access = { requester, to, records: record.id ? [record] : [] };
  const { role, institution } = requester;
  const input = {
    role,
    institution,
    patient: numberOf(record.number),
    reason: 'Found unconscious',
  };
  if (serve(play, access, 'requestEmergencyAccess', input)) keep(play, access, step);
}

/** The role is lost, and given again. */
export function reappoint(play, step) {
  const { processor, role } = play.requester(step);
  if (!play.holdsRole({ processor })) return;
  for (const name of ['revokeRole', 'assignRole'])
    play.ledger.run(SOUTH, name, { processor, role });
  for (const copy of play.copies.values()) {
    if (copy.requester.processor === processor) copy.endedBy = 'a lost role';
  }
}
