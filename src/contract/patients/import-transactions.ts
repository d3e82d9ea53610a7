// Finding, or enrolling, the patients that an import names.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import {
  erasedAt,
  identifier,
  personName,
  subject,
  type Identifier,
  type Subject,
} from '../core/inputs.js';
import { REGISTRY } from '../core/table.js';
import { link } from '../merges/proposals.js';
import { birthDatesAgree, namesOf } from './details.js';
import { addIdentifiers, register, retire } from './enrolment.js';
import { details } from './inputs.js';
import { conflictWith, type Conflict } from './matching.js';
import { patientThen, subjectNow } from './merged-records.js';
import { likenessOf } from './names.js';
import { sameIdentifier } from './numbering.js';
import { aliasKey, bearersOf, identifiersOf, meantBy, subjectOf } from './patients.js';
import { patients, patientsByAlias, type Patient } from './tables.js';

const identifiers = z.array(identifier).max(64);

const claim = z.strictObject({
  identifiers,
  /** Those among them that the source says she no longer has. */
  old: identifiers.default([]),
  /** Numbers that it says are no one person's. */
  shared: identifiers.default([]),
  name: personName,
  details: details.optional(),
  /** What the node's vault says of patients whom an earlier release enrolled, by their ids. */
  onFile: z.record(opaqueId, details).default({}),
  aliases: z.array(z.string()).max(8),
  /** Whether the source says that it has merged this record with another. */
  isLinked: z.boolean().default(false),
  /** What the institution answered when it was held back: who she is, or that she is new. */
  answer: z.union([subject, z.literal('new')]).optional(),
  /** That the aliases were hers all along, and not of whom they were taken to name. */
  rebind: z.boolean().default(false),
  erasedAt,
});
type Claim = z.output<typeof claim>;

export type Match =
  | {
      readonly patient: string;
      readonly subject: Subject;
      readonly enrolled: boolean;
      readonly proposed: number;
    }
  | { readonly conflict: Conflict; readonly with: readonly Subject[] };

/** Records must never land with the wrong person, so at any sign of two people it changes nothing. */
export const importPatient = transaction({
  callers: ['institution'],
  input: claim,
  run(context, given): Match {
    const { state, me } = context;
    state.claim(REGISTRY);
    const keys = given.aliases.map((alias) => aliasKey(me, alias));
    const [known] = keys.flatMap((key) => {
      const [first, rival] = meantBy(state, key);
      return first && !rival ? (state.get(patients, first.patient) ?? []) : [];
    });
    for (const { id } of given.identifiers.flatMap((one) => bearersOf(state, one)))
      context.found.add(id);
    const found = identify(context, given, known);
    const subjectsOf = (all: readonly Patient[]) =>
      all.map((one) => subjectOf(state, one, given.identifiers));
    if ('conflict' in found) return { conflict: found.conflict, with: subjectsOf(found.with) };

    const free = given.identifiers.filter(
      (one) => !found.common?.includes(one) && bearersOf(state, one).length === 0,
    );
    if (!found.patient && free.length === 0) {
      throw new PlacetError('identifier-taken', 'identifier: she needs a number of her own');
    }
    const patient = found.patient
      ? renumber(context, found.patient, free, given.shared)
      : register(context, given, free);
    const her = subjectOf(state, patient, given.identifiers);
    for (const key of keys) addAlias(context, key, her, given.rebind);
    const proposed = subjectsOf(found.others ?? []).filter((other) => link(context, other, her));
    return {
      patient: patient.id,
      subject: her,
      enrolled: !found.patient,
      proposed: proposed.length,
    };
  },
});

/** `Patient.link`: the source says that these two are one person. */
export const linkPatients = transaction({
  callers: ['institution'],
  input: z.strictObject({ from: subject, into: subject }),
  run: (context, { from, into }) =>
    link(context, subjectNow(context.state, from), subjectNow(context.state, into)),
});

/** Records that an import held a Patient back, or what was answered. The rest is on the node alone. */
export const noteReview = transaction({
  callers: ['institution'],
  input: z.strictObject({
    action: z.enum(['holdBack', 'answerReview', 'reopenReview']),
    review: opaqueId,
    answer: z.string().max(64).optional(),
  }),
  run(context, note) {
    context.record(note);
    return null;
  },
});

type Identified =
  | { conflict: Conflict; with: readonly Patient[] }
  | {
      /** Undefined for someone new. */
      patient?: Patient;
      /** Records that may be hers too. */
      others?: readonly Patient[];
      /** Her numbers that turn out not to be hers alone. */
      common?: readonly Identifier[];
    };

/** @param known whom the source has sent under this id before */
function identify(context: Context, given: Claim, known?: Patient): Identified {
  const { state, me } = context;
  const { answer } = given;
  const bearersOfAll = (all: readonly Identifier[]) => [
    ...new Map(all.flatMap((one) => bearersOf(state, one)).map((one) => [one.id, one])).values(),
  ];
  if (answer === 'new') return {};
  const answered = answer && state.get(patients, subjectNow(state, answer).patient);
  if (answered) return { patient: answered };

  const described = (one: Patient) => ({ ...one, details: one.details ?? given.onFile[one.id] });
  const bearers = bearersOfAll(given.identifiers);
  const isOld = (one: Identifier) => given.old.some((old) => sameIdentifier(state, old, one));
  const current = bearersOfAll(given.identifiers.filter((one) => !isOld(one)));
  const patient = bearers.find(({ id }) => id === known?.id) ?? current[0] ?? bearers[0];
  if (!patient) return known ? underKnownId(given, described(known)) : {};

  const others = bearers.filter((one) => one !== patient);
  // One number in two spellings, or the source's own word, explains a second bearer.
  const isExplained = (other: Patient) =>
    given.isLinked ||
    !current.some(({ id }) => id === other.id) ||
    identifiersOf(other).some((one) => bearersOf(state, one).some(({ id }) => id === patient.id));
  if (!others.every(isExplained)) return { conflict: 'several', with: [patient, ...others] };

  const standing = { isAtHome: patient.home === me, isKnownRecord: known?.id === patient.id };
  const conflict = conflictWith(state, described(patient), { ...given, ...standing });
  if (conflict === undefined) return { patient, others };
  if (conflict !== 'someone-else') return { conflict, with: [patient] };
  if (!standing.isAtHome || others.length > 0) return { conflict: 'other-number', with: [patient] };
  const common = given.identifiers.filter((one) => bearersOf(state, one).length > 0);
  renumber(context, patient, [], common);
  return { common };
}

/** None of her numbers is known, but her id is. Bundles use the same ids for different people. */
function underKnownId(given: Claim, known: Patient): Identified {
  const born = birthDatesAgree(given.details?.birthDate, known.details?.birthDate);
  const name = likenessOf(namesOf(given), namesOf(known));
  if (born && (name === 'same' || name === 'related'))
    return { conflict: 'renumbered', with: [known] };
  return { others: born === undefined && name === 'same' ? [known] : [] };
}

/** Only her own institution may say what else she is called. */
function renumber(
  context: Context,
  before: Patient,
  free: readonly Identifier[],
  shared: readonly Identifier[],
): Patient {
  const { state, me } = context;
  if (before.home !== me) return before;
  let patient = before;
  // An older export must not bring back a number that was retired.
  const added = free.filter(
    (one) => !before.identifiers.some((had) => sameIdentifier(state, had, one)),
  );
  if (added.length > 0) {
    patient = addIdentifiers(context, patient, added);
    context.tell(patient.id, { action: 'addIdentifiers' });
    context.record({ action: 'addIdentifiers', subject: subjectOf(state, patient) });
  }
  for (const one of shared) {
    const isHers = identifiersOf(patient).some((own) => sameIdentifier(state, own, one));
    if (!isHers || identifiersOf(patient).length === 1) continue;
    patient = retire(context, patient, subjectOf(state, patient, [one]).identifier);
  }
  return patient;
}

/** Once two people have gone by one reference, it names nobody, even after one is erased. */
function addAlias({ state }: Context, key: string, her: Subject, rebind: boolean): void {
  const { patient } = her;
  const [other] = state.list(patientsByAlias, key, 1);
  const [meant, rival] = meantBy(state, key);
  if (meant?.patient === patient && !rival) return;
  if (rival && state.get(patientsByAlias, key, patient)) return;
  const isReplaced = rebind && !rival;
  if (other && !other.ambiguous && patientThen(state, other.patient)) {
    if (isReplaced) state.remove(patientsByAlias, key, other.patient, other.patient);
    else
      state.put(patientsByAlias, key, other.patient, { ...other, ambiguous: true }, other.patient);
  }
  const ambiguous = other !== undefined && !isReplaced;
  state.put(patientsByAlias, key, patient, { ...her, ambiguous }, patient);
}
