import { Table } from '../core/table.js';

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
