import { useMe } from './account.js';

/**
 * What an administrator's duty lets them do. The node decides: this only keeps the portal from
 * offering what would be refused. Those who act for no institution are limited by no duty.
 */
export function useDuties() {
  const { duty = 'full', staff } = useMe();
  return {
    isFull: duty === 'full',
    isClerk: duty !== 'privacy-officer',
    isOfficer: duty !== 'clerk',
    /** What a patient is told of by name cannot be done with the institution's own token. */
    isNamed: staff !== undefined,
  };
}
