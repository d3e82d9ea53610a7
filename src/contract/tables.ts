// The world state: the paper's figure 2, and what it takes to keep that sealed and audited. Rows
// are stored on the ledger as they are declared. Studies, delegations and the like declare their
// own.
import type { AdmittedCode } from '../attestation/verify.js';
import type { AssetFacts, Requester } from '../consent/decision.js';
import type { NewNode, Tree } from '../consent/hierarchy.js';
import type { Period } from '../consent/period.js';
import type { Rule, Scope, Wording } from '../consent/rule.js';
import type { Account } from './caller.js';
import type { Emergency, EmergencyPolicy } from './emergencies.js';
import type { Details } from './identity/details.js';
import type { Numbering } from './identity/numbering.js';
import type { Identifier, Passkey, Settings } from './inputs.js';
import type { Revision } from './records/revision.js';
import type { Selection } from './selection.js';
import type { StudyDraft } from './study-terms.js';
import { Table } from './table.js';
import type { Motion } from './trust.js';

export const versions = Table.ofParty<number>('version', 'single');

// The consortium

export interface Consortium extends Settings {
  readonly members: readonly string[];
  /** For each tree, a hash over all its growth so far. */
  readonly revisions: Readonly<Record<Tree, string>>;
  /** The number of the key under which the next batch is sealed. */
  readonly epoch: number;
  /** Whether someone has the key who may no longer. Nothing else is recorded until it changes. */
  readonly rotationDue: boolean;
  readonly emergency?: EmergencyPolicy;
  readonly numbering?: Numbering;
  /** By holder: the digest of its code table. That of the founding is under the root. */
  readonly labelling?: Readonly<Record<string, string>>;
}
export const consortia = Table.lookup<Consortium>('consortium', 'single');
/** By tree: the nodes that each change added. */
export const treeGrowth = Table.lookup<readonly NewNode[]>('treeGrowth', 'ordered');

/** The growth of a tree, a motion, a policy for emergencies, or what numbering systems mean. */
export interface Proposal {
  readonly id: string;
  readonly tree?: Tree;
  readonly nodes: readonly NewNode[];
  /** A leaf of the institution tree that becomes a member. */
  readonly member?: string;
  readonly motion?: Motion;
  /** The study that the new leaf of the purpose tree stands for. */
  readonly study?: StudyDraft;
  readonly emergency?: EmergencyPolicy;
  readonly numbering?: Numbering;
  readonly approvals: readonly string[];
}
export const proposals = Table.ofParty<Proposal>('proposal', 'keyed');

export interface KeyHolder {
  readonly member: string;
  readonly publicKey: string;
}
export interface Trust {
  readonly softwareAllowed: boolean;
  /** Each member's node in software mode. */
  readonly pinned: readonly KeyHolder[];
  /** Each member's node in hardware mode, by the key that it made when it last started. */
  readonly attested: readonly (KeyHolder & { readonly measurement: string })[];
  readonly code: readonly AdmittedCode[];
  /** Whose private key exists only as shares. */
  readonly recoveryKey?: string;
}
export const trusts = Table.ofParty<Trust>('trust', 'single');

export interface Rotation {
  readonly epoch: number;
  /** Shows that every envelope holds the same key. */
  readonly check: string;
  readonly envelopes: { to: string; sealed: string }[];
}
export const rotations = Table.lookup<Rotation>('rotation', 'ordered');

// People

export interface Patient {
  /** Never leaves a node, so what other parties' rows say of it is anonymous after erasure. */
  readonly id: string;
  readonly publicId: string;
  readonly name: string;
  /** Only ever added to: other rows name an identifier by its position. */
  readonly identifiers: readonly Identifier[];
  /** The positions of those that no longer lead to her. */
  readonly retired?: readonly number[];
  readonly home: string;
  readonly pseudonymKey: string;
  /** The records that were merged into this one. */
  readonly former?: readonly string[];
  /** The parties that kept refusals for her numbers until she had them. */
  readonly standIns?: readonly string[];
  /** By position: whom the identifiers of a merge that was undone lead to. */
  readonly parted?: Readonly<Record<number, Subject>>;
  /** The records that a source says are hers too, and those that were found not to be. */
  readonly linked?: readonly string[];
  readonly apart?: readonly string[];
  /** Absent until her own institution has imported a Patient resource for her. */
  readonly details?: Details;
  /** When someone with a number of hers was erased. No form from before then grants anything. */
  readonly erasedAt?: number;
}
export const patients = Table.ofParty<Patient>('patient', 'single');
export const patientsByIdentifier = Table.lookup<string>('identifier', 'single');
/** By institution, source system and reference: whom imported records mean by `Patient/1`. */
export const patientsByAlias = Table.lookup<{
  patient: string;
  /** The position of the number that it was matched by, which outlasts the undoing of a merge. */
  identifier?: number;
  ambiguous: boolean;
}>('alias', 'keyed');

export interface Appointment {
  readonly role: string;
  readonly institution: string;
}
export interface Processor {
  readonly id: string;
  readonly name: string;
  readonly home: string;
  readonly roles: readonly Appointment[];
  /** Set from when their institution shut them out, until it invites them again. */
  readonly isShutOut?: true;
}
export const processors = Table.ofParty<Processor>('processor', 'single');
/** The processors that an institution enrolled or gave a role. */
export const staff = Table.ofParty<string>('staff', 'keyed');
/** By the number or name under which an institution's own list has them. */
export const staffByKey = Table.ofParty<string>('staffKey', 'keyed');

// Ways to sign in

export const CREDENTIAL_KINDS = ['token', 'passkey', 'oidc'] as const;
export interface Credential {
  readonly id: string;
  readonly kind: (typeof CREDENTIAL_KINDS)[number];
  /** Of the token, of the passkey's id, or of the identity at an OpenID Connect provider. */
  readonly hash: string;
  readonly name?: string;
  readonly staff?: string;
  readonly createdAt: number;
  readonly expiresAt?: number;
  /** The expiring credentials that led to it. It ends with each of them. */
  readonly madeWith?: readonly string[];
  /** The last sign-in. A token's uses are not counted: each would be a write. */
  readonly lastUsedAt?: number;
  readonly passkey?: Passkey;
}
export const credentials = Table.ofParty<Credential>('credential', 'keyed');
/** By kind and hash. */
export const credentialHolders = Table.lookup<{
  account: Account;
  credential: string;
  expiresAt?: number;
}>('credentialHolder', 'single');
/** The credential that the operator last gave an institution, which the next replaces. */
export const institutionTokens = Table.ofParty<string>('institutionToken', 'single');

export interface Invitation {
  readonly account: Account;
  readonly expiresAt: number;
  /** Whoever issued it has seen its secret. */
  readonly issuer?: Pick<Credential, 'staff' | 'expiresAt' | 'madeWith'> & {
    readonly institution: string;
    /** How often that member of its staff had been shut out by then. */
    readonly shutOuts: number;
  };
}
/** By the hash of the secret. */
export const invitations = Table.lookup<Invitation>('invitation', 'single');
/** The hash of the last invitation, which the next replaces. An institution's are by staff name. */
export const lastInvitations = Table.ofParty<string>('lastInvitation', 'keyed');

export interface SigningKey {
  readonly kind: 'p256' | 'x509' | 'passkey';
  readonly spki: string;
  readonly fingerprint: string;
  /** Of a passkey. */
  readonly id?: string;
  readonly site?: string;
  /** Of a certificate. */
  readonly validTo?: number;
}
export interface Signing {
  readonly sequence: number;
  readonly key?: SigningKey;
  readonly pending?: { readonly key: SigningKey; readonly from: number };
}
export const signings = Table.ofParty<Signing>('signing', 'single');
/** The certificates of an institution's authorities, in PEM. */
export const authorities = Table.ofParty<string>('authority', 'single');

// Rules

export interface StoredRule extends Rule {
  readonly id: string;
  readonly createdAt: number;
  readonly deletedAt?: number;
  /** Who ended it, if that was a delegate; null for herself. Release 0.1.0 did not say. */
  readonly deletedBy?: Account['by'] | null;
  /** `because` is the refusal in another record for which a merge added it. */
  readonly except: readonly (Scope & { readonly because?: string })[];
  readonly wording?: Wording;
  /** Set when an institution entered it for her, from a document of that date. */
  readonly document?: {
    readonly date: number;
    readonly enteredBy: string;
    /** The key of its form. Release 0.1.0 kept neither this nor what follows. */
    readonly form?: string;
    /**
     * The digest of the latest version of its form that has the rule. A refusal has none if it only
     * stands for the form's end, from which a later version can start anew.
     */
    readonly version?: string;
    /** When its refusals count from, which for one with only a day is later than its `date`. */
    readonly deniesFrom?: number;
    readonly signer?: 'patient' | 'other';
  };
  /** Set when it ended by no choice of hers: a later document, a new study consent or a merge. */
  readonly superseded?: true;
  /** The narrower grant that a merge put in its place. */
  readonly replacedBy?: string;
  readonly madeBy?: Account['by'];
  /** The study, and the version of it, that she joined or left by this rule. */
  readonly study?: { readonly id: string; readonly version: number };
}
/** Both under the same keys, in the order in which she decided. */
export const ruleHistory = Table.ofParty<StoredRule>('rule', 'ordered');
export const liveRules = Table.ofParty<StoredRule>('liveRule', 'ordered');
export const ruleKeys = Table.ofParty<string>('ruleKey', 'keyed');
export const liveRuleCounts = Table.ofParty<number>('liveRuleCount', 'single');
/** By purpose, role, institution and processor: the candidates for a cohort. */
export const grantsByAudience = Table.lookup<{ patient: string; dataType: string; to: number }>(
  'grant',
  'keyed',
);

// Assets

export interface Asset extends AssetFacts {
  readonly version: number;
  readonly addedAt: number;
  /** The institution whose vault has the content, and its name there. */
  readonly holder: string;
  readonly blob: string;
  /** The former record under whose key the content lies, after a merge. */
  readonly origin?: string;
  readonly size: number;
  /** Set when she, or a delegate of hers, added it. */
  readonly own?: true;
  /** That delegate. */
  readonly addedBy?: string;
  /** Set when the content is a file of hers, and not JSON. */
  readonly file?: { readonly name: string; readonly type: string };
  /** Set when the vault holds only an address on the holder's own server. */
  readonly pointer?: boolean;
  /** The processor who filed a pointer, and whether they were care staff then. */
  readonly filedBy?: { readonly processor: string; readonly inCare: boolean };
  /** Set when its holder has said in a review that it is hers. */
  readonly confirmed?: true;
  /** The patient's own sensitive type, and the `dataTypes` that it would have without. */
  readonly mark?: { readonly dataType: string; readonly labels: readonly string[] };
  /** The keys of what it refers to that is nobody's record, whether or not that has come. */
  readonly leadsTo?: readonly string[];
  /** Set for her copy of such a thing. */
  readonly companion?: {
    /** What its holder knows it by. */
    readonly of: string;
    readonly keys: readonly string[];
    /** For a Provenance: the keys of the records that it is about. */
    readonly follows?: readonly string[];
  };
  /** Set for a FHIR resource. */
  readonly fhir?: {
    readonly type?: string;
    readonly record?: string;
    readonly fullUrl?: string;
    /** For an imported one: what makes a later resource a new version of it. */
    readonly source?: string;
    /** The other sources under which the same record has come. */
    readonly also?: readonly string[];
    /** A hash of each of its business identifiers. */
    readonly identifiers?: readonly string[];
    readonly revision?: Revision;
    /** Set when its id may mean something only within the Bundle that it came in. */
    readonly local?: true;
  };
}
export const assets = Table.ofParty<Asset>('asset', 'keyed');
export const earlierAssets = Table.ofParty<Asset>('earlierAsset', 'keyed');

// Accesses

export interface Access {
  readonly id: string;
  readonly requester: Requester;
  readonly dataType: string;
  readonly period: Period;
  readonly kind: 'patient' | 'cohort';
  readonly state: 'running' | 'done';
  /** Absent from a cohort, and where the identifier was nobody's. */
  readonly subject?: Subject;
  /** Set for a request through the FHIR endpoint. */
  readonly select?: Selection;
  /** How many patients a cohort has taken in. */
  readonly included?: number;
  readonly createdAt?: number;
  /** A member of the cohort has a record of each kind. Only the asking node can read the codes. */
  readonly criteria?: { readonly kinds: readonly Selection[]; readonly sealedCodes: string };
  /** Set when some records could not be tested, since their holder was out of reach. */
  readonly incomplete?: true;
  /** A `count` gives a rounded number and no data. A `feed` leaves out what was fetched before. */
  readonly use?: 'count' | 'feed';
}
/** A patient as another party's rows name her: the identifier is a position in her list, or -1. */
export interface Subject {
  readonly patient: string;
  readonly identifier: number;
}
export const accesses = Table.ofParty<Access>('access', 'keyed');
/** A processor's cohorts, oldest first. */
export const cohortLists = Table.ofParty<string>('cohortList', 'ordered');
/** All three by access. A match is the record that met each criterion. */
export const cohortMatches = Table.lookup<readonly string[]>('cohortMatch', 'keyed');
export const cohortMembers = Table.lookup<string>('cohortMember', 'keyed');
export const cohortRefusals = Table.lookup<string>('cohortRefusal', 'keyed');

// Obligations

/** A copy of an asset that a processor fetched and may still keep. */
export interface Holding {
  readonly requester: Requester;
  readonly access: string;
  readonly subject?: Subject;
  /** Her other numbers under which it was fetched. */
  readonly alsoAs?: readonly Subject[];
  readonly until: number;
  /** As it was when fetched. */
  readonly asset: AssetFacts;
  readonly version: number;
}
export const holdings = Table.ofParty<Holding>('holding', 'keyed');
/** By processor, role and institution: the patients whose data was fetched in that capacity. */
export const patientsByHolder = Table.lookup<string>('holder', 'keyed');
export const nextReviews = Table.ofParty<number>('nextReview', 'single');

export const OBLIGATION_REASONS = [
  'consent-ended',
  'period-ended',
  'role-lost',
  'erased',
  'merged',
  'unmerged',
  'retracted',
] as const;
export interface Obligation {
  readonly id: string;
  readonly requester: Requester;
  /** Never says which kind of rule ended consent: a processor does not see rules. */
  readonly reason: (typeof OBLIGATION_REASONS)[number];
  readonly patient: string;
  readonly subject?: Subject;
  readonly pseudonym?: string;
  readonly copies: readonly { access: string; asset: string }[];
  readonly createdAt: number;
  readonly dueAt: number;
  readonly confirmedAt?: number;
}
export const obligations = Table.ofParty<Obligation>('obligation', 'keyed');
/** For the processor and for the patient alike, oldest first. */
export const obligationLists = Table.ofParty<{ processor: string; id: string }>(
  'obligationList',
  'ordered',
);

/** By id: the processor, for the obligations that their institution answers for in their place. */
export const adoptedObligations = Table.ofParty<string>('adoptedObligation', 'keyed');

// Work that a node starts by itself

export type Task =
  | { readonly kind: 'review'; readonly patient: string }
  | { readonly kind: 'label'; readonly patient: string; readonly holder: string }
  | { readonly kind: 'remind'; readonly patient: string }
  | { readonly kind: 'overdue'; readonly processor: string; readonly obligation: string }
  | { readonly kind: 'study'; readonly study: string }
  | { readonly kind: 'send'; readonly party: string }
  | { readonly kind: 'cohort'; readonly processor: string; readonly access: string }
  | ({ readonly kind: 'role'; readonly processor: string } & Appointment);
/** By lane and by the member that must act, in the order in which they fall due. */
export const tasks = Table.lookup<Task & { at: number }>('task', 'ordered');

// The record

export interface Entry {
  readonly id: string;
  readonly time: number;
  readonly action: string;
  readonly outcome: 'allowed' | 'refused';
  /** Why it was refused. */
  readonly reason?: string;
  /** Absent where the node acted by itself. */
  readonly actor?: Account;
  readonly subject?: Subject;
  readonly processor?: string;
  readonly role?: string;
  readonly institution?: string;
  readonly purpose?: string;
  readonly dataType?: string;
  readonly period?: Period;
  readonly access?: string;
  readonly cohort?: boolean;
  readonly count?: number;
  readonly dataTypes?: readonly string[];
  readonly assets?: readonly string[];
  /** Set when the content of `assets` is released: the version of each. */
  readonly versions?: readonly number[];
  readonly rule?: string;
  /** Those that a document added, and those that it ended. */
  readonly rules?: readonly string[];
  readonly ended?: readonly string[];
  readonly effect?: Rule['effect'];
  readonly obligation?: string;
  readonly credential?: Pick<Credential, 'kind' | 'name'>;
  /** The member of an institution's staff who was invited, or whose credential it is. */
  readonly invitee?: string;
  /** Of a patient's own key. */
  readonly fingerprint?: string;
  /** How the node that was given the consortium's keys showed itself. */
  readonly mode?: 'software' | 'snp' | 'tdx';
  readonly epoch?: number;
  /** The ids of what it is about. */
  readonly request?: string;
  readonly study?: string;
  readonly emergency?: string;
  readonly merge?: string;
  readonly review?: string;
  readonly correction?: string;
  /** Why records were retracted, or how a review or a request for a correction was answered. */
  readonly answer?: string;
  /** Also set on what a delegate did under it. */
  readonly delegation?: string;
  readonly finding?: Emergency['finding'];
  /** What a delegate looked at. */
  readonly viewed?: string;
  /** Of a study. */
  readonly version?: number;
}
/** Each party's audit trail. Its messages are the same entries, put into words. */
export const journals = Table.ofParty<Entry>('journal', 'ordered');

/** By caller and idempotency key. */
export const receipts = Table.lookup<{ fingerprint: string; kept: unknown }>('receipt', 'single');
