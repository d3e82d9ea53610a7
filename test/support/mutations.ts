import fc from 'fast-check';

/**
 * Damaged copies of some bytes, never equal to them: cut short, with bits flipped, or with a gap.
 */
function mutationsOf(bytes, within = bytes.length) {
  const place = fc.nat(within - 1);
  const flips = fc.uniqueArray(fc.tuple(place, fc.integer({ min: 1, max: 255 })), {
    minLength: 1,
    maxLength: 4,
    selector: ([at]) => at,
  });
  return fc.oneof(
    place.map((at) => bytes.subarray(0, at)),
    place.map((at) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1)])),
    flips.map((changes) => {
      const copy = Buffer.from(bytes);
      for (const [at, mask] of changes) copy[at] ^= mask;
      return copy;
    }),
  );
}

/** Runs `check` on seeded mutations of the bytes before `within`. */
export const forMutations = (bytes, check, { numRuns = 500, within = bytes.length } = {}) =>
  fc.assert(
    fc.asyncProperty(mutationsOf(bytes, within), async (mutated) => void (await check(mutated))),
    { seed: 5, numRuns },
  );

/** The code of the refusal, `ok`, or the error itself if it is not one of Placet's. */
export const outcomeOf = (run) =>
  (async () => run())().then(
    () => 'ok',
    (error) => (error.name === 'PlacetError' ? error.code : String(error)),
  );
