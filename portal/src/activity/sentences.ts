// An audit entry, or a message, in the reader's language. The node's own wording is English only.
import type { Entry, Me, Operation } from '../api/types.js';
import type { Key } from '../i18n/words.js';
import type { Vocabulary } from '../trees/vocabulary.js';

export interface Told {
  readonly text: string;
  readonly details: readonly string[];
}

/** The paper's transactions, by what they come to for a reader. */
const ALIKE: Partial<Record<string, string>> = {
  requestAccessByPatientId: 'list',
  requestAccessByDataType: 'list',
  listAssets: 'list',
  findResources: 'list',
  consultConsent: 'list',
  searchResources: 'release',
  releaseGuarded: 'release',
  fetchAsset: 'release',
  downloadAssets: 'release',
  viewDataAsset: 'viewDataAssets',
  importAssets: 'addDataAsset',
  restorePatient: 'undoMerge',
};

/** By the operation with which a delegate read. Those that show nothing of her are left out. */
const VIEWED: Partial<Record<string, Key>> = {
  listConsents: 'viewed.choices',
  getGrid: 'viewed.choices',
  previewChange: 'viewed.choices',
  getConsentReceipt: 'viewed.choices',
  getEmergencyPolicy: 'viewed.choices',
  listOwnAssets: 'viewed.records',
  listCorrections: 'viewed.corrections',
  listConsentRequests: 'viewed.requests',
  listMutes: 'viewed.requests',
  listStudies: 'viewed.studies',
  getStudy: 'viewed.studies',
  listForms: 'viewed.forms',
  listSignedForms: 'viewed.forms',
  getSignedForm: 'viewed.forms',
  getSignedCopy: 'viewed.forms',
  getScan: 'viewed.forms',
  listAudit: 'viewed.trail',
  exportAudit: 'viewed.trail',
  getAuditReceipt: 'viewed.trail',
  listContacts: 'viewed.trail',
  listMessages: 'viewed.messages',
  listDeletions: 'viewed.deletions',
  listEmergencies: 'viewed.emergencies',
} satisfies Partial<Record<Operation, Key>>;

/** A detail that names each part of her account once, or none. */
export function whatWasViewed({ t, list }: Vocabulary, entries: readonly Entry[]): string[] {
  const parts = new Set(entries.toReversed().flatMap(({ viewed = '' }) => VIEWED[viewed] ?? []));
  return parts.size > 0
    ? [t('entry.viewed', { parts: list([...parts].map((key) => t(key))) })]
    : [];
}

/** Some deeds read otherwise by who did them. */
function deedOf({ kind }: Pick<Me, 'kind'>, { action, actor }: Entry): string {
  if (kind === 'processor' && action === 'requestAccessByDataType') return 'cohort';
  if (kind === 'processor' && action === 'consultConsent') return 'consult';
  if (action === 'confirmDeletion' && actor?.kind === 'institution') return 'confirmForLeaver';
  if (action === 'importConsent' && !actor) return 'adoptRefusal';
  if (action === 'endDelegation' && !actor?.name) return 'delegationEnded';
  return ALIKE[action] ?? action;
}

export function tell(words: Vocabulary, me: Pick<Me, 'kind' | 'id'>, entry: Entry): Told {
  const { t, has, label, phrase } = words;
  const { action, outcome, reason, processor, patient, role, purpose, count = 0 } = entry;
  const deed = deedOf(me, entry);
  const isAccess = entry.topic === 'access' && processor !== undefined;
  const { actor, delegation, institution, study, to } = entry;
  const isOnBehalf =
    delegation !== undefined &&
    actor?.kind === 'patient' &&
    actor.id !== me.id &&
    !action.endsWith('Delegation') &&
    action !== 'viewAsDelegate';
  const names =
    outcome === 'allowed'
      ? [isOnBehalf ? 'entry.onBehalf' : `entry.${me.kind}.${deed}`, `entry.${deed}`]
      : [isAccess ? `entry.${me.kind}.refused` : ''];
  const fallback = outcome === 'allowed' ? 'entry.other' : 'entry.refused';
  const doer = entry.staff ?? actor?.name ?? 'Placet';
  const text = t(names.find(has) ?? fallback, {
    action,
    count,
    actor: entry.officer ? t('entry.officer', { officer: entry.officer, actor: doer }) : doer,
    processor: processor?.name ?? t('entry.someone'),
    invitee: entry.invitee ?? '',
    institution: institution === undefined ? '' : label('institution', institution),
    role: role === undefined ? '' : label('role', role),
    why: purpose === undefined ? '' : phrase('purpose', purpose),
    study: study === undefined ? '' : label('purpose', study),
    form: entry.formTitle ?? entry.form ?? '',
    version: entry.version ?? 0,
    day: to === undefined ? '' : words.lastDay(to),
    // A message cannot select on a word with a hyphen.
    answer: entry.answer?.replaceAll('-', '_') ?? '',
    effect: entry.effect ?? '',
    credential: entry.credential?.kind ?? '',
  });

  const why = [`reason.${reason ?? ''}`, `problem.${reason ?? ''}`].find(has);
  const subject = patient?.erased ? t('entry.erasedPatient') : patient?.identifier?.value;
  const details = [
    why && t(why),
    isOnBehalf && outcome === 'refused' && t('entry.triedOnBehalf', { actor: actor.name }),
    entry.finding ? t(`finding.${entry.finding}`) : entry.emergency && t('emergency.access'),
    me.kind !== 'patient' && subject && t('entry.about', { patient: subject }),
    ...circumstances(words, me, entry),
    entry.credential?.name,
    entry.explanation && t('entry.explanation', { action, text: entry.explanation }),
  ];
  return {
    text: text.replace(/ +([.,])/g, '$1'),
    details: details.filter((detail): detail is string => Boolean(detail)),
  };
}

function circumstances({ t, label, capacity }: Vocabulary, me: Pick<Me, 'kind'>, entry: Entry) {
  const { role, institution, purpose, dataType, dataTypes = [], cohort } = entry;
  // An entry about a rule has its scope but not its exceptions, so it names only whom it concerns.
  const isRule = entry.rule !== undefined;
  const kinds = isRule || dataType === undefined || dataTypes.length > 0 ? dataTypes : [dataType];
  return [
    role && institution && capacity({ role, institution }),
    purpose && (isRule || me.kind !== 'patient') && label('purpose', purpose),
    kinds.map((type) => label('dataType', type)).join(', '),
    cohort && me.kind === 'patient' && entry.outcome === 'allowed' && t('entry.pseudonym'),
  ];
}
