import { forgetDelegation } from './acting.js';

export const FAREWELLS = ['signed-out', 'ended', 'erased'] as const;
type Farewell = (typeof FAREWELLS)[number];

let expected: Farewell | undefined;

/** Loads the sign-in page afresh, which is the one sure way to drop all that was in memory. */
export function leave(): void {
  forgetDelegation();
  location.replace(`/sign-in?after=${expected ?? 'ended'}`);
}

/** Runs something that ends the sign-in. The live stream may notice the end before it answers. */
export async function leaveAfter(farewell: Farewell, action: () => Promise<unknown>) {
  expected = farewell;
  try {
    await action();
  } catch (error) {
    expected = undefined;
    throw error;
  }
  leave();
}
