// The versions of forms that one import has, made into steps that come to the same in any order.
import { refuses, type FormVersion } from '../../contract/documents/forms.js';
import { patients } from '../../contract/patients/tables.js';
import type { Finding } from '../../fhir/consent/options.js';
import { distinct } from '../../fhir/consent/rules.js';
import { groupBy } from '../../input/group-by.js';
import type { Addressee } from './addressees.js';
import type { Desk } from './desk.js';
import type { Step } from './plan.js';

type Version = Omit<FormVersion, 'patient'>;

export interface Arrival {
  readonly path: string;
  readonly form: string;
  readonly addressee: Addressee;
  readonly version: Version;
  /** Settles which of two versions of one time is the later. */
  readonly versionId?: number;
  /** Whether its source says when it last changed it. */
  readonly isRevision?: boolean;
}

export const grants = ({ active, rules }: Version) => active && !rules.every(refuses);

export const withoutGrants = (version: Version) => ({
  ...version,
  rules: version.rules.filter(refuses),
});

/** At one time, a version that ends a form comes after one that begins it. */
const rankOf = ({ active, mistaken }: Version) => (mistaken ? 2 : active ? 0 : 1);

const compareText = (a: string, b: string) => Number(a > b) - Number(a < b);

/**
 * Settles what the arrivals with one key say against each other. Each stays, with another version
 * if need be.
 */
export function reconciled<One extends Arrival>(all: readonly One[], notes: Finding[]): One[] {
  const isTemplate = namesSeveral(all);
  const [first] = all;
  if (first && isTemplate) {
    const message = 'its number stands for several patients here, so it corrects none of theirs';
    notes.push({ path: first.path, message });
  }
  const alike = groupBy(all, ({ addressee, version }) =>
    JSON.stringify([addressee.id, version.updatedAt, rankOf(version)]),
  );
  return [...alike.values()].flatMap((tied) => {
    const version = oneOf(tied, notes);
    const identity = isTemplate ? undefined : version.identity;
    return tied.map((one) => ({ ...one, version: { ...version, identity } }));
  });
}

/** Whether a key is that of several patients' forms, and not of one that was corrected. */
function namesSeveral(arrivals: readonly Arrival[]): boolean {
  const all = arrivals.filter(({ version }) => version.identity);
  const count = (of: (one: Arrival) => unknown) => new Set(all.map(of)).size;
  if (count(({ addressee }) => addressee.id) <= 1) return false;
  const areVersions =
    all.every(({ version, isRevision }) => isRevision && version.identity?.resource) &&
    count(({ version }) => version.identity?.resource) === 1 &&
    count(({ version }) => version.updatedAt) ===
      count(({ version, addressee }) => `${version.updatedAt} ${addressee.id}`);
  return !areVersions;
}

/** Of versions of which none is the later, all refusals count and no grant does. */
function oneOf(tied: readonly [Arrival, ...Arrival[]], notes: Finding[]): Version {
  const last = tied.reduce((most, { versionId = -1 }) => Math.max(most, versionId), -1);
  const sorted = tied
    .map((one) => ({ ...one, text: JSON.stringify({ ...one.version, identity: undefined }) }))
    .sort((a, b) => b.version.date - a.version.date || compareText(a.text, b.text));
  const latest = sorted.filter(({ versionId = last }) => versionId === last);
  const { version, path } = latest[0] ?? tied[0];
  if (new Set(sorted.map(({ text }) => text)).size === 1) return version;

  const isInDoubt = new Set(latest.map(({ text }) => text)).size > 1;
  if (isInDoubt && latest.some((one) => grants(one.version))) {
    const message =
      'another version of this form differs, and neither is the later, so only their refusals count';
    notes.push({ path, message });
  }
  const refusals = sorted.flatMap((one) => one.version.rules.filter(refuses));
  const granted = isInDoubt ? [] : version.rules.filter((rule) => !refuses(rule));
  const names = version.names && distinct(sorted.flatMap((one) => one.version.names ?? []));
  return { ...version, rules: distinct([...refusals, ...granted]), names };
}

/** Without her birth date, `--until` says how long another's signature counts. */
export function withSignerSettled<One extends Arrival>(desk: Desk, one: One, notes: Finding[]) {
  const { mirror, calendar, until, now } = desk;
  const { version, addressee, path } = one;
  const patient = addressee.own && mirror.get(patients, addressee.own.patient);
  const isOpen = version.signer === 'other' && grants(version) && !patient?.details?.birthDate;
  if (!isOpen || until === undefined) return one;
  const end = calendar.range('--until', until).to;
  const rules = version.rules.flatMap((rule) => {
    const { from, to } = calendar.period(['from', 'to'], rule.from, rule.to);
    if (refuses(rule) || to <= end) return rule;
    return end > Math.max(from, now) ? { ...rule, to: new Date(end).toISOString() } : [];
  });
  notes.push({ path, message: `someone else signed for her, so it grants nothing after ${until}` });
  return { ...one, version: { ...version, rules, signerSettled: true as const } };
}

/** Each person's forms from the oldest, and each form's versions together. */
export function inOrder<One extends Arrival>(all: readonly One[]): One[] {
  const forms = groupBy(all, ({ addressee, version }) =>
    JSON.stringify([addressee.id, version.key]),
  );
  return [...forms.values()]
    .map((versions) => ({
      versions: versions.sort(
        ({ version: a }, { version: b }) => a.updatedAt - b.updatedAt || rankOf(a) - rankOf(b),
      ),
      onlyRefuses: Number(!versions.some(({ version }) => grants(version))),
    }))
    .sort(
      ({ versions: [a], ...first }, { versions: [b], ...second }) =>
        compareText(a.addressee.id, b.addressee.id) ||
        a.version.date - b.version.date ||
        first.onlyRefuses - second.onlyRefuses ||
        compareText(a.version.key, b.version.key),
    )
    .flatMap(({ versions }) => versions);
}

export function stepsOf(
  { path, form, addressee, version }: Arrival,
  place: Step['place'] = () => path,
) {
  return addressee.numbers.map((patient, index) => ({
    name: 'importConsent' as const,
    // Under a second number it would seem to have been corrected to another patient.
    input: { ...version, patient, identity: index === 0 ? version.identity : undefined },
    place,
    form,
    isRepeat: index > 0,
  }));
}

/** All of the above, for an import that is held in memory. */
export function arranged<One extends Arrival>(desk: Desk, all: readonly One[], notes: Finding[]) {
  const byKey = groupBy(
    all.map((one) => withSignerSettled(desk, one, notes)),
    ({ version }) => version.key,
  );
  return inOrder([...byKey.values()].flatMap((same) => reconciled(same, notes)));
}
