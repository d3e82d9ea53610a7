/** A computation that yields wherever it can be interrupted. */
export type Steps<Result> = Generator<void, Result>;

export function* mapInSteps<From, To>(all: Iterable<From>, change: (one: From) => To): Steps<To[]> {
  const changed: To[] = [];
  for (const one of all) {
    changed.push(change(one));
    yield;
  }
  return changed;
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
