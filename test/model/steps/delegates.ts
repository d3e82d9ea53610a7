// Guardians and proxies: how they come and go, and what they are shown.
import { isUnder } from '../../support/consent-model.js';
import { FAR, NO, TREES } from '../oracle/world.js';
import { check } from '../play.js';
import { institution, numberOf, textOf } from '../stage.js';

function isPossible(play, person, delegate) {
  const { facts } = play;
  const actsAlready = (one) => one.delegate === delegate && facts.isActive(one);
  return (
    [person, play.delegates[delegate]].every(({ home }) => play.isMember(home)) &&
    !play.gone.has(delegate) &&
    !facts.isDead(person) &&
    !facts.of(facts.delegations, person).some(actsAlready)
  );
}

export function guardian(play, { father, hours, only, dataTypes }, person) {
  const { facts } = play;
  const delegate = father ? 'father' : 'mother';
  if (!isPossible(play, person, delegate)) return;
  const last = hours ? play.hour(hours) : FAR;
  const { id } = play.ledger.run(institution(person.home), 'recordGuardian', {
    ...{ patient: numberOf(person.number), guardian: numberOf(delegate) },
    ...{ birthDate: facts.birthDate, to: textOf(last), only, dataTypes },
  });
  const to = facts.now < facts.eighteen ? Math.min(last, facts.eighteen) : last;
  facts.say(facts.delegations, person, { id, kind: 'guardian', delegate, to, only, dataTypes });
}

export function proxy(play, { hours, only, dataTypes }, person) {
  const { facts, ledger } = play;
  if (!isPossible(play, person, 'proxy')) return;
  const [to, secret] = [hours ? play.hour(hours) : FAR, ledger.secret()];
  const offer = { name: 'Proxy', to: textOf(to), secret, only, dataTypes };
  const { id } = ledger.run(play.actor(person).caller, 'nameProxy', offer);
  const caller = { kind: 'patient', id: play.delegates.proxy.id };
  ledger.run(caller, 'acceptDelegation', { codeHash: secret.hash });
  facts.say(facts.delegations, person, {
    id,
    kind: 'proxy',
    delegate: 'proxy',
    to,
    only,
    dataTypes,
  });
}

/** By her institution, by herself or by the delegate, as far as each may. */
export function dismiss(play, { pick = 0 }) {
  const { facts } = play;
  const active = facts.delegations.filter(facts.isActive);
  const hasGranted = (one) =>
    facts.rules.some(({ author, effect, holds }) => author === one && effect === 'grant' && holds);
  const all = active.some(hasGranted) ? active.filter(hasGranted) : active;
  const delegation = all[pick % all.length];
  if (!delegation) return;
  const ward = facts.people.find(({ circle }) => circle & delegation.circle);
  const maker = delegation.kind === 'proxy' ? play.actor(ward).caller : institution(ward.home);
  const delegate = { kind: 'patient', id: play.delegates[delegation.delegate].id };
  const caller = pick < 30 && play.isMember(ward.home) ? maker : delegate;
  play.ledger.run(caller, 'endDelegation', { id: delegation.id });
  facts.endDelegations([delegation]);
}

export function view(play, { pick = 0, by }, person) {
  const { facts } = play;
  const { caller, delegation, isKeptOut } = play.actor(person, by);
  const own = facts.of(facts.assets, person);
  const asset = own[pick % own.length];
  if (!delegation) return;
  const isAllUnder = (type) => asset.dataTypes.every((one) => isUnder(TREES.dataType, one, type));
  const isConfidential = isKeptOut && !isAllUnder('clinical');
  const mayRead =
    asset.holds > NO &&
    facts.isActive(delegation) &&
    delegation.only !== 'decide' &&
    (delegation.dataTypes?.some(isAllUnder) ?? true);
  const { error } = play.attempt(caller, 'viewDataAsset', { id: asset.id });
  check(
    error || !isConfidential,
    'A guardian is shown a sensitive record of a child of 12 or more',
  );
  check(error || mayRead, 'A delegate reads beyond their delegation');
  check(!error || isConfidential || !mayRead, 'Liveness: a delegate is not shown a record');
  play.meet('a sensitive record is kept from a guardian', mayRead && isConfidential);
  if (error) return;
  const { assets, delegation: under } = play.ledger.journal(person).at(-1);
  check(
    assets?.[0] === asset.id && under === delegation.id,
    'Promise 2: a read is not in her trail',
  );
  play.meet('a delegate reads a record');
}
