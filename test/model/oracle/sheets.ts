// What a form that was signed at the desk or in the portal grants and refuses, as it is checked.
import { HERSELF, weaken } from './facts.js';
import { addRule } from './forms.js';
import { DOUBT, FAR, FORM_PARTS, NO, YES } from './world.js';

const ALL = Object.keys(FORM_PARTS);
const EVERYTHING = { purpose: 'any', dataType: 'any', except: [] };

const agreedIn = ({ says, ticked }) =>
  says === 'consent' && ticked.includes('core') ? ticked : [];

/** On a consent, what she has not agreed to. Otherwise what she ticked, or all without the core. */
function refusedIn(version) {
  const { says, ticked } = version;
  if (says === 'consent') return ALL.filter((part) => !agreedIn(version).includes(part));
  return ticked.length === 0 || ticked.includes('core') ? ALL : ticked;
}

const rulesOf = (facts, versions, effect) =>
  facts.rules.filter((rule) => rule.effect === effect && versions.includes(rule.form));

export const grantsOf = (facts, sheet) =>
  rulesOf(facts, sheet.versions, 'grant').filter(({ holds }) => holds > NO);

function add(facts, person, { actor }, version, effect, part, holds) {
  const rule = { ...EVERYTHING, ...FORM_PARTS[part], effect, part, during: [facts.now, FAR] };
  const made = addRule(facts, person, version, rule, holds);
  if (!made || !actor?.delegation) return;
  const { author } = actor;
  Object.assign(made, { author, byDelegate: true });
  if (effect === 'grant') made.during[1] = Math.min(made.during[1], author.to ?? FAR);
}

function grant(facts, person, sheet) {
  const version = sheet.versions.at(-1);
  const { author = HERSELF } = sheet.actor ?? {};
  const isEntitled = person.home === sheet.home && (author === HERSELF || facts.isActive(author));
  for (const part of isEntitled ? agreedIn(version) : []) {
    add(facts, person, sheet, version, 'grant', part, sheet.isTangled ? DOUBT : YES);
  }
}

function addVersion(facts, person, sheet, filling) {
  const version = { ...filling, key: sheet.id, rules: ALL };
  sheet.versions.push(Object.assign(version, { sent: version }));
  const holds = sheet.isTangled ? DOUBT : YES;
  for (const part of refusedIn(version)) add(facts, person, sheet, version, 'revoke', part, holds);
}

function strike(facts, { isTangled }, versions) {
  for (const refusal of rulesOf(facts, versions, 'revoke').filter(({ holds }) => holds > NO)) {
    Object.assign(refusal, { holds: isTangled ? DOUBT : NO, struckAt: facts.step });
  }
}

/** Its last step counts. */
function confirm(facts, person, sheet) {
  const isValid = sheet.state === 'valid';
  strike(facts, sheet, isValid ? sheet.versions.slice(0, -1) : sheet.versions);
  if (isValid) grant(facts, person, sheet);
}

/** A step of a clerk's ends its grants at once. What would allow more may wait for a colleague. */
function step(facts, person, sheet, state, isWaiting) {
  weaken(grantsOf(facts, sheet), NO);
  Object.assign(sheet, { state, isWaiting, lastBy: 'clerk' });
  if (!isWaiting) confirm(facts, person, sheet);
}

export function take(facts, person, taken, filling) {
  const sheet = facts.say(facts.sheets, person, { ...taken, record: person, versions: [] });
  addVersion(facts, person, sheet, filling);
  const isWaiting = sheet.isChecked && filling.says === 'consent' && filling.ticked.length > 0;
  step(facts, person, sheet, 'valid', isWaiting);
  return Object.assign(sheet, { lastBy: sheet.actor ? undefined : 'clerk' });
}

export function pass(facts, person, sheet) {
  const wasIdle = sheet.state === 'valid' && !sheet.isWaiting && !sheet.isTangled;
  Object.assign(sheet, {
    state: sheet.state === 'invalid' ? 'invalid' : 'valid',
    isWaiting: false,
  });
  if (!wasIdle) confirm(facts, person, sheet);
  // Only her own institution can grant for her, and not by what she signed before an erasure.
  const isVoid = facts.wasErasedSince(person, sheet.versions.at(-1).date);
  if (isVoid || person.home !== sheet.home) weaken(grantsOf(facts, sheet), NO);
}

export function fault(facts, _, sheet) {
  weaken(grantsOf(facts, sheet), NO);
  Object.assign(sheet, { state: 'faulty', isWaiting: false });
}

export const invalidate = (facts, person, sheet) =>
  step(facts, person, sheet, 'invalid', sheet.isChecked);

/** @param filling left out, it is as it was before its invalidation */
export function correct(facts, person, sheet, filling = sheet.versions.at(-1)) {
  addVersion(facts, person, sheet, filling);
  step(
    facts,
    person,
    sheet,
    'valid',
    sheet.isChecked || sheet.isWaiting || sheet.state === 'faulty',
  );
}

export function stop(facts, person) {
  const form = { date: facts.now, key: 'stop', rules: [] };
  const block = { ...EVERYTHING, effect: 'block', during: [facts.now, FAR] };
  addRule(facts, person, form, { ...block, stoppedAt: person.home }, YES);
}
