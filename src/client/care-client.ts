import { ExchangeClient } from './exchange-client.js';
import type { BodyOf, QueryOf } from './operations.js';
import type { CallOptions } from './transport.js';

/** The part of the client for requests, delegations, emergencies, identities and notices. */
export class CareClient extends ExchangeClient {
  askConsent(body: BodyOf<'askConsent'>, options?: CallOptions) {
    return this.api.answer('askConsent', { body }, options);
  }

  listConsentRequests(query?: QueryOf<'listConsentRequests'>, options?: CallOptions) {
    return this.api.list('listConsentRequests', { query }, options);
  }

  acceptRequest(id: string, body?: BodyOf<'acceptRequest'>, options?: CallOptions) {
    return this.api.answer('acceptRequest', { params: { id }, body }, options);
  }

  declineRequest(id: string, body?: BodyOf<'declineRequest'>, options?: CallOptions) {
    return this.api.answer('declineRequest', { params: { id }, body }, options);
  }

  muteProcessor(body: BodyOf<'muteProcessor'>, options?: CallOptions) {
    return this.api.answer('muteProcessor', { body }, options);
  }

  listMutes(query?: QueryOf<'listMutes'>, options?: CallOptions) {
    return this.api.list('listMutes', { query }, options);
  }

  unmuteProcessor(processor: string, options?: CallOptions) {
    return this.api.answer('unmuteProcessor', { params: { processor } }, options);
  }

  createDelegation(body: BodyOf<'createDelegation'>, options?: CallOptions) {
    return this.api.answer('createDelegation', { body }, options);
  }

  acceptDelegation(body: BodyOf<'acceptDelegation'>, options?: CallOptions) {
    return this.api.answer('acceptDelegation', { body }, options);
  }

  listDelegations(query?: QueryOf<'listDelegations'>, options?: CallOptions) {
    return this.api.list('listDelegations', { query }, options);
  }

  endDelegation(id: string, options?: CallOptions) {
    return this.api.answer('endDelegation', { params: { id } }, options);
  }

  getEmergencyPolicy(options?: CallOptions) {
    return this.api.answer('getEmergencyPolicy', {}, options);
  }

  proposeEmergencyPolicy(body: BodyOf<'proposeEmergencyPolicy'>, options?: CallOptions) {
    return this.api.answer('proposeEmergencyPolicy', { body }, options);
  }

  requestEmergencyAccess(body: BodyOf<'requestEmergencyAccess'>, options?: CallOptions) {
    return this.api.answer('requestEmergencyAccess', { body }, options);
  }

  setEmergencyChoice(body: BodyOf<'setEmergencyChoice'>, options?: CallOptions) {
    return this.api.answer('setEmergencyChoice', { body }, options);
  }

  listEmergencies(query?: QueryOf<'listEmergencies'>, options?: CallOptions) {
    return this.api.list('listEmergencies', { query }, options);
  }

  listEmergencyReviews(query?: QueryOf<'listEmergencyReviews'>, options?: CallOptions) {
    return this.api.list('listEmergencyReviews', { query }, options);
  }

  closeEmergencyReview(id: string, body: BodyOf<'closeEmergencyReview'>, options?: CallOptions) {
    return this.api.answer('closeEmergencyReview', { params: { id }, body }, options);
  }

  addIdentifier(body: BodyOf<'addIdentifier'>, options?: CallOptions) {
    return this.api.answer('addIdentifier', { body }, options);
  }

  retireIdentifier(body: BodyOf<'retireIdentifier'>, options?: CallOptions) {
    return this.api.answer('retireIdentifier', { body }, options);
  }

  mergePatients(body: BodyOf<'mergePatients'>, options?: CallOptions) {
    return this.api.answer('mergePatients', { body }, options);
  }

  listMerges(query?: QueryOf<'listMerges'>, options?: CallOptions) {
    return this.api.list('listMerges', { query }, options);
  }

  approveMerge(id: string, options?: CallOptions) {
    return this.api.answer('approveMerge', { params: { id } }, options);
  }

  dropMerge(id: string, options?: CallOptions) {
    return this.api.answer('dropMerge', { params: { id }, query: { state: 'waiting' } }, options);
  }

  undoMerge(id: string, options?: CallOptions) {
    return this.api.answer('dropMerge', { params: { id }, query: { state: 'made' } }, options);
  }

  getMail(options?: CallOptions) {
    return this.api.answer('getMail', {}, options);
  }

  setMail(body: BodyOf<'setMail'>, options?: CallOptions) {
    return this.api.answer('setMail', { body }, options);
  }

  stopMail(options?: CallOptions) {
    return this.api.answer('stopMail', {}, options);
  }

  getWebhook(options?: CallOptions) {
    return this.api.answer('getWebhook', {}, options);
  }

  setWebhook(body: BodyOf<'setWebhook'>, options?: CallOptions) {
    return this.api.answer('setWebhook', { body }, options);
  }

  stopWebhook(options?: CallOptions) {
    return this.api.answer('stopWebhook', {}, options);
  }

  addOwnAsset(body: BodyOf<'addOwnAsset'>, options?: CallOptions) {
    return this.api.answer('addOwnAsset', { body }, options);
  }

  searchStaff(query: QueryOf<'searchStaff'>, options?: CallOptions) {
    return this.api.list('searchStaff', { query }, options);
  }
}
