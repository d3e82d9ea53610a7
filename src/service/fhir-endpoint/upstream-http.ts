// Asking the institution's own FHIR server: with a token that is current, and no sooner than it
// wants to be asked.
import { setTimeout as sleep } from 'node:timers/promises';
import { PlacetError } from '../../errors.js';
import { readUpTo } from '../pointers/pointers.js';
import type { NodeLimits, NodeSettings } from '../settings.js';

export type UpstreamSettings = NonNullable<NodeSettings['guard']>;

const MOST_TRIES = 4;
const USUAL_PAUSE_MS = 1_000;

/** Nothing that the server says about a failure is passed on. */
export const unavailable = (what: string, cause?: unknown) =>
  new PlacetError('source-unavailable', `The institution's FHIR server ${what}`, { cause });

export class UpstreamHttp {
  /** For all requests, since it is the node that the server throttles. */
  #notBefore = 0;

  constructor(
    private readonly settings: UpstreamSettings,
    private readonly limits: NodeLimits,
  ) {}

  async get(url: URL): Promise<{ status: number; bytes: Buffer }> {
    const { pointerSeconds, assetBytes } = this.limits;
    const { tokens } = this.settings;
    const deadline = Date.now() + pointerSeconds * 1000;
    const signal = AbortSignal.timeout(pointerSeconds * 1000);
    for (let tries = 1, isRenewed = false; ; tries++) {
      await this.#turn(deadline);
      const token = await tokens?.current();
      try {
        const headers = this.#headers(token);
        const response = await fetch(url, { headers, redirect: 'error', signal });
        const [{ status }, bytes] = [response, await readUpTo(response, assetBytes)];
        const pause = pauseIn(response);
        if (pause !== undefined) this.#notBefore = Math.max(this.#notBefore, Date.now() + pause);
        if (status === 401 && token !== undefined && !isRenewed) {
          tokens?.forget(token);
          isRenewed = true;
        } else if (pause === undefined || tries >= MOST_TRIES) {
          return { status, bytes };
        }
      } catch (cause) {
        const late = `is over the limit pointerSeconds (${pointerSeconds})`;
        throw unavailable(signal.aborted ? late : 'gave no answer that can be read', cause);
      }
    }
  }

  async #turn(deadline: number): Promise<void> {
    while (this.#notBefore > Date.now()) {
      if (this.#notBefore >= deadline) throw unavailable('has asked to be called again later');
      await sleep(this.#notBefore - Date.now());
    }
  }

  #headers(token: string | undefined) {
    const authorization = token === undefined ? this.settings.authorization : `Bearer ${token}`;
    // A server that passed over a parameter would answer another question.
    const own = { accept: 'application/fhir+json', prefer: 'handling=strict' };
    return { ...own, ...(authorization && { authorization }) };
  }
}

/** A wrong header must not shut the guard for days. */
const LONGEST_PAUSE_MS = 300_000;

/** How long an answer asks to wait. `Retry-After` has seconds, or a date. */
function pauseIn({ status, headers }: Response): number | undefined {
  const text = headers.get('retry-after');
  if (status !== 429 && (status !== 503 || text === null)) return undefined;
  const pause = /^\d+$/.test(text ?? '')
    ? Number(text) * 1000
    : Date.parse(text ?? '') - Date.now();
  return Number.isNaN(pause) ? USUAL_PAUSE_MS : Math.min(pause, LONGEST_PAUSE_MS);
}
