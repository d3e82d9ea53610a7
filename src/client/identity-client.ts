import { CareClient } from './care-client.js';
import type { BodyOf, QueryOf } from './operations.js';
import type { CallOptions } from './transport.js';

/** The part of the client that keeps the right record with the right patient. */
export class IdentityClient extends CareClient {
  getNumbering(options?: CallOptions) {
    return this.api.answer('getNumbering', {}, options);
  }

  /** It replaces the whole setting, so to add to it, begin with `getNumbering`. */
  proposeNumbering(body: BodyOf<'proposeNumbering'>, options?: CallOptions) {
    return this.api.answer('proposeNumbering', { body }, options);
  }

  noteErasure(body: BodyOf<'noteErasure'>, options?: CallOptions) {
    return this.api.answer('noteErasure', { body }, options);
  }

  listReviews(query?: QueryOf<'listReviews'>, options?: CallOptions) {
    return this.api.list('listReviews', { query }, options);
  }

  answerReview(id: string, body: BodyOf<'answerReview'>, options?: CallOptions) {
    return this.api.answer('answerReview', { params: { id }, body }, options);
  }

  reopenReview(id: string, options?: CallOptions) {
    return this.api.answer('reopenReview', { params: { id } }, options);
  }

  searchHeldAssets(body: BodyOf<'searchHeldAssets'>, options?: CallOptions) {
    return this.api.list('searchHeldAssets', { body }, options);
  }

  /** The reason may name someone, so it goes in the body and never in the URL. */
  retractAsset(id: string, body: { readonly reason: string }, options?: CallOptions) {
    return this.api.answer('retractAsset', { params: { id }, body }, options);
  }

  liftRetraction(id: string, body: BodyOf<'liftRetraction'>, options?: CallOptions) {
    return this.api.answer('liftRetraction', { params: { id }, body }, options);
  }

  requestCorrection(id: string, body: BodyOf<'requestCorrection'>, options?: CallOptions) {
    return this.api.answer('requestCorrection', { params: { id }, body }, options);
  }

  listCorrections(query?: QueryOf<'listCorrections'>, options?: CallOptions) {
    return this.api.list('listCorrections', { query }, options);
  }

  dropCorrection(id: string, options?: CallOptions) {
    return this.api.answer('dropCorrection', { params: { id } }, options);
  }

  answerCorrection(id: string, body: BodyOf<'answerCorrection'>, options?: CallOptions) {
    return this.api.answer('answerCorrection', { params: { id }, body }, options);
  }
}
