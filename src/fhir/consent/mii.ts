// The policy codes of the broad consent of Germany's Medical Informatics Initiative. One of them
// lets medical data be used. Others say which data that is, and the rest release nothing.
import { IDENTITY } from '../../consent/default-trees.js';
import { ALWAYS, type Period } from '../../consent/period.js';
import type { Coding } from './elements.js';
import type { Part, Side } from './meanings.js';

const OID = '2.16.840.1.113883.3.1937.777.24.5.3';
const [MODULE, COLLECT, STORE, USE] = [1, 6, 7, 8];
const [EARLIER_MODULE, STORE_EARLIER, USE_EARLIER] = [44, 45, 46];

/** The last number of a policy's code, or undefined for any other code. */
export function policyOf({ system, code }: Coding): number | undefined {
  const isPolicy = system === `urn:oid:${OID}` && code.startsWith(`${OID}.`);
  const last = code.slice(OID.length + 1);
  return isPolicy && /^\d+$/.test(last) ? Number(last) : undefined;
}

export interface BroadConsent {
  /** The periods for which the document permits a policy. */
  readonly permits: (policy: number) => Period[];
  /** Medical research from the inside, and all research from the outside. */
  readonly research: (side: Side) => Part[];
}

/** Whether a permit of it has an effect, by itself or through that of use. */
export const bearsOnUse = (policy: number) => [COLLECT, USE, USE_EARLIER].includes(policy);

/** @param period of the provision that names the policy */
export function partsOfPolicy(policy: number, side: Side, period: Period, consent: BroadConsent) {
  const collected = consent.permits(COLLECT);
  const research = (more: Part) => consent.research(side).map((part) => ({ ...part, ...more }));
  if (side === 'outer') {
    if ([MODULE, STORE, USE].includes(policy)) return research({});
    if (policy === COLLECT) return research({ dataPeriod: period });
    if (![EARLIER_MODULE, STORE_EARLIER, USE_EARLIER].includes(policy)) return [];
    const start = Math.min(...[...collected, ...consent.permits(USE)].map(({ from }) => from));
    return Math.abs(start) < ALWAYS.to ? research({ dataPeriod: { ...ALWAYS, to: start } }) : [];
  }
  if (policy !== USE) return [];
  // The use is of what was collected under the consent, and of what came before only if it says so.
  const holes = [{ dataType: IDENTITY }];
  return (collected.length > 0 ? collected : [period]).flatMap((dataPeriod) => [
    ...research({ dataPeriod, holes }),
    ...consent
      .permits(USE_EARLIER)
      .flatMap((during) =>
        research({ period: during, dataPeriod: { ...ALWAYS, to: dataPeriod.to }, holes }),
      ),
  ]);
}
