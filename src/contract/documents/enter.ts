// One version of a form, fitted in among its other versions and her other rules.
import { ALWAYS } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { bearsOn } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Account } from '../core/caller.js';
import type { Context } from '../core/context.js';
import { birthDateOf, madeUnder } from '../delegations/delegations.js';
import { diedBefore } from '../patients/ages.js';
import { patients } from '../patients/tables.js';
import { placeAt, unwantedSince } from '../rules/chronology.js';
import { addRule, amendRule, newRule, rulesOf } from '../rules/rules.js';
import { ruleHistory, type StoredRule } from '../rules/tables.js';
import { signingOf } from '../signing/signatures.js';
import {
  digestOf,
  findForm,
  formKey,
  forms,
  refuses,
  rulesOfForm,
  type Form,
  type FormRule,
  type FormVersion,
} from './forms.js';
import { isMisread, misreadRules, settleOutdated } from './misread.js';
import type { Change, Entered, Warning } from './outcome.js';
import { isInDoubt } from './parted.js';
import { mayLift, takeBack } from './take-back.js';
import { noteBearer, otherBearer, yieldForm } from './wrong-patient.js';

const MOST_SEEN = 64;

export interface Result extends Change {
  readonly outcome: Entered['outcome'];
  readonly warnings: readonly Warning[];
}

const nothing = (outcome: Result['outcome'], ...warnings: Warning[]): Result => ({
  outcome,
  added: [],
  ended: [],
  warnings,
});

/** What is known of a form that was signed in the portal. No institution can claim it. */
export interface Authority {
  /** The key that she has bound signed it. */
  readonly isSigned?: boolean;
  readonly by?: Account['by'];
}

/** @param patient the party whose rules they become, which may be a number that waits */
export function enterForm(
  context: Context,
  patient: string,
  version: FormVersion,
  authority: Authority = {},
): Result {
  const { state, me } = context;
  const { date, updatedAt, active, mistaken, identity } = version;
  const known = findForm(state, patient, me, version.key);
  const digest = digestOf(version);
  const key = known?.key ?? formKey(me, version.key);
  const store = (form: Form) => {
    state.put(forms, patient, key, form);
    if (known && known.enteredBy === undefined) settleOutdated(context, patient);
  };
  const told = { enteredBy: me, date, resource: identity?.resource };

  // Release 0.1.0 let one form count for two patients.
  const isContested = () =>
    known?.enteredBy === undefined && rivalOf(context, patient, known, version);
  if (known?.digest === digest && !isContested()) {
    // So that a version from in between is known to be older.
    if (updatedAt > known.updatedAt || known.enteredBy === undefined) {
      store({ ...known, ...told, updatedAt: Math.max(updatedAt, known.updatedAt) });
    }
    return nothing('unchanged');
  }
  if (known && isOutdated(known, version, digest)) {
    const isNew = !known.seen?.includes(digest) && known.enteredBy !== undefined;
    // Its refusals would have stayed had it come in its turn.
    const refusals = isNew && !mistaken && !known.mistaken ? version.rules.filter(refuses) : [];
    const added = addRules(context, patient, { key, known, version, isOutdated: true }, refusals);
    const rules = [...known.rules, ...added.map(({ id }) => id)];
    if (isNew) store({ ...known, rules, seen: seenAfter(known, digest) });
    if (known.mistaken) return nothing('outdated', 'struckOut');
    return { ...nothing('outdated', ...(active ? [] : ['outdated' as const])), added };
  }

  const form = { key, digest, updatedAt, active, mistaken, ...told };
  const rulesAfter = ({ added }: Result) =>
    [...standingRulesOf(context, patient, known), ...added].map(({ id }) => id);
  if (isInDoubt(state, patient, key, digest, updatedAt)) {
    const result = refuseOnly(context, patient, { key, known, version });
    // With no digest, the same version takes effect once its source has confirmed it.
    store({ ...form, digest: '', rules: rulesAfter(result), seen: known?.seen });
    return result;
  }

  const rival = rivalOf(context, patient, known, version);
  const isLater = rival !== undefined && rival.form.updatedAt > updatedAt;
  if (isLater && rival.isCertain && !known) {
    const since = rival.form.updatedAt;
    store({ ...form, digest: '', updatedAt: since, active: false, mistaken: true, rules: [] });
    return nothing('outdated');
  }

  const result = mistaken
    ? strikeOut(context, patient, known, version)
    : replace(context, patient, { key, known, version, ...authority }, !isLater);
  store({ ...form, rules: rulesAfter(result), seen: known && seenAfter(known, known.digest) });
  if (identity) noteBearer(context, patient, me, version.key);
  if (!rival) return result;
  if (!isLater) yieldForm(context, rival, updatedAt);
  const warning = rival.isCertain && !isLater ? 'corrected' : 'sameNumber';
  return { ...result, warnings: [...result.warnings, warning] };
}

/** To strike a form out for one patient does not make it any less the other's. */
function rivalOf(context: Context, patient: string, known: Form | undefined, version: FormVersion) {
  const rival = otherBearer(context, patient, version);
  if (!rival || !version.mistaken) return rival;
  return known ? undefined : { ...rival, isCertain: false };
}

/** At the same time the one that ends it wins, and so does one that has not been here before. */
function isOutdated(known: Form, { updatedAt, active, mistaken }: FormVersion, digest: string) {
  if (updatedAt !== known.updatedAt) return updatedAt < known.updatedAt;
  const isSeen = known.seen?.includes(digest) ?? false;
  return known.mistaken ? !mistaken || isSeen : active && (!known.active || isSeen);
}

const seenAfter = ({ seen = [] }: Form, digest: string) =>
  [...new Set([...seen, digest])].filter(Boolean).slice(-MOST_SEEN);

interface Arrival extends Authority {
  readonly key: string;
  readonly known: Form | undefined;
  readonly version: FormVersion;
  readonly isOutdated?: true;
}

const standingRulesOf = ({ state }: Context, patient: string, form: Form | undefined) =>
  rulesOfForm(state, patient, form).filter(({ deletedAt }) => deletedAt === undefined);

/** Does only that part of a version which allows less. */
function refuseOnly(context: Context, patient: string, arrival: Arrival): Result {
  const { mistaken, rules } = arrival.version;
  const grants = standingRulesOf(context, patient, arrival.known).filter((one) => !refuses(one));
  const ended = takeBack(context, patient, grants);
  const refusals = mistaken ? [] : rules.filter(refuses);
  const added = addRules(context, patient, { ...arrival, isOutdated: true }, refusals);
  const isAll = !mistaken && refusals.length === rules.length;
  return { outcome: 'outdated', added, ended, warnings: flagged({ parted: !isAll }) };
}

function strikeOut(
  context: Context,
  patient: string,
  known: Form | undefined,
  version: FormVersion,
) {
  const { rules, isUncertain } = misreadRules(context, patient, known, version);
  const all = [...rulesOfForm(context.state, patient, known), ...rules];
  const ended = takeBack(context, patient, all);
  const isHeld = !mayLift(context, patient) && all.some(refuses);
  const warnings = flagged({ endsNothing: !known, keyBound: isHeld, refusalsStay: isUncertain });
  return { ...nothing('struckOut', ...warnings), ended };
}

/** Ends the grants of the last version, and enters this one. */
function replace(context: Context, patient: string, arrival: Arrival, mayGrant: boolean): Result {
  const { state, me, now } = context;
  const { known, version } = arrival;
  const { active, names } = version;
  const isAgain = known !== undefined && isMisread(known, version);
  const earlier = rulesOfForm(state, patient, known);
  const hasKey = !arrival.isSigned && signingOf(state, patient, now).key !== undefined;
  const grants = active && version.rules.some((rule) => !refuses(rule));
  // Refusing a new version would leave the grants of the last standing.
  if (grants && hasKey && !known) {
    throw new PlacetError('signature-required', 'She has bound a key, so only she can grant');
  }
  const isFirst = !active && !hasBegun(context, patient, known, version);
  const refusals = [...version.rules, ...(isFirst ? (names ?? []) : [])].filter(refuses);
  const namesNothing = isFirst && refusals.length === 0;
  const isOwn = state.get(patients, patient)?.home === me;
  if (namesNothing && !names && isOwn && !rulesOf(state, patient).every(refuses)) {
    const cause = 'it is the number of no form of hers, and does not say what she withdraws';
    throw invalid('form', cause, 'not-found');
  }

  const replaced = isAgain ? earlier : earlier.filter((rule) => !refuses(rule));
  const ended = takeBack(context, patient, replaced);
  const given = grants && mayGrant && !hasKey ? version.rules : refusals;
  const enteredAt = isAgain ? earlier[0]?.createdAt : undefined;
  const added = addRules(context, patient, arrival, given, enteredAt);
  const warnings = flagged({
    noRule: active && version.rules.length === 0 && ended.length === 0,
    endsNothing: namesNothing,
    keyBound: grants && hasKey,
  });
  return { outcome: active ? 'imported' : 'ended', added, ended, warnings };
}

/** Whether a version of it has been in force. Release 0.1.0 left only the rules to tell by. */
function hasBegun({ state }: Context, patient: string, known: Form | undefined, of: FormVersion) {
  if (!known || known.enteredBy !== undefined || known.active) return known !== undefined;
  return state.list(ruleHistory, patient).some(({ document }) => document?.date === of.date);
}

const flagged = (flags: Partial<Record<Warning, boolean>>) =>
  (Object.keys(flags) as Warning[]).filter((name) => flags[name]);

/**
 * Puts the rules where their date does, so that all she has decided since still comes after them.
 */
function addRules(
  context: Context,
  patient: string,
  { key, known, version, isOutdated, by }: Arrival,
  given: readonly FormRule[],
  enteredAt = context.now,
): StoredRule[] {
  if (given.length === 0) return [];
  const { state, me, hierarchies } = context;
  const { date, dateEnd } = version;
  const grants = !given.every(refuses);
  const history = [...state.scan(ruleHistory, patient)];
  // What she refused at that very moment comes after its grants.
  const place = grants ? `${placeAt(history, date - 1)}2` : `${placeAt(history, date)}1`;
  const unwanted = unwantedSince(
    hierarchies,
    history.map(([, rule]) => rule),
    date,
  );
  const document = {
    date,
    enteredBy: me,
    form: key,
    deniesFrom: dateEnd === undefined ? date : Math.max(date, Math.min(dateEnd - 1, enteredAt)),
    signer: signerOf(context, patient, version, grants),
  };
  const standing = new Map(
    standingRulesOf(context, patient, known).map((rule) => [gistOf(rule), rule]),
  );
  const digest = digestOf(version);

  return given.flatMap((one) => {
    const { beforeCollection, part, ...input } = one;
    const of = { ...document, part, version: version.rules.includes(one) ? digest : undefined };
    const her = { kind: 'patient', id: patient, by } as const;
    const made = madeUnder(state, her, { ...newRule(context, patient, input), document: of });
    const rule = beforeCollection ? endedAtCollection(context, patient, made) : made;
    const same = standing.get(gistOf(rule));
    if (same) {
      if (!isOutdated) renew(context, patient, same, digest);
      return [];
    }
    const isInRule = (scope: Scope) => bearsOn(hierarchies, rule, scope);
    const except = [...rule.except, ...(refuses(rule) ? [] : unwanted.filter(isInRule))];
    addRule(context, patient, { ...rule, except }, place);
    return { ...rule, except };
  });
}

/** A refusal that a version repeats is that version's, whose grants may be exceptions to it. */
function renew(context: Context, patient: string, { id }: StoredRule, version: string): void {
  const rule = rulesOf(context.state, patient).find((one) => one.id === id);
  if (!rule?.document?.form) return;
  const document = { ...rule.document, version };
  amendRule(context, patient, { ...rule, document });
}

/** What two versions of a form must share for a refusal of theirs to be the same one. */
function gistOf({ id, createdAt, period, document, ...rest }: StoredRule): string {
  const from = period.from > createdAt ? period.from : undefined;
  return JSON.stringify([rest, from, period.to, document?.date, document?.signer]);
}

function signerOf({ state, calendar }: Context, id: string, version: FormVersion, grants: boolean) {
  const { signer, signerSettled, date } = version;
  const patient = state.get(patients, id);
  if (grants && signer === 'other' && !signerSettled && !(patient && birthDateOf(state, patient))) {
    const cause = 'someone signed for her, and without her birth date it is not known for how long';
    throw invalid('signer', cause);
  }
  return patient && diedBefore(calendar, patient, date) ? 'other' : signer;
}

function endedAtCollection({ state }: Context, patient: string, rule: StoredRule): StoredRule {
  const starts = rulesOf(state, patient)
    .filter(({ effect, document }) => effect === 'grant' && document)
    .flatMap(({ dataPeriod = ALWAYS }) => (dataPeriod.from > ALWAYS.from ? dataPeriod.from : []));
  const { from, to } = rule.dataPeriod ?? ALWAYS;
  return { ...rule, dataPeriod: { from, to: Math.min(to, ...starts) } };
}
