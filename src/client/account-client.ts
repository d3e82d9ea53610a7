import { Api } from './api.js';
import type { BodyOf } from './operations.js';
import { Transport, type CallOptions, type ClientOptions } from './transport.js';

/**
 * The part of the client that is about invitations, credentials and sign-ins. It keeps no cookies:
 * a call that signs in is of use only to a browser.
 */
export class AccountClient {
  protected readonly api: Api;

  constructor(options: ClientOptions) {
    this.api = new Api(new Transport(options));
  }

  inspectInvitation(body: BodyOf<'inspectInvitation'>, options?: CallOptions) {
    return this.api.answer('inspectInvitation', { body }, options);
  }

  redeemInvitation(body: BodyOf<'redeemInvitation'>, options?: CallOptions) {
    return this.api.answer('redeemInvitation', { body }, options);
  }

  listCredentials(options?: CallOptions) {
    return this.api.list('listCredentials', {}, options);
  }

  createToken(body: BodyOf<'createToken'>, options?: CallOptions) {
    return this.api.answer('createToken', { body }, options);
  }

  revokeCredential(id: string, options?: CallOptions) {
    return this.api.answer('revokeCredential', { params: { id } }, options);
  }

  beginPasskey(options?: CallOptions) {
    return this.api.answer('beginPasskey', {}, options);
  }

  addPasskey(body: BodyOf<'addPasskey'>, options?: CallOptions) {
    return this.api.answer('addPasskey', { body }, options);
  }

  listSignIns(options?: CallOptions) {
    return this.api.list('listSignIns', {}, options);
  }

  endSignIn(id: string, options?: CallOptions) {
    return this.api.answer('endSignIn', { params: { id } }, options);
  }

  // For a browser

  getSignIn(options?: CallOptions) {
    return this.api.answer('getSignIn', {}, options);
  }

  beginInvitedPasskey(body: BodyOf<'beginInvitedPasskey'>, options?: CallOptions) {
    return this.api.answer('beginInvitedPasskey', { body }, options);
  }

  redeemWithPasskey(body: BodyOf<'redeemWithPasskey'>, options?: CallOptions) {
    return this.api.answer('redeemWithPasskey', { body }, options);
  }

  beginPasskeySignIn(options?: CallOptions) {
    return this.api.answer('beginPasskeySignIn', {}, options);
  }

  signInWithPasskey(body: BodyOf<'signInWithPasskey'>, options?: CallOptions) {
    return this.api.answer('signInWithPasskey', { body }, options);
  }

  beginOidcSignIn(body: BodyOf<'beginOidcSignIn'>, options?: CallOptions) {
    return this.api.answer('beginOidcSignIn', { body }, options);
  }

  finishOidcSignIn(options?: CallOptions) {
    return this.api.content('finishOidcSignIn', {}, options);
  }

  signInAsPersona(body: BodyOf<'signInAsPersona'>, options?: CallOptions) {
    return this.api.answer('signInAsPersona', { body }, options);
  }

  signOut(options?: CallOptions) {
    return this.api.answer('signOut', {}, options);
  }
}
