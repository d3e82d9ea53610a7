// A proxy or guardian sees the patient's own portal. Only this tab acts for her, until it is told
// to stop.
const STORED = 'placet.delegation';

export const delegation = sessionStorage.getItem(STORED) ?? undefined;

export const forgetDelegation = () => sessionStorage.removeItem(STORED);

/** Loads the page afresh, so that nothing of one person stays on the screen of another. */
export function actUnder(id: string | undefined): void {
  if (id === undefined) forgetDelegation();
  else sessionStorage.setItem(STORED, id);
  location.assign(id === undefined ? '/delegations' : '/');
}
