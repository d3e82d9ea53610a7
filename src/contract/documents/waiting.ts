// Refusals for a number that nobody has yet. They are the rules of a party of their own, whose key
// is destroyed with that of the patient who comes to have the number.
import type { Context } from '../core/context.js';
import type { Identifier } from '../core/inputs.js';
import { PATIENT_PREFIX, REGISTRY, Table, type Rows } from '../core/table.js';
import { review } from '../obligations/holdings.js';
import { spelledOut } from '../patients/numbering.js';
import { identifierKey } from '../patients/patients.js';
import { patients, type Patient } from '../patients/tables.js';
import { decidedAt, placeAt } from '../rules/chronology.js';
import { insertRule, rulesOf } from '../rules/rules.js';
import { ruleHistory } from '../rules/tables.js';
import { formBearers, forms } from './forms.js';
import { joinForms } from './join.js';
import { takeBack } from './take-back.js';

const waitingNumbers = Table.lookup<string>('waitingNumber', 'single');

const waitingFor = (rows: Rows, identifier: Identifier) =>
  spelledOut(rows, identifier).flatMap((one) => {
    const key = identifierKey(one);
    const party = rows.get(waitingNumbers, key);
    return party === undefined ? [] : { key, party };
  });

/** The party that keeps the refusals for this number. */
export function standInFor(context: Context, identifier: Identifier): string {
  const { state } = context;
  state.claim(REGISTRY);
  const [known] = waitingFor(state, identifier);
  if (known) return known.party;
  const party = PATIENT_PREFIX + context.newId();
  state.put(waitingNumbers, identifierKey(identifier), '', party, party);
  return party;
}

/** Gives her all that has waited for these numbers, which she has just got. */
export function adoptRefusals(context: Context, patient: Patient, added: readonly Identifier[]) {
  const { state } = context;
  const waiting = added.flatMap((identifier) => waitingFor(state, identifier));
  const parties = [...new Set(waiting.map(({ party }) => party))];
  if (parties.length === 0) return patient;
  for (const { key, party } of waiting) state.remove(waitingNumbers, key, '', party);
  const adopted = { ...patient, standIns: [...(patient.standIns ?? []), ...parties] };
  state.put(patients, patient.id, '', adopted);
  for (const party of parties) handOver(context, party, patient.id);
  review(context, adopted);
  return adopted;
}

function handOver(context: Context, party: string, patient: string): void {
  const { state, now } = context;
  const history = [...state.scan(ruleHistory, patient)];
  const rules = rulesOf(state, party).filter(({ period }) => period.to > now);
  for (const rule of rules) {
    insertRule(context, patient, rule, `${placeAt(history, decidedAt(rule))}1`);
  }
  const outdated = joinForms(state, party, patient);
  const grants = rulesOf(state, patient).filter(({ id }) => outdated.has(id));
  const ended = takeBack(context, patient, grants).map(({ id }) => id);
  if (ended.length > 0) context.tell(patient, { action: 'importConsent', actor: undefined, ended });
  for (const { key } of state.list(forms, party)) {
    if (!state.get(formBearers, key, party)) continue;
    state.remove(formBearers, key, party, party);
    state.put(formBearers, key, patient, patient, patient);
  }
  for (const institution of new Set(rules.map(({ document }) => document?.enteredBy))) {
    const ids = rules.filter((one) => one.document?.enteredBy === institution).map(({ id }) => id);
    const note = { action: 'importConsent', actor: undefined, institution };
    context.tell(patient, { ...note, count: ids.length, rules: ids, ended: [] });
  }
}
