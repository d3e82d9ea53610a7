// Makes two records of one person into one.
import { FOREVER } from '../../consent/period.js';
import { PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { REGISTRY, type Table } from '../core/table.js';
import { handOverCredentials } from '../credentials/credentials.js';
import { credentials } from '../credentials/tables.js';
import { activeDelegations } from '../delegations/delegations.js';
import { settleDelegations } from '../delegations/ending.js';
import { delegations, wards } from '../delegations/tables.js';
import { forms } from '../documents/forms.js';
import { joinForms } from '../documents/join.js';
import { settleOutdated } from '../documents/misread.js';
import { endEmergencies } from '../emergencies/emergencies.js';
import { emergencies, emergencyOptOuts, type OptOut } from '../emergencies/tables.js';
import { joinSignedForms } from '../forms/merged.js';
import { signedForms } from '../forms/tables.js';
import { outboxes, storeOutbox } from '../notices/outbox.js';
import { moveReminder, planReminder, reminderTime } from '../notices/reminders.js';
import { handOverHoldings, review } from '../obligations/holdings.js';
import { obligationLists } from '../obligations/tables.js';
import { distinct, namesOf } from '../patients/details.js';
import type { Details } from '../patients/inputs.js';
import { currentId, formerRecords, recordsOf } from '../patients/merged-records.js';
import { identifierKey, identifiersOf, laterErasure } from '../patients/patients.js';
import { patients, patientsByIdentifier, type Patient } from '../patients/tables.js';
import { ownBytes, versionKey } from '../records/assets.js';
import { corrections } from '../records/corrections.js';
import { putAsset } from '../records/history.js';
import { dependsOnTable, isLabelled, labelAgain } from '../records/labelling.js';
import { keepMarks, retractions, type Location } from '../records/retractions.js';
import { assets, earlierAssets, type Asset } from '../records/tables.js';
import { consentRequests, mutes } from '../requests/tables.js';
import { studyChoices } from '../rules/chronology.js';
import { ruleHistory } from '../rules/tables.js';
import { signingOf } from '../signing/signatures.js';
import { signings } from '../signing/tables.js';
import { noteInStudy } from '../studies/studies.js';
import { participations, studyParty, studyPatients } from '../studies/tables.js';
import { mergeRules } from './merge-rules.js';
import { madeMerges } from './proposals.js';

export function merge(context: Context, id: string, from: Patient, into: Patient): void {
  context.state.put(madeMerges, into.id, from.id, whatItOverwrites(context, id, from, into));
  const [fromSigned, intoSigned] = mergeKeys(context, from.id, into.id);
  handOverHoldings(context, from, into);
  moveReminder(context, from.id, FOREVER);
  const merged = mergeIdentities(context, from, into);
  keepMarks(context, from.id, into.id);
  labelTogether(context, from.id, into.id);
  copyRows(context, from.id, into.id);
  const outdated = joinForms(context.state, from.id, into.id);
  settleOutdated(context, into.id);
  mergeParticipations(context, from.id, into.id);
  mergeOptOuts(context, id, from.id, into.id);
  mergeChoices(context, from.id, merged);
  handOverCredentials(context, context.state.list(credentials, from.id), into.id);
  const changed = mergeRules(
    context,
    { id: from.id, keepsGrants: fromSigned },
    { id: into.id, keepsGrants: intoSigned },
    outdated,
  );
  context.tell(into.id, {
    action: 'mergePatients',
    merge: id,
    ...changed,
    count: changed.ended.length,
  });
  settleDelegations(context, merged);
  joinSignedForms(context, from.id, merged);
  review(context, merged);
}

function whatItOverwrites({ state, now }: Context, id: string, from: Patient, into: Patient) {
  const { name, details, erasedAt } = into;
  const made = [credentials, delegations, ruleHistory].flatMap((kind) =>
    state.list<{ id: string; createdAt: number; deletedAt?: number }>(kind, into.id),
  );
  const added = state.list(assets, into.id);
  return {
    id,
    at: now,
    into: {
      ...{ name, details, erasedAt },
      signing: state.get(signings, into.id),
      optOut: state.get(emergencyOptOuts, into.id),
      participations: state.list(participations, into.id),
      mutes: state.list(mutes, into.id),
      forms: state.list(forms, into.id),
      channel: state.get(outboxes, into.id)?.channel,
    },
    fromChannel: state.get(outboxes, from.id)?.channel,
    justBefore: [
      ...made.filter(({ createdAt }) => createdAt >= now).map((one) => one.id),
      ...made.filter(({ deletedAt = 0 }) => deletedAt >= now).map((one) => `end ${one.id}`),
      ...state.list(studyChoices, into.id).flatMap(({ id, at }) => (at >= now ? id : [])),
      ...state
        .list(signedForms, into.id)
        .flatMap(({ id, history }) => ((history[0]?.at ?? 0) >= now ? id : [])),
      ...added.filter(({ addedAt }) => addedAt >= now).map((one) => one.id),
    ],
  };
}

/**
 * The merged record has whichever key she had bound. Says for each whether its grants were under
 * it.
 */
function mergeKeys({ state, now }: Context, from: string, into: string): [boolean, boolean] {
  const [theirs, ours] = [signingOf(state, from, now), signingOf(state, into, now)];
  if (theirs.key && ours.key && theirs.key.fingerprint !== ours.key.fingerprint) {
    const cause = 'The two records have different keys; she must first bind one key to both';
    throw new PlacetError('conflict', cause);
  }
  if (theirs.key && !ours.key) state.put(signings, into, '', theirs);
  return [!ours.key || !!theirs.key, !theirs.key || !!ours.key];
}

function mergeIdentities({ state }: Context, from: Patient, into: Patient): Patient {
  const shift = into.identifiers.length;
  const others = (ids: string[]) =>
    ids.filter((id) => ![from.id, into.id].includes(currentId(state, id)));
  const merged = {
    ...into,
    identifiers: [...into.identifiers, ...from.identifiers],
    retired: [...(into.retired ?? []), ...(from.retired ?? []).map((at) => shift + at)],
    former: [...(into.former ?? []), ...recordsOf(from)],
    linked: others([...(into.linked ?? []), ...(from.linked ?? [])]),
    apart: others([...(into.apart ?? []), ...(from.apart ?? [])]),
    details: mergeDetails(from, into),
    erasedAt: laterErasure(from.erasedAt, into.erasedAt),
  };
  state.claim(REGISTRY);
  for (const identifier of identifiersOf(from)) {
    state.put(patientsByIdentifier, identifierKey(identifier), '', into.id, into.id);
  }
  for (const id of recordsOf(from)) {
    const { offset = 0, patient = from } = state.get(formerRecords, id) ?? {};
    state.put(formerRecords, id, '', { into: into.id, offset: shift + offset, patient });
  }
  state.remove(patients, from.id, '');
  state.put(patients, into.id, '', merged);
  return merged;
}

/** A holder's labels must spread between the two before either's records are released as hers. */
function labelTogether({ state }: Context, from: string, into: string): void {
  const holdersOf = (id: string) =>
    new Set(
      state
        .list(assets, id)
        .filter(dependsOnTable)
        .map(({ holder }) => holder),
    );
  const ours = holdersOf(into);
  for (const holder of holdersOf(from)) {
    if (ours.has(holder) || !isLabelled(state, from, holder) || !isLabelled(state, into, holder))
      labelAgain(state, into, holder);
  }
}

/** So that each source's record of her still finds her. */
function mergeDetails(from: Patient, into: Patient): Details | undefined {
  const kept = into.details ?? from.details;
  if (!kept) return undefined;
  const dates = [from, into].flatMap(({ details }) => [
    details?.birthDate ?? [],
    details?.formerBirthDates ?? [],
  ]);
  return {
    ...kept,
    deceased: kept.deceased ?? from.details?.deceased,
    names: distinct([...namesOf(into), ...namesOf(from)]),
    formerBirthDates: distinct(dates.flat().filter((date) => date !== kept.birthDate)),
  };
}

/** The former record keeps its own, for the obligations and the audit entries that name it. */
function copyRows({ state }: Context, from: string, into: string): void {
  function copy<Row>(kind: Table<Row>, keyOf: (row: Row) => string, change = (row: Row) => row) {
    for (const row of state.list(kind, from)) state.put(kind, into, keyOf(row), change(row));
  }
  const byId = ({ id }: { id: string }) => id;
  const located = (asset: Asset) => ({ ...asset, origin: asset.origin ?? from });
  for (const asset of state.list(assets, from)) putAsset(state, into, located(asset));
  copy(earlierAssets, ({ id, version }) => versionKey(id, version), located);
  for (const gone of state.list(retractions, from)) {
    const ours = state.get(retractions, into, gone.id);
    const later = ours && ours.version > gone.version ? ours : gone;
    const purged = distinctLocations([...gone.purged, ...(ours?.purged ?? [])]);
    state.put(retractions, into, gone.id, { ...later, purged });
  }
  copy(corrections, byId);
  copy(consentRequests, byId);
  copy(mutes, (processor) => processor);
  copy(emergencies, byId);
  copy(delegations, byId);
  copy(wards, byId);
  for (const row of state.list(obligationLists, from)) {
    state.append(obligationLists, into, row);
  }
  const bytes = (state.get(ownBytes, from) ?? 0) + (state.get(ownBytes, into) ?? 0);
  state.put(ownBytes, into, '', bytes);
}

const distinctLocations = (all: readonly Location[]) => [
  ...new Map(all.map((one) => [one.blob, one])).values(),
];

function mergeParticipations({ state }: Context, from: string, into: string): void {
  const made = state.list(studyChoices, into);
  for (const choice of state.list(studyChoices, from)) {
    // Of two at the same moment neither is the later, so what either declined stays declined.
    const tied = made.findLast(({ study, at }) => study === choice.study && at === choice.at);
    state.append(studyChoices, into, {
      ...choice,
      isJoining: choice.isJoining && (tied?.isJoining ?? true),
      declined: [...new Set([...choice.declined, ...(tied?.declined ?? [])])],
    });
  }
  for (const theirs of state.list(participations, from)) {
    const ours = state.get(participations, into, theirs.study);
    const lastAct = ({ withdrawnAt, joinedAt }: typeof theirs) => withdrawnAt ?? joinedAt;
    if (!ours || lastAct(theirs) > lastAct(ours)) {
      state.put(participations, into, theirs.study, theirs);
    }
    state.remove(studyPatients, studyParty(theirs.study), from, from);
    noteInStudy(state, theirs.study, into);
  }
}

/** One that only those can take back who could take back both. */
export function bothOptOuts(a: OptOut, b: OptOut = a): OptOut {
  const all = new Map([a.by ?? [], b.by ?? []].flat().map((by) => [by.delegation, by]));
  return { byDelegate: a.byDelegate && b.byDelegate, by: [...all.values()] };
}

function mergeOptOuts(context: Context, merge: string, from: string, into: string): void {
  const { state } = context;
  const [one, other] = [from, into].flatMap((id) => state.get(emergencyOptOuts, id) ?? []);
  if (!one) return;
  state.put(emergencyOptOuts, into, '', { ...bothOptOuts(one, other), merge });
  endEmergencies(context, into);
}

function mergeChoices(context: Context, from: string, { id: into, home }: Patient): void {
  const { state, now } = context;
  const channel = state.get(outboxes, from)?.channel;
  storeOutbox(context, from, undefined);
  if (channel && !state.get(outboxes, into)) {
    storeOutbox(context, into, { channel, member: home, after: '', last: '' });
  }
  for (const { createdAt, to } of activeDelegations(state, into, now)) {
    planReminder(context, into, reminderTime(context, createdAt, to));
  }
}
