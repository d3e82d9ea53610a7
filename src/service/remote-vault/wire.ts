// What one member's node asks of another's vault. Mutual TLS says which member asks; sealing under
// the consortium key shows that it is that member's node, and not anyone else with a certificate.
import { hash } from 'node:crypto';
import { z } from 'zod';
import type { ErrorCode } from '../../errors.js';
import { criteria } from '../../fhir/search/criteria.js';
import type { Keyring } from '../../sealing/keyring.js';

/** Names the audit entry that released an asset. */
const ticket = z.strictObject({ patient: z.string(), entry: z.string(), asset: z.string() });
export type Ticket = z.output<typeof ticket>;

const orderSchema = z.strictObject({
  member: z.string(),
  /** The holder's mirror has the entries once it has this many blocks. */
  height: z.number(),
  tickets: z.array(ticket).max(1_000),
  /** Asks only which of the assets meet these. Then the entries may be those of a listing. */
  criteria: criteria.optional(),
});
export type Order = z.output<typeof orderSchema>;

export type Parcel = { type: string; base64: string } | { code: ErrorCode; message: string };

export const sealOrder = (keyring: Keyring, holder: string, order: Order) =>
  keyring.transit.sealJson(`order ${holder}`, order);

export const openOrder = (keyring: Keyring, holder: string, sealed: Buffer) =>
  orderSchema.parse(keyring.transit.openJson(`order ${holder}`, sealed));

/** Bound to the order, so that one answer cannot stand in for another. */
const answerName = (order: Buffer) => `parcels ${hash('sha256', order)}`;

export const sealParcels = (keyring: Keyring, order: Buffer, parcels: readonly Parcel[]) =>
  // Under the order's own key, which its sender is sure to have.
  keyring.transit.sealJson(answerName(order), parcels, order.readUInt32BE());

export const openParcels = (keyring: Keyring, order: Buffer, sealed: Buffer) =>
  keyring.transit.openJson(answerName(order), sealed) as Parcel[];
