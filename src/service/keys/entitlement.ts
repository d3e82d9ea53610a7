// What a node may do, given whom the members have trusted with their keys.
import type { Rows } from '../../contract/core/table.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import { entitledNodes, recipientsOf, trustOf } from '../../contract/governance/trust.js';
import { PlacetError } from '../../errors.js';
import type { Keyring } from '../../sealing/keyring.js';
import { newRotation } from '../../sealing/rotation.js';

/** Shares open every key anywhere, so a node that was started with them must check this itself. */
export function checkMode(rows: Rows, { attested }: Keyring): void {
  if (attested || trustOf(rows).softwareAllowed) return;
  const problem = 'The members have forbidden software mode; start this node with --attested';
  throw new PlacetError('unavailable', problem);
}

/** A key that this node made is known to this node, so only one that may hold keys makes one. */
export function nextRotation(rows: Rows, keyring: Keyring) {
  const isOwn = ({ publicKey }: { publicKey: string }) =>
    keyring.holders.some((holder) => holder.publicKey === publicKey);
  if (!entitledNodes(rows).some(isOwn)) {
    throw new PlacetError('unavailable', "This node may not hold the consortium's next key");
  }
  return newRotation(consortiumOf(rows).epoch + 1, recipientsOf(rows));
}
