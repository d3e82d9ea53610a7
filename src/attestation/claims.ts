import { PlacetError } from '../errors.js';

/** AMD's security versions, each of which goes up with every fix. */
export const TCB_PARTS = ['bootloader', 'tee', 'snp', 'microcode'] as const;
export type Tcb = Record<(typeof TCB_PARTS)[number], number>;

/** What hardware vouches for. Bytes are in hex. */
export interface Claims {
  readonly kind: 'snp' | 'tdx';
  readonly product: string;
  readonly measurement: string;
  readonly reportData: string;
  /** AMD publishes no list of good levels, so a verifier must bring its own least one. */
  readonly tcb?: Tcb;
  /** The SHA-256 of the root certificate, where that is not one of the vendor's. */
  readonly foreignRoot?: string;
}

export const refused = (why: string, cause?: unknown) =>
  new PlacetError('attestation-refused', `The attestation is refused: ${why}`, { cause });
