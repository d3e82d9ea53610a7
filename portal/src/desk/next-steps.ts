import type { SignedForm } from '../api/types.js';

/** What the node would let this administrator do with a signed form next. */
export function nextSteps(signed: SignedForm, staff: string | undefined, isClerk: boolean) {
  const { state, unchecked, way, history } = signed;
  const author = history.findLast(({ act }) => act !== 'passed' && act !== 'faulted')?.staff;
  const wasParted = history.some(({ act }) => act === 'parted');
  const needsPass = state === 'faulty' || (unchecked && state !== 'in-doubt');
  const mayPass = staff !== undefined && staff !== author;
  return {
    pass: needsPass && mayPass,
    awaitsColleague: needsPass && !mayPass,
    fault: state === 'valid' || (state === 'invalid' && unchecked),
    correct: isClerk && way === 'paper' && !wasParted,
    restore: isClerk && state === 'invalid' && !wasParted,
    invalidate: isClerk && state !== 'invalid' && (way !== 'portal' || state === 'in-doubt'),
  };
}
