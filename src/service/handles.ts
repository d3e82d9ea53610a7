import { hash, randomBytes } from 'node:crypto';
import type { Secret } from '../contract/inputs.js';
import type { Keyring } from '../sealing/keyring.js';

export const hashOfSecret = (secret: string) => hash('sha256', secret);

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

  /** A new token or invitation. The prefix helps people and secret scanners to tell them apart. */
  newSecret(prefix: 'plt' | 'pli'): Secret {
    const secret = `${prefix}_${randomBytes(32).toString('base64url')}`;
    const sealed = this.keyring.secrets.sealJson('secret', secret).toString('base64url');
    return { hash: hashOfSecret(secret), sealed };
  }

  reveal(sealed: string): string {
    return this.keyring.secrets.openJson('secret', Buffer.from(sealed, 'base64url')) as string;
  }
}
