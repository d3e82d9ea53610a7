// The messages of the paper's section 6.4: a party's audit entries, put into words.
import { z } from 'zod';
import type { Account } from '../../contract/caller.js';
import type { Entry } from '../../contract/tables.js';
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

/** What others did, by action. */
const NEWS: Partial<Record<string, Wording>> = {
  requestAccessByPatientId: asked,
  requestAccessByDataType: asked,
  listAssets: asked,
  findResources: asked,
  consultConsent: asked,
  searchResources: fetched,
  releaseGuarded: fetched,
  importConsent: (entry) => [
    'consent-entered',
    `${actor(entry)} ${entry.count === 0 && entry.ended?.length ? 'ended' : 'entered'} a consent on your behalf, from a document.`,
  ],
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
};

/** One's own acts that are news all the same: they show it when someone else has got in. */
const OWN_NEWS: Partial<Record<string, Wording>> = {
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
  const [kind, text] = wordingOf(call.me, entry)(view, call);
  return { ...view, kind, text };
}

/** False for the mere echo of what the reader did. */
export const isNews = (me: Account, entry: Entry) => wordingOf(me, entry) !== outcome;

function wordingOf(me: Account, entry: Entry): Wording {
  const { actor, action } = entry;
  if (actor?.kind !== me.kind || actor.id !== me.id) {
    return NEWS[action] ?? account(() => `did ${action}`);
  }
  return (entry.outcome === 'allowed' ? OWN_NEWS[action] : undefined) ?? outcome;
}
