// Only a person keeps a sign-in alive. Polls and refetches must not, or a portal that was left open
// on a ward would never lock.
let active = true;
let renewedAt = Date.now();

export function watchPresence(): void {
  for (const type of ['pointerdown', 'keydown', 'click']) {
    addEventListener(type, () => (active = true), { capture: true, passive: true });
  }
}

/** Whether the person has done anything since the sign-in was last renewed. */
export const isActive = () => active;

export const idleMilliseconds = () => Date.now() - renewedAt;

/** Asked once for each request: whether it is to renew the sign-in. */
export function claimRenewal(): boolean {
  if (!active) return false;
  active = false;
  renewedAt = Date.now();
  return true;
}
