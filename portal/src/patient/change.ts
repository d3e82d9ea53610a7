import { useQuery } from '@tanstack/react-query';
import { delegation } from '../api/acting.js';
import { call } from '../api/call.js';
import type { Change, Signable } from '../api/types.js';

/** Always worked out anew: one from before her last change would be wrong. */
export const usePreview = (change: Change) =>
  useQuery({
    queryKey: ['previewChange', change],
    queryFn: () => call('previewChange', { body: change }),
    gcTime: 0,
  });

/**
 * Undefined unless she has bound a passkey. For another kind of key, the node's refusal explains.
 */
export async function signatureFor(action: Signable, change: unknown) {
  if (delegation !== undefined) return undefined;
  const passkey = (await call('getSigningKey')).key?.passkey;
  if (passkey === undefined) return undefined;
  return (await import('./signature.js')).signWith(passkey, action, change);
}

/** @param widens whether it can let someone in. One that cannot never waits for her key. */
export async function carryOut(change: Change, widens: boolean): Promise<unknown> {
  const sign = (action: Signable, what: unknown) =>
    widens ? signatureFor(action, what) : undefined;
  if ('add' in change) {
    const body = change.add;
    return call('updateConsent', { body, signature: await sign('updateConsent', body) });
  }
  if ('delete' in change) {
    const params = { id: change.delete };
    return call('deleteConsent', { params, signature: await sign('deleteConsent', params) });
  }
  const [params, body] = [{ id: change.asset }, { dataType: change.mark }];
  const signature = await sign('markAsset', { ...params, ...body });
  return call('markAsset', { params, body, signature });
}
