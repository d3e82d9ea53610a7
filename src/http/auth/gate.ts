// What a request must pass before its body is read, however much it sends.
import { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { isAccount, partyOf, type Account, type Caller } from '../../contract/core/caller.js';
import { actingFor } from '../../contract/delegations/delegations.js';
import { dutyOf } from '../../contract/staff/duties.js';
import { ERROR_STATUS, invalid, isRefusal, PlacetError } from '../../errors.js';
import type { PlacetNode } from '../../service/node.js';
import type { Route } from '../route.js';
import type { SiteOptions } from '../site.js';
import { checkCsrfToken, checkOrigin } from './identity.js';

export class Gate {
  readonly #failures: ReturnType<FastifyInstance['createRateLimit']>;
  readonly #streams = new Map<string, number>();

  constructor(
    api: FastifyInstance,
    private readonly node: PlacetNode,
    private readonly site: SiteOptions,
  ) {
    const max = node.settings.limits.failedSignInsPerMinute;
    this.#failures = api.createRateLimit({
      max,
      timeWindow: 60_000,
      // By address even with a token, or each account would bring guesses of its own.
      keyGenerator: ({ ip }) => normalizeIP(ip),
    });
  }

  async admit(request: FastifyRequest, name: string, route: Route): Promise<void> {
    const { node, site } = this;
    const { caller, signIn } = request.identity;
    const writes = route.method !== 'GET';
    if (route.callers.includes('anonymous')) {
      // Or another site could sign a visitor in to an account of its own choosing.
      if (writes) checkOrigin(request, site);
      return;
    }
    if (caller.kind === 'anonymous') {
      const cause = 'Authorization: a valid Bearer token, or a sign-in, is needed';
      throw new PlacetError('unauthenticated', cause);
    }
    if (signIn) {
      checkOrigin(request, site);
      if (writes) checkCsrfToken(request, signIn);
      const background = route.background ?? request.headers['placet-background'] === 'true';
      if (!background) node.signIns.renew(signIn);
    }
    try {
      request.identity = { ...request.identity, caller: this.#actingAs(request, route) };
    } catch (error) {
      if (isAccount(caller) && isRefusal(error)) {
        await node.batcher.submit(caller, 'recordForbidden', { action: name, reason: error.code });
      }
      throw error;
    }
    const acting = request.identity.caller;
    if (acting !== caller && route.delegable !== 'decide' && !route.needsNoEntry) {
      await node.batcher.submit(acting, 'viewAsDelegate', { viewed: name });
    }
  }

  /** The caller, or the patient for whom they act. */
  #actingAs({ identity: { caller, scopes }, headers }: FastifyRequest, route: Route): Caller {
    if (scopes && !route.standard && !route.forPrograms) {
      throw new PlacetError('forbidden', 'A program reads through /fhir, where its scopes apply');
    }
    if (!route.callers.includes(caller.kind)) {
      const kinds = route.callers.join(', ');
      throw new PlacetError('forbidden', `This route takes a token of kind: ${kinds}`);
    }
    const { mirror } = this.node;
    const duties = [...(route.duties ?? []), 'full'];
    if (caller.kind === 'institution' && !duties.includes(dutyOf(mirror, caller))) {
      throw new PlacetError('forbidden', `This route takes the duty: ${duties.join(', ')}`);
    }
    const delegation = headers['placet-delegation'];
    if (delegation === undefined) return caller;
    // Were it ignored, they would change their own consent while meaning to change hers.
    if (caller.kind !== 'patient' || !route.delegable) {
      throw invalid('Placet-Delegation', 'a delegate cannot do this for a patient', 'forbidden');
    }
    return actingFor(mirror, caller.id, String(delegation), mirror.now(), route.delegable);
  }

  holdStream(reply: FastifyReply, account: Account): void {
    const party = partyOf(account);
    const { streamsPerAccount } = this.node.settings.limits;
    const add = (change: number) => {
      const open = (this.#streams.get(party) ?? 0) + change;
      if (open > 0) this.#streams.set(party, open);
      else this.#streams.delete(party);
    };
    if (this.#streams.get(party) === streamsPerAccount) {
      throw new PlacetError(
        'rate-limited',
        `At the limit streamsPerAccount (${streamsPerAccount})`,
      );
    }
    if (reply.raw.closed) return;
    add(1);
    reply.raw.once('close', () => {
      add(-1);
    });
  }

  /** Runs an attempt to sign in. Only failures count, since a whole ward may share an address. */
  async attempt<T>(reply: FastifyReply, run: () => T | Promise<T>): Promise<T> {
    const failures = await this.#failures(reply.request, { increment: false });
    if (!failures.isAllowed && failures.isExceeded) {
      reply.header('retry-after', failures.ttlInSeconds);
      const cause = `Over the limit failedSignInsPerMinute (${failures.max})`;
      throw new PlacetError('rate-limited', cause);
    }
    try {
      return await run();
    } catch (error) {
      const failed = error instanceof PlacetError && ERROR_STATUS[error.code] === 401;
      if (failed) await this.#failures(reply.request);
      throw error;
    }
  }
}
