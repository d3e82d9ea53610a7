import { Table } from './table.js';

export const versions = Table.ofParty<number>('version', 'single');

/** By caller and idempotency key. */
export const receipts = Table.lookup<{ fingerprint: string; kept: unknown }>('receipt', 'single');
