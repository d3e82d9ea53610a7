import { useQuery } from '@tanstack/react-query';
import { call } from '../api/call.js';
import type { Change } from '../api/types.js';

/** Always worked out anew: one from before her last change would be wrong. */
export const usePreview = (change: Change) =>
  useQuery({
    queryKey: ['previewChange', change],
    queryFn: () => call('previewChange', { body: change }),
    gcTime: 0,
  });

export function carryOut(change: Change): Promise<unknown> {
  if ('add' in change) return call('updateConsent', { body: change.add });
  if ('delete' in change) return call('deleteConsent', { params: { id: change.delete } });
  return call('markAsset', { params: { id: change.asset }, body: { dataType: change.mark } });
}
