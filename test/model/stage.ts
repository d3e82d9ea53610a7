// The consortium with which every history begins. It is set up once, and copied.
import { findPatient } from '../../src/contract/patients/patients.js';
import { assets } from '../../src/contract/records/tables.js';
import { MemoryLedger, NORTH, SOUTH } from '../support/memory-ledger.js';
import {
  ASSETS,
  BEGINNING,
  DELEGATES,
  EMERGENCY_HOURS,
  FAR,
  FORM_PARTS,
  HOUR,
  PARTS,
  PATIENTS,
  ROLES,
} from './oracle/world.js';

export const NODE_KEY = 'a'.repeat(128);

export const institution = (id) => ({ kind: 'institution', id });
export const numberOf = (who) => ({ system: 'mrn', value: `secret-${who}-number` });
export const textOf = (time) => new Date(time).toISOString();
export const dataTime = (hours) => BEGINNING + (hours - 24) * HOUR;

export function enrol(ledger, who, home, erasedAt?) {
  const input = { identifiers: [numberOf(who)], name: `secret-${who}-name`, erasedAt };
  ledger.run(institution(home), 'enrolPatient', { ...input, secret: ledger.secret() });
  return findPatient(ledger, numberOf(who)).id;
}

export function describe(ledger, { id, home, number }, details) {
  const described = { name: `secret-${number}-name`, details: { names: [], ...details } };
  const input = { patient: id, assets: [], relabelled: [], described };
  ledger.run(institution(home), 'importAssets', input);
}

/** Gives what the oracle knows of each. */
export function addAssets(ledger, { id, home }, kinds) {
  const added = kinds.map((kind) => {
    const { dated, ...types } = ASSETS[kind];
    const date = dated && { from: dataTime(dated[0]), to: dataTime(dated[1]) };
    return { ...types, date, size: 1, blob: `blob-${id}-${ledger.identifier().value}` };
  });
  ledger.run(institution(home), 'importAssets', { patient: id, assets: added, relabelled: [] });
  const stored = ledger.list(assets, id);
  return kinds.map((kind, at) => {
    const { id } = stored.find(({ blob }) => blob === added[at].blob);
    return { ...ASSETS[kind], id, holder: home };
  });
}

export function adoptPolicy(ledger, members, policy) {
  for (const member of members.slice(0, 2)) {
    const input = { ...policy, hours: EMERGENCY_HOURS };
    ledger.run(institution(member), 'proposeEmergencyPolicy', input);
  }
}

function publishForms(ledger, home) {
  const parts = Object.entries(FORM_PARTS).map(([id, scope]) => {
    return { id, title: id, optional: id !== 'core', rules: [{ ...scope, to: textOf(FAR) }] };
  });
  const words = { heading: 'Form', instruction: 'Tick', meanings: [] };
  const wording = { en: { consent: words, refusal: words, withdrawal: words } };
  for (const id of ['plain', 'checked']) {
    const form = { id, title: id, text: 'Text', parts, check: id === 'checked', wording };
    ledger.run(institution(home), 'publishForm', form);
  }
}

const stages = new Map();

export function stageFor({ birthDate, members, policy }) {
  if (stages.has(birthDate)) return stages.get(birthDate);
  const ledger = new MemoryLedger({}, { members, nodeKey: NODE_KEY });
  const staff = ROLES.map((role) => ledger.processor(role));
  ledger.study('study', staff.slice(0, 1), PARTS);
  adoptPolicy(ledger, [NORTH.id, SOUTH.id], policy);
  for (const home of ['north', 'east']) publishForms(ledger, home);
  const delegates = Object.entries(DELEGATES).map(([name, home]) => {
    return [name, { id: enrol(ledger, name, home), number: name, home }];
  });
  const enrolled = PATIENTS.slice(0, -1).map(({ home, assets: kinds }, number) => {
    const record = { id: enrol(ledger, number, home), home, number };
    describe(ledger, record, { birthDate });
    return { id: record.id, assets: addAssets(ledger, record, kinds) };
  });
  stages.set(birthDate, { ledger, staff, delegates: Object.fromEntries(delegates), enrolled });
  return stages.get(birthDate);
}
