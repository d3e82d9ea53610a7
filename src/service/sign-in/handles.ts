import { hash, randomBytes } from 'node:crypto';
import type { Secret } from '../../contract/core/inputs.js';
import type { Keyring } from '../../sealing/keyring.js';

export const hashOfSecret = (secret: string) => hash('sha256', secret);

/** Crockford's, which has no letter that looks like a digit. */
const BASE_32 = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

export const hashOfInvitation = (typed: string) =>
  hashOfSecret(typed.toUpperCase().replace(/[\s-]/g, '').replace(/O/g, '0').replace(/[IL]/g, '1'));

/** Texts that callers carry and bring back, and can neither read nor make. */
export class Handles {
  constructor(private readonly keyring: Keyring) {}

  /** @param scope what the handle is for; it opens in no other */
  seal(scope: string, value: unknown): string {
    return this.keyring.handles.sealJson(scope, value).toString('base64url');
  }

  open(scope: string, handle: string): unknown {
    const opened = this.keyring.handles.tryOpen(scope, Buffer.from(handle, 'base64url'));
    return opened && JSON.parse(opened.toString());
  }

  /** The prefix is for secret scanners. */
  newToken(): Secret {
    return this.#asSecret(`plt_${randomBytes(32).toString('base64url')}`);
  }

  /** 140 bits that a patient can type from a letter. */
  newInvitation(): Secret {
    return this.#asSecret(Array.from(randomBytes(28), (byte) => BASE_32[byte % 32]).join(''));
  }

  reveal(sealed: string): string {
    return this.keyring.secrets.openJson('secret', Buffer.from(sealed, 'base64url')) as string;
  }

  #asSecret(secret: string): Secret {
    const sealed = this.keyring.secrets.sealJson('secret', secret).toString('base64url');
    return { hash: hashOfSecret(secret), sealed };
  }
}
