// All that is kept of an erased patient: a keyed hash of each of her numbers, and when she was erased.
// They are in no block. An embedded node writes them itself, and on Fabric they travel as private data.
import { blind, type Keyring } from './keyring.js';

export interface Traces {
  readonly at: number;
  readonly hashes: readonly string[];
}

export const hashOfTrace = ({ names }: Keyring, text: string) =>
  blind(names, 'trace', text).toString('hex');
