import { multipart, queryOf, reportOf, type ImportFiles, type ImportOptions } from './imports.js';
import { Listing } from './listing.js';
import type { Access, BodyOf, ParamsOf, QueryOf } from './operations.js';
import { StudyClient } from './study-client.js';
import type { CallOptions } from './transport.js';

/**
 * One party's calls to one node. Each method has the name of its operation in the OpenAPI
 * document, and takes the path's parameters, then the body or query, then options. A refusal or a
 * failure of the network is a PlacetError.
 */
export class PlacetClient extends StudyClient {
  // Anyone

  whoAmI(options?: CallOptions) {
    return this.api.answer('whoAmI', {}, options);
  }

  getHierarchies(options?: CallOptions) {
    return this.api.answer('getHierarchies', {}, options);
  }

  listMembers(options?: CallOptions) {
    return this.api.list('listMembers', {}, options);
  }

  listAudit(query?: QueryOf<'listAudit'>, options?: CallOptions) {
    return this.api.list('listAudit', { query }, options);
  }

  listMessages(query?: QueryOf<'listMessages'>, options?: CallOptions) {
    return this.api.list('listMessages', { query }, options);
  }

  /** Server-sent events, for as long as they are read. */
  streamMessages(query?: QueryOf<'streamMessages'>, options?: CallOptions) {
    return this.api.content('streamMessages', { query }, options);
  }

  // The operator

  issueInstitutionToken(body: BodyOf<'issueInstitutionToken'>, options?: CallOptions) {
    return this.api.answer('issueInstitutionToken', { body }, options);
  }

  // An institution

  enrolPatient(body: BodyOf<'enrolPatient'>, options?: CallOptions) {
    return this.api.answer('enrolPatient', { body }, options);
  }

  enrolProcessor(body: BodyOf<'enrolProcessor'>, options?: CallOptions) {
    return this.api.answer('enrolProcessor', { body }, options);
  }

  listProcessors(query?: QueryOf<'listProcessors'>, options?: CallOptions) {
    return this.api.list('listProcessors', { query }, options);
  }

  shutOutProcessor(id: string, options?: CallOptions) {
    return this.api.answer('shutOutProcessor', { params: { id } }, options);
  }

  listAdministrators(options?: CallOptions) {
    return this.api.list('listAdministrators', {}, options);
  }

  shutOutAdministrator(name: string, options?: CallOptions) {
    return this.api.answer('shutOutAdministrator', { params: { id: name } }, options);
  }

  listOutdatedForms(query?: QueryOf<'listOutdatedForms'>, options?: CallOptions) {
    return this.api.list('listOutdatedForms', { query }, options);
  }

  issueInvitation(body: BodyOf<'issueInvitation'>, options?: CallOptions) {
    return this.api.answer('issueInvitation', { body }, options);
  }

  assignRole(body: BodyOf<'assignRole'>, options?: CallOptions) {
    return this.api.answer('assignRole', { body }, options);
  }

  revokeRole(processor: string, role: string, options?: CallOptions) {
    return this.api.answer('revokeRole', { params: { processor, role } }, options);
  }

  /** Streams all the files in one request, so that they may refer to each other in any order. */
  async importRecords(files: ImportFiles, options: ImportOptions = {}) {
    const query = queryOf(options);
    const payload = multipart(files, options);
    return reportOf(await this.api.content('importRecords', { query, payload }, options), options);
  }

  extendHierarchy(
    tree: ParamsOf<'extendHierarchy'>['tree'],
    body: BodyOf<'extendHierarchy'>,
    options?: CallOptions,
  ) {
    return this.api.answer('extendHierarchy', { params: { tree }, body }, options);
  }

  getLedgerHealth(options?: CallOptions) {
    return this.api.answer('getLedgerHealth', {}, options);
  }

  admitMember(body: BodyOf<'admitMember'>, options?: CallOptions) {
    return this.api.answer('admitMember', { body }, options);
  }

  listProposals(query?: QueryOf<'listProposals'>, options?: CallOptions) {
    return this.api.list('listProposals', { query }, options);
  }

  approveProposal(id: string, options?: CallOptions) {
    return this.api.answer('approveProposal', { params: { id } }, options);
  }

  // A patient

  updateConsent(body: BodyOf<'updateConsent'>, options?: CallOptions) {
    return this.api.answer('updateConsent', { body }, options);
  }

  listConsents(query?: QueryOf<'listConsents'>, options?: CallOptions) {
    return this.api.list('listConsents', { query }, options);
  }

  deleteConsent(id: string, options?: CallOptions) {
    return this.api.answer('deleteConsent', { params: { id } }, options);
  }

  getConsentReceipt(id: string, options?: CallOptions) {
    return this.api.answer('getConsentReceipt', { params: { id } }, options);
  }

  getGrid(body: BodyOf<'getGrid'>, options?: CallOptions) {
    return this.api.answer('getGrid', { body }, options);
  }

  previewChange(body: BodyOf<'previewChange'>, options?: CallOptions) {
    return this.api.answer('previewChange', { body }, options);
  }

  listContacts(options?: CallOptions) {
    return this.api.list('listContacts', {}, options);
  }

  listOwnAssets(query?: QueryOf<'listOwnAssets'>, options?: CallOptions) {
    return this.api.list('listOwnAssets', { query }, options);
  }

  viewDataAsset(id: string, query?: QueryOf<'viewDataAsset'>, options?: CallOptions) {
    return this.api.content('viewDataAsset', { params: { id }, query }, options);
  }

  viewDataAssets(body: BodyOf<'viewDataAssets'>, options?: CallOptions) {
    return this.api.content('viewDataAssets', { body }, options);
  }

  markAsset(id: string, body: BodyOf<'markAsset'>, options?: CallOptions) {
    return this.api.answer('markAsset', { params: { id }, body }, options);
  }

  exportEverything(options?: CallOptions) {
    return this.api.content('exportEverything', {}, options);
  }

  listDeletions(query?: QueryOf<'listDeletions'>, options?: CallOptions) {
    return this.api.list('listDeletions', { query }, options);
  }

  erasePatient(body: BodyOf<'erasePatient'>, options?: CallOptions) {
    return this.api.answer('erasePatient', { body }, options);
  }

  // A processor

  addDataAsset(body: BodyOf<'addDataAsset'>, options?: CallOptions) {
    return this.api.answer('addDataAsset', { body }, options);
  }

  requestAccessByPatientId(body: BodyOf<'requestAccessByPatientId'>, options?: CallOptions) {
    return this.api.answer('requestAccessByPatientId', { body }, options);
  }

  requestAccessByDataType(body: BodyOf<'requestAccessByDataType'>, options?: CallOptions) {
    return this.api.answer('requestAccessByDataType', { body }, options);
  }

  listCohorts(query?: QueryOf<'listCohorts'>, options?: CallOptions) {
    return this.api.list('listCohorts', { query }, options);
  }

  /** An access with one page of its assets. {@link assetsOf} gives them all. */
  listAssets(id: string, query?: QueryOf<'listAssets'>, options?: CallOptions) {
    return this.api.answer('listAssets', { params: { id }, query }, options);
  }

  /** Resolves with the first page of a cohort, once it is done. */
  async waitForCohort(id: string, options?: CallOptions): Promise<Access> {
    const access = await this.listAssets(id, {}, options);
    if (access.state === 'done') return access;
    await this.waitUntilDone(id, options);
    return this.listAssets(id, {}, options);
  }

  /** The assets of an access, from the given page to the last. */
  assetsOf(access: Access, options?: CallOptions) {
    return new Listing(async (url) => {
      const page = url ? ((await this.api.answerAt(url, options)) as Access) : access;
      return { items: page.assets, next: page.next };
    });
  }

  fetchAsset(id: string, handle: string, options?: CallOptions) {
    return this.api.content('fetchAsset', { params: { id, handle } }, options);
  }

  /** The content at an asset's `url`. It is asked of this client's node, whatever the origin. */
  fetchUrl(url: string, options?: CallOptions) {
    return this.api.contentAt(url, options);
  }

  /** NDJSON, which `records()` parses as it arrives. */
  downloadAssets(id: string, query?: QueryOf<'downloadAssets'>, options?: CallOptions) {
    return this.api.content('downloadAssets', { params: { id }, query }, options);
  }

  listObligations(query?: QueryOf<'listObligations'>, options?: CallOptions) {
    return this.api.list('listObligations', { query }, options);
  }

  confirmDeletion(id: string, options?: CallOptions) {
    return this.api.answer('confirmDeletion', { params: { id } }, options);
  }
}
