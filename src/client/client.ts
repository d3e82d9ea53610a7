import type { KeyObject } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { SignedAction } from '../consent/statement.js';
import { Methods } from './generated/methods.js';
import { multipart, queryOf, reportOf, type ImportFiles, type ImportOptions } from './imports.js';
import { Listing } from './listing.js';
import type { Access } from './operations.js';
import { signStatement } from './signing.js';
import type { CallOptions } from './transport.js';

const FIRST_POLL_MS = 25;
const SLOWEST_POLL_MS = 1_000;

/**
 * One party's calls to one node. Each operation of the OpenAPI document has a method of its name,
 * which takes the path's parameters, then the body or query, then options. A refusal or a failure
 * of the network is a PlacetError. It keeps no cookies: signing in is of use only to a browser.
 */
export class PlacetClient extends Methods {
  /** Streams all the files in one request, so that they may refer to each other in any order. */
  async importRecords(files: ImportFiles, options: ImportOptions = {}) {
    const query = queryOf(options);
    const payload = multipart(files, options);
    return reportOf(await this.api.content('importRecords', { query, payload }, options), options);
  }

  dropMerge(id: string, options?: CallOptions) {
    return this.api.answer('dropMerge', { params: { id }, query: { state: 'waiting' } }, options);
  }

  undoMerge(id: string, options?: CallOptions) {
    return this.api.answer('dropMerge', { params: { id }, query: { state: 'made' } }, options);
  }

  finishOidcSignIn(options?: CallOptions) {
    return this.api.content('finishOidcSignIn', {}, options);
  }

  /**
   * A patient's signature over her next change, for the option `signature`.
   *
   * @param change the body of the call, with the `id` from its path if it has one
   */
  async sign(key: KeyObject, action: SignedAction, change: unknown, options?: CallOptions) {
    const { id: patient } = await this.api.answer('whoAmI', {}, options);
    const { sequence } = await this.getSigningKey(options);
    return signStatement(key, { patient, sequence, action, change });
  }

  /** Resolves with a cohort, count or feed once it is done. */
  async waitUntilDone(id: string, options?: CallOptions) {
    for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 2, SLOWEST_POLL_MS)) {
      const cohort = await this.getCohort(id, options);
      if (cohort.state === 'done') return cohort;
      await setTimeout(pause, undefined, { signal: options?.signal });
    }
  }

  /** Resolves with the first page of a cohort, once it is done. */
  async waitForCohort(id: string, options?: CallOptions): Promise<Access> {
    const access = await this.listAssets(id, {}, options);
    if (access.state === 'done') return access;
    await this.waitUntilDone(id, options);
    return this.listAssets(id, {}, options);
  }

  /** The assets of an access, from the given page to the last. */
  assetsOf(access: Access, options?: CallOptions) {
    return new Listing(async (url) => {
      const page = url ? ((await this.api.answerAt(url, options)) as Access) : access;
      return { items: page.assets, next: page.next };
    });
  }

  /** The content at an asset's `url`. It is asked of this client's node, whatever the origin. */
  fetchUrl(url: string, options?: CallOptions) {
    return this.api.contentAt(url, options);
  }
}
