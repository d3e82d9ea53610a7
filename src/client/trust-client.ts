import type { KeyObject } from 'node:crypto';
import { AccountClient } from './account-client.js';
import type { SignedAction } from '../consent/statement.js';
import type { BodyOf } from './operations.js';
import { signStatement } from './signing.js';
import type { CallOptions } from './transport.js';

/** The part of the client that is about keys and evidence. */
export class TrustClient extends AccountClient {
  /**
   * A patient's signature over her next change, for the option `signature`.
   *
   * @param change the body of the call, with the `id` from its path if it has one
   */
  async sign(key: KeyObject, action: SignedAction, change: unknown, options?: CallOptions) {
    const { id: patient } = await this.api.answer('whoAmI', {}, options);
    const { sequence } = await this.getSigningKey(options);
    return signStatement(key, { patient, sequence, action, change });
  }

  getSigningKey(options?: CallOptions) {
    return this.api.answer('getSigningKey', {}, options);
  }

  listBindablePasskeys(options?: CallOptions) {
    return this.api.list('listBindablePasskeys', {}, options);
  }

  bindSigningKey(body: BodyOf<'bindSigningKey'>, options?: CallOptions) {
    return this.api.answer('bindSigningKey', { body }, options);
  }

  cancelKeyReplacement(options?: CallOptions) {
    return this.api.answer('cancelKeyReplacement', {}, options);
  }

  setAuthorities(body: BodyOf<'setAuthorities'>, options?: CallOptions) {
    return this.api.answer('setAuthorities', { body }, options);
  }

  getAuditReceipt(id: string, options?: CallOptions) {
    return this.api.content('getAuditReceipt', { params: { id } }, options);
  }

  getDossier(options?: CallOptions) {
    return this.api.content('getDossier', {}, options);
  }

  checkRoots(body: BodyOf<'checkRoots'>, options?: CallOptions) {
    return this.api.answer('checkRoots', { body }, options);
  }

  getTrust(options?: CallOptions) {
    return this.api.answer('getTrust', {}, options);
  }

  proposeMotion(body: BodyOf<'proposeMotion'>, options?: CallOptions) {
    return this.api.answer('proposeMotion', { body }, options);
  }

  rotateKeys(options?: CallOptions) {
    return this.api.answer('rotateKeys', {}, options);
  }

  getKeyChallenge(options?: CallOptions) {
    return this.api.answer('getKeyChallenge', {}, options);
  }

  releaseKeys(body: BodyOf<'releaseKeys'>, options?: CallOptions) {
    return this.api.answer('releaseKeys', { body }, options);
  }

  repeatErasure(body: BodyOf<'repeatErasure'>, options?: CallOptions) {
    return this.api.answer('repeatErasure', { body }, options);
  }
}
