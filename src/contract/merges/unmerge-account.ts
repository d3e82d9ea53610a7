// What two people get back of their accounts when a merge is undone: sign-ins, delegations, and the
// choices that are no rules.
import type { Context } from '../core/context.js';
import { institutionParty, type Table } from '../core/table.js';
import {
  cancelInvitation,
  handOverCredentials,
  removeCredential,
} from '../credentials/credentials.js';
import { credentials } from '../credentials/tables.js';
import { findDelegation, stateOfDelegation } from '../delegations/delegations.js';
import { closeDelegation } from '../delegations/ending.js';
import { delegations, wards } from '../delegations/tables.js';
import { endEmergencies } from '../emergencies/emergencies.js';
import { emergencies, emergencyOptOuts } from '../emergencies/tables.js';
import { outboxes, storeOutbox, type Channel } from '../notices/outbox.js';
import { planReminder, reminderTime } from '../notices/reminders.js';
import { obligationLists } from '../obligations/tables.js';
import { patientNow, subjectNow } from '../patients/merged-records.js';
import type { Patient } from '../patients/tables.js';
import { consentRequests, mutes } from '../requests/tables.js';
import { rulesOf } from '../rules/rules.js';
import { signings } from '../signing/tables.js';
import { noteInStudy } from '../studies/studies.js';
import { participations } from '../studies/tables.js';
import { bothOptOuts } from './merge.js';
import type { Parting } from './proposals.js';

/** Returns how many were revoked, since nobody knows whose they are. */
export function partSignIns(context: Context, { from, into, isSince, made }: Parting): number {
  const { state } = context;
  const account = { kind: 'patient', id: into.id } as const;
  for (const credential of state.list(credentials, from.id)) {
    // Revoked since. That must stand under her own key too, or a rebuild would bring it back.
    if (state.get(credentials, into.id, credential.id)) continue;
    removeCredential(context, { kind: 'patient', id: from.id }, credential);
  }
  const all = state.list(credentials, into.id);
  const theirs = all.filter(({ id }) => state.get(credentials, from.id, id));
  const since = all.filter((one) => !theirs.includes(one) && isSince(one.id, one.createdAt));
  for (const credential of [...theirs, ...since]) removeCredential(context, account, credential);
  // As they are now, with each passkey's count.
  handOverCredentials(context, theirs, from.id);
  cancelInvitation(context, account);

  // No signature that either has made since counts again.
  const { sequence = 0, key } = state.get(signings, into.id) ?? {};
  const before = state.get(signings, from.id);
  const isTheirs = key !== undefined && key.fingerprint === before?.key?.fingerprint;
  if (before) state.put(signings, from.id, '', { ...before, sequence: sequence + 1 });
  if (made?.into.signing ?? isTheirs) {
    state.put(signings, into.id, '', { ...made?.into.signing, sequence: sequence + 1 });
  }
  return since.length;
}

/** Moves the rows that the former record had before, as they are now. Returns the others. */
function giveBack<Row extends { id: string }>(
  { state }: Context,
  { from, into }: Parting,
  kind: Table<Row>,
  isTheirs = (row: Row) => state.get(kind, from.id, row.id) !== undefined,
): Row[] {
  return state.list(kind, into.id).filter((row) => {
    if (!isTheirs(row)) return true;
    state.put(kind, from.id, row.id, row);
    state.remove(kind, into.id, row.id);
    return false;
  });
}

/** Returns how many ended, since nobody knows for or by which of the two they were made. */
export function partDelegations(context: Context, parting: Parting): number {
  const { state, now } = context;
  const { from, into, isSince } = parting;
  const forHer = giveBack(context, parting, delegations).map((delegation) => {
    return { patient: into.id, delegation };
  });
  const byHer = giveBack(context, parting, wards).flatMap(({ id, patient }) =>
    patientNow(state, patient) ? findDelegation(state, into.id, id) : [],
  );
  const since = [...forHer, ...byHer].filter(
    ({ delegation }) =>
      isSince(delegation.id, delegation.createdAt) &&
      ['offered', 'active'].includes(stateOfDelegation(state, delegation, now)),
  );
  for (const { patient, delegation } of since) closeDelegation(context, patient, delegation);

  for (const delegation of state.list(delegations, from.id)) {
    const { id, delegate, recordedBy, createdAt, to } = delegation;
    const overseers = [from.home, recordedBy ?? from.home];
    if (!overseers.includes(into.home)) state.remove(wards, institutionParty(into.home), id);
    for (const party of overseers.map(institutionParty)) {
      if (state.get(wards, party, id)) state.put(wards, party, id, { id, patient: from.id });
    }
    // One that was accepted since leads its delegate to the merged record.
    if (delegate && state.get(wards, delegate, id)?.patient === into.id) {
      state.put(wards, delegate, id, { id, patient: from.id });
    }
    planReminder(context, from.id, reminderTime(context, createdAt, to));
  }
  return since.length;
}

/** Each gets back her own, and one that was chosen since holds for both. */
function partOptOuts({ state }: Context, { from, into, made }: Parting): void {
  const current = state.get(emergencyOptOuts, into.id);
  const since = made && current?.merge === made.id ? undefined : current;
  const before = [
    [from.id, state.get(emergencyOptOuts, from.id)],
    [into.id, made?.into.optOut],
  ] as const;
  for (const [id, own] of before) {
    const optOut = since ? bothOptOuts(since, own) : own;
    if (optOut) state.put(emergencyOptOuts, id, '', optOut);
    else if (id === into.id && current) state.remove(emergencyOptOuts, id, '');
  }
}

export function partChoices(context: Context, parting: Parting): void {
  const { state, now } = context;
  const { from, into, made } = parting;
  endEmergencies(context, into.id);
  giveBack(context, parting, emergencies);
  giveBack(context, parting, consentRequests, ({ subject }) => {
    return subjectNow(state, subject).patient === from.id;
  });
  const owed = new Set(state.list(obligationLists, from.id).map(({ id }) => id));
  for (const [key, { id }] of [...state.scan(obligationLists, into.id)]) {
    if (owed.has(id)) state.remove(obligationLists, into.id, key);
  }
  for (const processor of made ? state.list(mutes, from.id) : []) {
    if (!made?.into.mutes.includes(processor)) state.remove(mutes, into.id, processor);
  }

  partOptOuts(context, parting);

  const resend = (patient: Patient, channel?: Channel) => {
    const box = channel && { channel, member: patient.home, after: '', last: '' };
    if (JSON.stringify(state.get(outboxes, patient.id)?.channel) === JSON.stringify(channel))
      return;
    storeOutbox(context, patient.id, box);
  };
  resend(into, made?.into.channel);
  resend(from, made?.fromChannel);

  for (const { study } of made ? state.list(participations, into.id) : []) {
    const before = made?.into.participations.find((one) => one.study === study);
    if (before) state.put(participations, into.id, study, before);
    else state.remove(participations, into.id, study);
  }
  for (const { id } of [from, into]) {
    const grants = rulesOf(state, id).filter(({ effect }) => effect === 'grant');
    for (const part of state.list(participations, id)) {
      if (part.to <= now) continue;
      const goesOn = grants.some(({ study }) => study?.id === part.study);
      const withdrawnAt = goesOn ? undefined : (part.withdrawnAt ?? now);
      state.put(participations, id, part.study, { ...part, withdrawnAt });
      noteInStudy(state, part.study, id);
    }
  }
}
