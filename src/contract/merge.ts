// Makes two records of one person into one.
import { FOREVER } from '../consent/period.js';
import { PlacetError } from '../errors.js';
import { ownBytes, versionKey } from './assets.js';
import { studyChoices } from './chronology.js';
import { handOverCredentials } from './credentials.js';
import { activeDelegations, delegations, wards } from './delegations.js';
import { joinForms } from './documents/join.js';
import { settleOutdated } from './documents/misread.js';
import { emergencies, emergencyOptOuts, endEmergencies, type OptOut } from './emergencies.js';
import { settleDelegations } from './end-delegation.js';
import { currentId, formerRecords, recordsOf } from './former.js';
import { handOverHoldings, review } from './holdings.js';
import { distinct, namesOf, type Details } from './identity/details.js';
import { madeMerges } from './identity/merges.js';
import { mergeRules } from './merge-rules.js';
import { outboxes, storeOutbox } from './outbox.js';
import { identifierKey, identifiersOf, laterErasure } from './people.js';
import { corrections } from './records/corrections.js';
import { dependsOnTable, isLabelled, labelAgain } from './records/labelling.js';
import { keepMarks, retractions, type Location } from './records/retractions.js';
import { moveReminder, planReminder, reminderTime } from './reminders.js';
import { consentRequests, mutes } from './requests.js';
import { signingOf } from './signatures.js';
import { noteInStudy, participations, studyParty, studyPatients } from './studies.js';
import { REGISTRY, type Table } from './table.js';
import * as table from './tables.js';
import type { Asset, Patient } from './tables.js';
import type { Context } from './transaction.js';

export function merge(context: Context, id: string, from: Patient, into: Patient): void {
  context.state.put(madeMerges, into.id, from.id, whatItOverwrites(context, id, from, into));
  const [fromSigned, intoSigned] = mergeKeys(context, from.id, into.id);
  handOverHoldings(context, from, into);
  moveReminder(context, from.id, FOREVER);
  const merged = mergeIdentities(context, from, into);
  keepMarks(context, from.id, into.id);
  labelTogether(context, from.id, into.id);
  copyRows(context, from.id, into.id);
  joinForms(context.state, from.id, into.id);
  settleOutdated(context, into.id);
  mergeParticipations(context, from.id, into.id);
  mergeOptOuts(context, id, from.id, into.id);
  mergeChoices(context, from.id, merged);
  handOverCredentials(context, context.state.list(table.credentials, from.id), into.id);
  const changed = mergeRules(
    context,
    { id: from.id, keepsGrants: fromSigned },
    { id: into.id, keepsGrants: intoSigned },
  );
  context.tell(into.id, {
    action: 'mergePatients',
    merge: id,
    ...changed,
    count: changed.ended.length,
  });
  settleDelegations(context, merged);
  review(context, merged);
}

function whatItOverwrites({ state, now }: Context, id: string, from: Patient, into: Patient) {
  const { name, details, erasedAt } = into;
  const made = [table.credentials, delegations, table.ruleHistory].flatMap((kind) =>
    state.list<{ id: string; createdAt: number; deletedAt?: number }>(kind, into.id),
  );
  const added = state.list(table.assets, into.id);
  return {
    id,
    at: now,
    into: {
      ...{ name, details, erasedAt },
      signing: state.get(table.signings, into.id),
      optOut: state.get(emergencyOptOuts, into.id),
      participations: state.list(participations, into.id),
      mutes: state.list(mutes, into.id),
      channel: state.get(outboxes, into.id)?.channel,
    },
    fromChannel: state.get(outboxes, from.id)?.channel,
    justBefore: [
      ...made.filter(({ createdAt }) => createdAt >= now).map((one) => one.id),
      ...made.filter(({ deletedAt = 0 }) => deletedAt >= now).map((one) => `end ${one.id}`),
      ...state.list(studyChoices, into.id).flatMap(({ id, at }) => (at >= now ? id : [])),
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
  if (theirs.key && !ours.key) state.put(table.signings, into, '', theirs);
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
    state.put(table.patientsByIdentifier, identifierKey(identifier), '', into.id, into.id);
  }
  for (const id of recordsOf(from)) {
    const { offset = 0, patient = from } = state.get(formerRecords, id) ?? {};
    state.put(formerRecords, id, '', { into: into.id, offset: shift + offset, patient });
  }
  state.remove(table.patients, from.id, '');
  state.put(table.patients, into.id, '', merged);
  return merged;
}

/** A holder's labels must spread between the two before either's records are released as hers. */
function labelTogether({ state }: Context, from: string, into: string): void {
  const holdersOf = (id: string) =>
    new Set(
      state
        .list(table.assets, id)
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
  copy(table.assets, byId, located);
  copy(table.earlierAssets, ({ id, version }) => versionKey(id, version), located);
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
  for (const row of state.list(table.obligationLists, from)) {
    state.append(table.obligationLists, into, row);
  }
  const bytes = (state.get(ownBytes, from) ?? 0) + (state.get(ownBytes, into) ?? 0);
  state.put(ownBytes, into, '', bytes);
}

const distinctLocations = (all: readonly Location[]) => [
  ...new Map(all.map((one) => [one.blob, one])).values(),
];

function mergeParticipations({ state }: Context, from: string, into: string): void {
  for (const choice of state.list(studyChoices, from)) state.append(studyChoices, into, choice);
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
