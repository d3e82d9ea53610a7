// The consent office's own forms: signing, checking, correcting, and stopping all sharing.
import { hash } from 'node:crypto';
import { rulesOf } from '../../../src/contract/rules/rules.js';
import * as sheets from '../oracle/sheets.js';
import { DAY, NO, YES } from '../oracle/world.js';
import { check } from '../play.js';
import { institution, numberOf, textOf } from '../stage.js';

const clerk = (id, staff = 'clerk') => ({ ...institution(id), staff });

/** What stands on the sheet, as the oracle notes it and as the contract is given it. */
function fill({ facts }, { says = 'consent', parts = [], lacksCore, daysAgo, forHer }) {
  const isPaper = daysAgo !== undefined;
  const date = isPaper ? (Math.floor(facts.now / DAY) - daysAgo) * DAY : facts.now;
  const ticked = says === 'consent' && !lacksCore ? ['core', ...parts] : parts;
  const choice = {
    ...{ version: 1, kind: says, parts: ticked },
    ...(isPaper && { day: textOf(date).slice(0, 10) }),
    ...(forHer && { signer: { name: 'A parent', relation: 'parent' } }),
  };
  const dateEnd = isPaper ? Math.min(date + DAY, facts.now + 1) : undefined;
  const signer = forHer ? 'other' : 'patient';
  return { choice, filling: { says, ticked, date, dateEnd, signer } };
}

function evidenceFor({ facts }, person, type) {
  const sha256 = hash('sha256', `${facts.step}`);
  return { type, size: 1, sha256, blob: sha256, origin: person.id };
}

/** So that she can withdraw a grant of a form, as she can any other. */
function noteIds({ ledger }, person, { id }, grants) {
  const stored = rulesOf(ledger, person.id).filter(({ document }) => document?.form?.includes(id));
  for (const grant of grants) {
    grant.id = stored.find(({ document }) => document.part === grant.part)?.id;
  }
}

export function sign(play, step, person, { number }) {
  const { facts } = play;
  const { home } = person;
  if (!play.isMember(home)) return;
  const { isChecked = false, inPortal } = step;
  const { choice, filling } = fill(play, inPortal ? { ...step, ...IN_PORTAL } : step);
  const type = choice.day ? 'application/pdf' : 'application/json';
  const id = isChecked ? 'checked' : 'plain';
  const input = { id, ...choice, evidence: evidenceFor(play, person, type) };
  const actor = inPortal ? play.actor(person, step.by) : undefined;
  const { result, error } = actor
    ? play.attempt(actor.caller, 'signForm', input)
    : play.attempt(clerk(home), 'takeForm', { ...input, patient: numberOf(number) });

  const isWhole = choice.day || filling.says !== 'consent' || !step.lacksCore;
  const mayBeRefused = !isWhole || actor?.isFree === false || (actor && facts.isDead(person));
  check(!error || mayBeRefused, `Liveness: a signed form is refused: ${error?.message}`);
  check(error || actor?.mayDecide !== false, 'A delegate decides beyond their delegation');
  if (error) return;

  const sheet = sheets.take(facts, person, { id: result.id, home, isChecked, actor }, filling);
  noteIds(play, person, sheet, sheets.grantsOf(facts, sheet));
  play.meet(`a ${filling.says} is signed`);
  play.meet('a delegate signs a form', actor?.delegation !== undefined);
}
const IN_PORTAL = { daysAgo: undefined, forHer: undefined };

/** Has the office act on one of its forms, whoever's it is by now. */
function handle(play, pick, staff, name, input, act) {
  const { facts } = play;
  const sheet = facts.sheets.at(-1 - (pick % facts.sheets.length));
  if (!sheet || !play.isMember(sheet.home)) return;
  const person = facts.personOf(sheet.record);
  const given = { id: sheet.id, note: 'Why', ...input(person, sheet) };
  const { error } = play.attempt(clerk(sheet.home, staff), name, given);
  check(error || !person.isErased, 'Promise 5: a form of someone erased is found');
  if (!person.isErased) act(sheet, person, error);
  if (!error) noteIds(play, person, sheet, sheets.grantsOf(facts, sheet));
}

export function pass(play, { pick = 0, isAuthor }) {
  const staff = isAuthor ? 'clerk' : 'colleague';
  const input = () => ({ finding: 'passed' });
  handle(play, pick, staff, 'checkForm', input, (sheet, person, error) => {
    check(error || staff !== sheet.lastBy, 'A form is passed by the one who entered it');
    const isDue = sheet.state !== 'invalid' && !sheet.isTangled && !sheet.actor?.delegation;
    check(!error || isAuthor || !isDue, `Liveness: a form cannot be passed: ${error?.message}`);
    if (error) return;
    play.meet('a form is passed', sheet.isWaiting);
    sheets.pass(play.facts, person, sheet);
  });
}

export function fault(play, { pick = 0 }) {
  const input = () => ({ finding: 'faulted' });
  handle(play, pick, 'colleague', 'checkForm', input, (sheet, person, error) => {
    const isDue = sheet.state !== 'invalid' && !sheet.isTangled;
    check(!error || !isDue, `Liveness: a fault cannot be noted: ${error?.message}`);
    if (!error) sheets.fault(play.facts, person, sheet);
  });
}

export function invalidate(play, { pick = 0 }) {
  const input = () => ({});
  handle(play, pick, 'clerk', 'invalidateForm', input, (sheet, person, error) => {
    check(error || !sheet.actor || sheet.isTangled, 'Promise 9: the office voids her own form');
    if (error) return;
    play.meet('a form is invalidated');
    sheets.invalidate(play.facts, person, sheet);
  });
}

export function correct(play, { pick = 0, isUndoing, ...step }) {
  const { choice, filling } = fill(play, { ...step, daysAgo: step.daysAgo ?? 0 });
  const input = () => (isUndoing ? {} : { changed: choice });
  handle(play, pick, 'clerk', 'correctForm', input, (sheet, person, error) => {
    const isPaper = sheet.versions[0].dateEnd !== undefined;
    check(error || isUndoing || isPaper, 'The office changes what she ticked herself');
    if (error) return;
    play.meet('a form is corrected');
    sheets.correct(play.facts, person, sheet, isUndoing ? undefined : filling);
  });
}

const stopsOf = ({ facts }, person) =>
  facts.standing(facts.rules, person).filter(({ stoppedAt }) => stoppedAt === person.home);

export function stop(play, _, person, { number }) {
  if (!play.isMember(person.home)) return;
  play.ledger.run(clerk(person.home), 'stopSharing', { patient: numberOf(number) });
  if (stopsOf(play, person).some(({ holds }) => holds === YES)) return;
  sheets.stop(play.facts, person);
  play.meet('the desk stops her sharing');
}

export function resume(play, _, person, { number }) {
  if (!play.isMember(person.home)) return;
  const input = { patient: numberOf(number), reason: 'Why' };
  const { error } = play.attempt(clerk(person.home), 'resumeSharing', input);
  const stops = stopsOf(play, person);
  check(!error || stops.every(({ holds }) => holds < YES), 'The desk cannot lift its own stop');
  if (error) return;
  for (const one of stops) Object.assign(one, { holds: NO, struckAt: play.facts.step });
  play.meet('the desk lifts its stop');
}
