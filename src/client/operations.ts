// The API as the client knows it. Only types come from the routes, so no server code is loaded.
import type { z } from 'zod';
import type { SignedAction } from '../consent/statement.js';
import type { Route } from '../http/route.js';
import type * as routes from '../http/routes.js';

type Routes = typeof routes;
export type Operation = keyof Routes;

type SchemaOf<Name extends Operation, Part extends keyof Route> = NonNullable<Routes[Name][Part]>;

export type ParamsOf<Name extends Operation> = z.input<SchemaOf<Name, 'params'>>;
export type QueryOf<Name extends Operation> = z.input<SchemaOf<Name, 'query'>>;
export type BodyOf<Name extends Operation> = z.input<SchemaOf<Name, 'body'>>;
export type AnswerOf<Name extends Operation> = z.output<SchemaOf<Name, 'answer'>>;
export type ItemOf<Name extends Operation> =
  AnswerOf<Name> extends { items: readonly (infer Item)[] } ? Item : never;

/** Taking back a request for a correction can release a record, so she may have to sign that too. */
export type Signable = SignedAction | 'dropCorrection';

export type Access = AnswerOf<'listAssets'>;
export type ImportReport = AnswerOf<'importRecords'>;

/** Each operation's method, and its path under `/v1`. A test compares them with the routes. */
export const ENDPOINTS: Readonly<Record<Operation, readonly [Route['method'], string]>> = {
  inspectInvitation: ['POST', '/invitations/inspect'],
  redeemInvitation: ['POST', '/invitations/redeem'],
  beginInvitedPasskey: ['POST', '/invitations/passkey/options'],
  redeemWithPasskey: ['POST', '/invitations/passkey'],
  getSignIn: ['GET', '/sign-in'],
  beginPasskeySignIn: ['POST', '/sign-in/passkey/options'],
  signInWithPasskey: ['POST', '/sign-in/passkey'],
  beginOidcSignIn: ['POST', '/sign-in/oidc'],
  finishOidcSignIn: ['GET', '/sign-in/oidc/callback'],
  signInAsPersona: ['POST', '/sign-in/demo'],
  signOut: ['DELETE', '/sign-in'],
  listSignIns: ['GET', '/sign-ins'],
  endSignIn: ['DELETE', '/sign-ins/:id'],
  listCredentials: ['GET', '/credentials'],
  revokeCredential: ['DELETE', '/credentials/:id'],
  createToken: ['POST', '/tokens'],
  beginPasskey: ['POST', '/passkeys/options'],
  addPasskey: ['POST', '/passkeys'],

  whoAmI: ['GET', '/me'],
  getHierarchies: ['GET', '/hierarchies'],
  listMembers: ['GET', '/members'],
  listAudit: ['GET', '/audit'],
  listMessages: ['GET', '/messages'],
  streamMessages: ['GET', '/messages/stream'],

  exportAudit: ['GET', '/audit/csv'],
  exportAuditEvents: ['GET', '/audit/fhir'],
  exportConsents: ['GET', '/consents/fhir'],

  getAuditReceipt: ['GET', '/audit/:id/receipt'],
  getDossier: ['GET', '/dossier'],
  checkRoots: ['POST', '/ledger/roots'],
  getSigningKey: ['GET', '/signing-key'],
  listBindablePasskeys: ['GET', '/signing-key/passkeys'],
  bindSigningKey: ['POST', '/signing-key'],
  cancelKeyReplacement: ['DELETE', '/signing-key/pending'],
  setAuthorities: ['POST', '/authorities'],
  getTrust: ['GET', '/keys'],
  proposeMotion: ['POST', '/proposals'],
  rotateKeys: ['POST', '/keys/rotate'],
  getKeyChallenge: ['POST', '/keys/challenge'],
  releaseKeys: ['POST', '/keys/release'],

  repeatErasure: ['POST', '/erasures'],
  issueInstitutionToken: ['POST', '/institution-tokens'],

  enrolPatient: ['POST', '/patients'],
  enrolProcessor: ['POST', '/processors'],
  listProcessors: ['GET', '/processors'],
  issueInvitation: ['POST', '/invitations'],
  assignRole: ['POST', '/roles'],
  revokeRole: ['DELETE', '/roles/:processor/:role'],
  importRecords: ['POST', '/imports'],
  importConsents: ['POST', '/imports/consents'],
  importTable: ['POST', '/imports/tables/:kind'],
  extendHierarchy: ['POST', '/hierarchies/:tree'],
  getLedgerHealth: ['GET', '/ledger'],
  admitMember: ['POST', '/members'],
  listProposals: ['GET', '/proposals'],
  approveProposal: ['POST', '/proposals/:id/approve'],

  updateConsent: ['POST', '/consents'],
  listConsents: ['GET', '/consents'],
  deleteConsent: ['DELETE', '/consents/:id'],
  getConsentReceipt: ['GET', '/consents/:id/receipt'],
  getGrid: ['POST', '/consents/grid'],
  previewChange: ['POST', '/consents/preview'],
  listContacts: ['GET', '/contacts'],
  listOwnAssets: ['GET', '/assets'],
  viewDataAsset: ['GET', '/assets/:id'],
  viewDataAssets: ['POST', '/assets/contents'],
  markAsset: ['POST', '/assets/:id/mark'],
  exportEverything: ['GET', '/export'],
  listDeletions: ['GET', '/deletions'],
  erasePatient: ['POST', '/erasure'],

  addDataAsset: ['POST', '/assets'],
  requestAccessByPatientId: ['POST', '/access/patient'],
  requestAccessByDataType: ['POST', '/access/cohort'],
  listCohorts: ['GET', '/cohorts'],
  listAssets: ['GET', '/access/:id'],
  fetchAsset: ['GET', '/access/:id/assets/:handle'],
  downloadAssets: ['GET', '/access/:id/data'],
  listObligations: ['GET', '/obligations'],
  confirmDeletion: ['POST', '/obligations/:id/confirm'],

  askConsent: ['POST', '/consent-requests'],
  listConsentRequests: ['GET', '/consent-requests'],
  acceptRequest: ['POST', '/consent-requests/:id/accept'],
  declineRequest: ['POST', '/consent-requests/:id/decline'],
  muteProcessor: ['POST', '/mutes'],
  listMutes: ['GET', '/mutes'],
  unmuteProcessor: ['DELETE', '/mutes/:processor'],
  createDelegation: ['POST', '/delegations'],
  acceptDelegation: ['POST', '/delegations/accept'],
  listDelegations: ['GET', '/delegations'],
  endDelegation: ['DELETE', '/delegations/:id'],
  getEmergencyPolicy: ['GET', '/emergency-policy'],
  proposeEmergencyPolicy: ['POST', '/emergency-policy'],
  requestEmergencyAccess: ['POST', '/access/emergency'],
  setEmergencyChoice: ['POST', '/emergency-choice'],
  listEmergencies: ['GET', '/emergencies'],
  listEmergencyReviews: ['GET', '/emergency-reviews'],
  closeEmergencyReview: ['POST', '/emergency-reviews/:id/close'],
  addIdentifier: ['POST', '/identifiers'],
  retireIdentifier: ['POST', '/identifiers/retire'],
  mergePatients: ['POST', '/merges'],
  listMerges: ['GET', '/merges'],
  approveMerge: ['POST', '/merges/:id/approve'],
  dropMerge: ['DELETE', '/merges/:id'],
  getNumbering: ['GET', '/numbering'],
  proposeNumbering: ['POST', '/numbering'],
  noteErasure: ['POST', '/erased-identifiers'],
  listReviews: ['GET', '/reviews'],
  answerReview: ['POST', '/reviews/:id/answer'],
  reopenReview: ['DELETE', '/reviews/:id/answer'],
  searchHeldAssets: ['POST', '/assets/search'],
  retractAsset: ['DELETE', '/assets/:id'],
  liftRetraction: ['POST', '/assets/:id/lift'],
  requestCorrection: ['POST', '/assets/:id/corrections'],
  listCorrections: ['GET', '/corrections'],
  dropCorrection: ['DELETE', '/corrections/:id'],
  answerCorrection: ['POST', '/corrections/:id/answer'],
  getMail: ['GET', '/mail'],
  setMail: ['POST', '/mail'],
  stopMail: ['DELETE', '/mail'],
  getWebhook: ['GET', '/webhook'],
  setWebhook: ['POST', '/webhook'],
  stopWebhook: ['DELETE', '/webhook'],
  addOwnAsset: ['POST', '/assets/own'],
  searchStaff: ['GET', '/directory'],

  proposeStudy: ['POST', '/studies'],
  listStudies: ['GET', '/studies'],
  getStudy: ['GET', '/studies/:id'],
  reviseStudy: ['POST', '/studies/:id/versions'],
  setStudyTeam: ['POST', '/studies/:id/team'],
  closeStudy: ['POST', '/studies/:id/close'],
  joinStudy: ['POST', '/studies/:id/join'],
  leaveStudy: ['POST', '/studies/:id/withdraw'],
  getEnrolment: ['GET', '/studies/:id/enrolment'],
  countPatients: ['POST', '/access/count'],
  getCohort: ['GET', '/cohorts/:id'],
  openFeed: ['POST', '/studies/:id/feed'],
  downloadFeed: ['GET', '/studies/:id/feed/:feed'],
};
