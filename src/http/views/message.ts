// The messages of the paper's section 6.4: a party's audit entries, put into words.
import { z } from 'zod';
import type { Entry } from '../../contract/core/audit.js';
import { partyOf } from '../../contract/core/caller.js';
import { isNews, LOOKS } from '../../contract/notices/news.js';
import { currentId } from '../../contract/patients/merged-records.js';
import type { Call } from '../route.js';
import { entryView, viewEntry, type EntryView } from './entry.js';

const KINDS = [
  'transaction-succeeded',
  'transaction-failed',
  'data-added',
  'consent-entered',
  'access-requested',
  'data-released',
  'deletion-required',
  'deletion-confirmed',
  'cohort-ready',
  'account-changed',
  'consent-requested',
  'consent-changed',
  'access-granted',
  'emergency',
  'study',
  'reminder',
  'data-changed',
  'review',
] as const;

export const messageView = entryView
  .extend({ kind: z.enum(KINDS), text: z.string() })
  .meta({ id: 'Message' });

type Wording = (entry: EntryView, call: Call) => readonly [(typeof KINDS)[number], string];

const records = ({ count = 0 }: EntryView) => `${count} ${count === 1 ? 'record' : 'records'}`;
const actor = (entry: EntryView) => entry.staff ?? entry.actor?.name ?? 'The node';
const processor = ({ processor, role = '', institution = '' }: EntryView) =>
  `${processor?.name ?? ''} (${role} at ${institution})`;
const forPurpose = ({ purpose = '', cohort }: EntryView) =>
  `for ${purpose}${cohort ? ', under a pseudonym' : ''}`;

const asked: Wording = (entry) => [
  'access-requested',
  `${processor(entry)} asked for your data ${forPurpose(entry)}: ${entry.outcome}.`,
];

const fetched: Wording = (entry, call) =>
  entry.outcome === 'refused'
    ? asked(entry, call)
    : ['data-released', `${processor(entry)} received ${records(entry)} ${forPurpose(entry)}.`];

const account =
  (did: (entry: EntryView) => string): Wording =>
  (entry) => ['account-changed', `${actor(entry)} ${did(entry)}.`];

const saying =
  (kind: (typeof KINDS)[number], text: (entry: EntryView, call: Call) => string): Wording =>
  (entry, call) => [kind, `${text(entry, call)}.`];

const study = (did: string) => saying('study', (entry) => `The study ${entry.study ?? ''} ${did}`);

/** What a patient does herself, or a delegate for her. */
const DEEDS: Partial<Record<string, string>> = {
  updateConsent: 'added a rule',
  deleteConsent: 'deleted a rule',
  markAsset: 'marked a record',
  viewDataAsset: 'viewed a record',
  viewDataAssets: 'viewed records',
  viewAsDelegate: 'looked at your account',
  acceptRequest: 'accepted a request',
  declineRequest: 'declined a request',
  muteProcessor: 'muted someone',
  unmuteProcessor: 'let someone ask again',
  joinStudy: 'joined a study',
  leaveStudy: 'withdrew from a study',
  refuseEmergencies: 'opted out of emergency access',
  allowEmergencies: 'opted in to emergency access',
  signForm: 'signed a form',
  requestCorrection: 'asked for a correction',
  dropCorrection: 'took back a request for a correction',
};

const byDelegate = saying('consent-changed', (entry) =>
  entry.outcome === 'allowed'
    ? `${actor(entry)} ${DEEDS[entry.action] ?? ''} on your behalf`
    : `${actor(entry)} tried to act on your behalf, and was refused`,
);

const undone = saying('consent-changed', (entry, { me }) =>
  me.kind === 'patient'
    ? `${actor(entry)} undid a merge of your record with someone else's. Grants made since have ended; check what you share`
    : `${actor(entry)} undid a merge of a patient of yours`,
);

const onForm = (did: (entry: EntryView) => string) =>
  saying('consent-entered', (entry) => `${actor(entry)} ${did(entry)} "${entry.formTitle ?? ''}"`);

const atDesk = (kind: (typeof KINDS)[number], did: (entry: EntryView) => string) =>
  saying(kind, (entry) => {
    const { officer, explanation } = entry;
    const who = officer === undefined ? actor(entry) : `${officer} of ${actor(entry)}`;
    return `${who} ${did(entry)}${explanation === undefined ? '' : `, with the reason "${explanation}"`}`;
  });

const RETRACTED: Partial<Record<string, string>> = {
  moved: 'had been filed with you by mistake',
  deleted: 'it has deleted',
  'entered-in-error': 'had been entered in error',
};

/** By action. */
const NEWS: Partial<Record<string, Wording>> = {
  ...Object.fromEntries(Object.keys(DEEDS).map((action) => [action, byDelegate])),
  requestAccessByPatientId: asked,
  requestAccessByDataType: asked,
  listAssets: asked,
  findResources: asked,
  consultConsent: asked,
  searchResources: fetched,
  releaseGuarded: fetched,
  importConsent: (entry) => [
    'consent-entered',
    `${entry.actor?.name ?? entry.institution ?? ''} ${entry.count === 0 && entry.ended?.length ? 'ended' : 'entered'} a consent on your behalf, from a document.`,
  ],
  strikeOutConsent: saying(
    'consent-entered',
    (entry) =>
      `${actor(entry)} found that a form was entered for you by mistake. Check what you share`,
  ),
  takeForm: onForm(({ answer = '' }) => `entered your ${answer} on the form`),
  signForm: (entry, call) =>
    call.me.kind === 'patient'
      ? byDelegate(entry, call)
      : ['consent-entered', `A patient signed "${entry.formTitle ?? ''}" in the portal.`],
  checkForm: onForm(({ answer }) =>
    answer === 'passed' ? 'checked your form' : 'found a fault in your form',
  ),
  correctForm: onForm(() => 'corrected what it had entered of your form'),
  invalidateForm: onForm(() => 'invalidated your form'),
  viewSignedForm: onForm(() => 'looked at your form'),
  viewPatient: atDesk(
    'account-changed',
    () => 'looked up who you are, and which forms you have signed',
  ),
  stopSharing: atDesk('consent-changed', () => 'stopped all your sharing, at your request'),
  resumeSharing: atDesk('consent-changed', () => 'lifted the stop on your sharing'),
  printForPatient: atDesk('account-changed', ({ answer = '' }) => `printed your ${answer} for you`),
  viewForPatient: atDesk('data-released', (entry) => `got ${records(entry)} to print for you`),
  keepOnLegalGround: saying(
    'reminder',
    (entry) =>
      `${processor(entry)} keeps ${records(entry)} until ${entry.to ?? ''}, on the legal ground "${entry.explanation ?? ''}"`,
  ),
  fetchAsset: fetched,
  downloadAssets: fetched,
  addDataAsset: (entry) => ['data-added', `${actor(entry)} added ${records(entry)} about you.`],
  relabelAssets: (entry) => ['data-added', `New data marks ${records(entry)} as sensitive.`],
  requireDeletion: (entry, { me }) => [
    'deletion-required',
    me.kind === 'patient'
      ? `${processor(entry)} must delete ${records(entry)} of yours.`
      : `You must delete ${records(entry)} that you fetched ${forPurpose(entry)}, and confirm it.`,
  ],
  confirmDeletion: (entry) => [
    'deletion-confirmed',
    `${processor(entry)} confirmed the deletion of ${records(entry)}.`,
  ],
  completeCohort: (entry) => ['cohort-ready', `Your cohort ${entry.access ?? ''} is ready.`],
  countPatients: saying(
    'access-requested',
    (entry) =>
      `${processor(entry)} counted patients for ${entry.purpose ?? ''}, ${entry.outcome === 'allowed' ? 'with' : 'without'} you`,
  ),
  testCriteria: saying(
    'access-requested',
    (entry) =>
      `${processor(entry)} had ${records(entry)} that you share tested against a cohort's criteria`,
  ),
  askConsent: saying(
    'consent-requested',
    (entry) => `${processor(entry)} asks for your consent ${forPurpose(entry)}`,
  ),
  requestGranted: saying(
    'access-granted',
    ({ request = '' }) => `There is data to fetch after your request ${request}`,
  ),
  requestEmergencyAccess: saying(
    'emergency',
    (entry) => `${processor(entry)} asked for your data in an emergency: ${entry.outcome}`,
  ),
  wardInEmergency: saying(
    'emergency',
    () => 'An emergency was declared for someone for whom you act',
  ),
  openEmergencyReview: saying(
    'emergency',
    (entry) => `${processor(entry)} declared an emergency, which you must review`,
  ),
  closeEmergencyReview: saying(
    'emergency',
    (entry) => `${actor(entry)} found the emergency access ${entry.finding ?? ''}`,
  ),
  openStudy: study('is open'),
  addToTeam: study('has you on its team'),
  removeFromTeam: study('no longer has you on its team'),
  reviseStudy: study('has a new version, which asks for nothing more'),
  askStudyConsent: study('has a new version, which needs your consent'),
  closeStudy: study('is closed'),
  remindOfExpiry: saying(
    'reminder',
    (entry) => `Your consent ${forPurpose(entry)} ends at ${entry.to ?? ''}`,
  ),
  remindOfDelegation: saying('reminder', ({ to = '' }) => `A delegation of yours ends at ${to}`),
  remindOfMajority: saying(
    'reminder',
    ({ to = '' }) =>
      `A guardianship of yours, and the grants made under it, end when the patient comes of age at ${to}`,
  ),
  noteOverdue: saying(
    'reminder',
    (entry) => `${processor(entry)} is overdue with deleting ${records(entry)}`,
  ),
  acceptDelegation: account(() => 'became your proxy'),
  recordGuardian: account(() => 'recorded a guardianship that concerns you'),
  endDelegation: account(() => 'ended a delegation that concerns you'),
  retireIdentifier: account(() => 'retired an identifier of yours'),
  proposeMerge: saying('account-changed', (entry, { me }) =>
    me.kind === 'patient'
      ? `${actor(entry)} proposed to merge your record with another`
      : `${actor(entry)} proposed to merge a patient of yours with one of theirs`,
  ),
  findPatient: account(() => 'gave a number of yours, and learnt that you are enrolled'),
  shutOutProcessor: account(({ processor }) => `shut out ${processor?.name ?? ''}`),
  dropMerge: account(() => 'dropped a merge that was waiting'),
  mergePatients: account(() => 'merged two records of one person'),
  linkPatients: saying(
    'consent-changed',
    (entry) =>
      `${actor(entry)} has a second record that may be yours. Until that is settled, what is refused in either is withheld in both`,
  ),
  unlinkPatients: saying(
    'consent-changed',
    (entry) => `${actor(entry)} found that the second record is not yours`,
  ),
  undoMerge: undone,
  restorePatient: undone,
  updateDetails: account(() => 'updated your name or other details'),
  erasePatient: saying(
    'account-changed',
    () =>
      'A patient whose records you held was erased. Imports pass over her from now on, and their reports say where she is in your files',
  ),
  retractAssets: saying(
    'data-changed',
    (entry) =>
      `${actor(entry)} retracted ${records(entry)}, which ${RETRACTED[entry.answer ?? ''] ?? 'nobody gets any more'}`,
  ),
  setAsideAssets: saying(
    'data-changed',
    (entry) =>
      `Nobody gets ${records(entry)} until ${entry.institution ?? ''} has checked whose they are`,
  ),
  holdBack: saying('review', ({ review = '' }) => `Review ${review} waits for your answer`),
  requestCorrection: (entry, call) =>
    call.me.kind === 'patient'
      ? byDelegate(entry, call)
      : ['review', 'A patient asks you to correct a record.'],
  dropCorrection: (entry, call) =>
    call.me.kind === 'patient'
      ? byDelegate(entry, call)
      : ['review', 'A patient has taken back her request for a correction.'],
  answerCorrection: saying(
    'data-changed',
    (entry) =>
      `${actor(entry)} ${entry.answer === 'corrected' ? 'corrected the record' : 'declined to correct the record'} that you asked about`,
  ),
  enrolPatient: account(() => 'enrolled you'),
  enrolProcessor: account(() => 'enrolled you'),
  addIdentifiers: account(() => 'added an identifier for you'),
  issueInvitation: account(() => 'issued a new invitation to sign in as you'),
  releaseKeys: account(({ mode = '' }) => `gave the consortium's keys to your node (${mode})`),
  rotateKeys: account(() => "changed the consortium's key"),
  repeatErasure: account(() => 'erased a patient again after a restore'),
  issueInstitutionToken: account(() => 'issued a new token for your institution'),
  assignRole: account(({ role = '' }) => `gave you the role ${role}`),
  revokeRole: account(({ role = '' }) => `took away your role ${role}`),
  nameProxy: account(() => 'named a proxy'),
  bindSigningKey: account(() => 'bound a key to your account'),
  replaceSigningKey: account(
    ({ from = '' }) => `asked to replace your key, without its signature, from ${from}`,
  ),
  redeemInvitation: account(() => 'used an invitation'),
  addCredential: account(({ credential }) => `added a ${credential?.kind ?? ''} to your account`),
};

const outcome: Wording = ({ action, outcome, reason }) =>
  outcome === 'allowed'
    ? ['transaction-succeeded', `Your ${action} succeeded.`]
    : [
        'transaction-failed',
        `Your ${action} ${reason ? `was refused: ${reason}` : 'gave nothing'}.`,
      ];

export function viewMessage(call: Call, entry: Entry): z.output<typeof messageView> {
  const view = viewEntry(call, entry);
  const news = NEWS[entry.action] ?? account(() => `did ${entry.action}`);
  const isLook =
    call.me.kind === 'patient' && entry.outcome === 'allowed' && LOOKS.includes(entry.action);
  const isTold = isNewsTo(call, entry) || entry.reason === 'muted' || isLook;
  const [kind, text] = (isTold ? news : outcome)(view, call);
  return { ...view, kind, text };
}

/** For paper, where her own acts cannot stand under the names that they have in the API. */
export function sentenceOf(call: Call, entry: Entry): string {
  const { kind, text } = viewMessage(call, entry);
  const deed = kind === 'transaction-succeeded' && DEEDS[entry.action];
  return deed ? `You ${deed}.` : text;
}

/** What she did under a record that has since been merged into this one is her own doing too. */
export function isNewsTo({ node, me }: Call, entry: Entry): boolean {
  const { actor } = entry;
  const isHerself = actor?.kind === 'patient' && currentId(node.mirror, actor.id) === me.id;
  return isNews(isHerself ? actor.id : partyOf(me), entry);
}
