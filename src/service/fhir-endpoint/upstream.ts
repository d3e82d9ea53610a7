// The institution's own FHIR server. Nothing that it says about a failure is passed on.
import { PlacetError } from '../../errors.js';
import { field, textField, valuesAt } from '../../fhir/resources/json.js';
import { isResource, type Resource } from '../../fhir/resources/resource.js';
import { decodeText } from '../../input/bytes/text.js';
import { parseJson, stringifyJson } from '../../input/json/json.js';
import { hideAddress } from '../pointers/hide-address.js';
import { readUpTo } from '../pointers/pointers.js';
import type { NodeLimits, NodeSettings } from '../settings.js';

export type UpstreamSettings = NonNullable<NodeSettings['guard']>;

export interface Entry {
  readonly resource: Resource;
  readonly isIncluded: boolean;
}

const unavailable = (what: string, cause?: unknown) =>
  new PlacetError('source-unavailable', `The institution's FHIR server ${what}`, { cause });

export class Upstream {
  readonly #base: URL;

  constructor(
    private readonly settings: UpstreamSettings,
    private readonly limits: NodeLimits,
  ) {
    this.#base = new URL(`${settings.url}/`);
  }

  /** @param absent the statuses that mean that there is no such thing */
  async read(path: string, absent = [404, 410]): Promise<Resource | undefined> {
    const { pointerSeconds, assetBytes, jsonDepth } = this.limits;
    const { authorization } = this.settings;
    const url = new URL(path, this.#base);
    if (url.origin !== this.#base.origin) throw unavailable('links to another server');
    const signal = AbortSignal.timeout(pointerSeconds * 1000);
    // A server that passed over a parameter would answer another question.
    const own = { accept: 'application/fhir+json', prefer: 'handling=strict' };
    const headers = { ...own, ...(authorization && { authorization }) };
    let status;
    try {
      const response = await fetch(url, { headers, redirect: 'error', signal });
      const bytes = await readUpTo(response, assetBytes);
      ({ status } = response);
      if (absent.includes(status)) return undefined;
      const json = status === 200 && parseJson(decodeText(bytes), jsonDepth);
      if (isResource(json) && json.resourceType !== 'OperationOutcome') return json;
    } catch (cause) {
      const late = `is over the limit pointerSeconds (${pointerSeconds})`;
      throw unavailable(signal.aborted ? late : 'gave no answer that can be read', cause);
    }
    throw unavailable(status === 200 ? 'gave no resource' : `answered with status ${status}`);
  }

  /** The entries of each page. There are no pages if there is no such thing. */
  async *pages(path: string, absent?: number[]): AsyncGenerator<Entry[]> {
    const { guardResources } = this.limits;
    let seen = 0;
    for (let next: string | undefined = path; next !== undefined;) {
      const bundle = await this.read(next, next === path ? absent : []);
      if (!bundle) return;
      if (bundle.resourceType !== 'Bundle') throw unavailable('gave no Bundle');
      const entries = valuesAt(bundle, 'entry').flatMap((entry) => {
        const resource = field(entry, 'resource');
        const isIncluded = textField(field(entry, 'search'), 'mode') === 'include';
        return isResource(resource) ? { resource, isIncluded } : [];
      });
      // Empty pages count too, or they could go on for ever.
      seen += Math.max(entries.length, 10);
      if (seen > guardResources) {
        throw unavailable(`has more than the limit guardResources (${guardResources})`);
      }
      yield entries;
      const link = valuesAt(bundle, 'link').find((one) => field(one, 'relation') === 'next');
      next = textField(link, 'url');
    }
  }

  /** A reference to this server's own resource, without the address. */
  relative(reference: string): string {
    const { href } = this.#base;
    return reference.startsWith(href) ? reference.slice(href.length) : reference;
  }

  absolute = (name: string) => this.#base.href + name;

  /** Its URLs in a resource become the guard's, and any other trace of its address is covered. */
  disguise(resource: Resource, ownBase: string): Resource {
    if (!JSON.stringify(resource).toLowerCase().includes(this.#base.hostname)) return resource;
    // The guard may have the same host name, so its own goes in last. JSON has no such character.
    const bytes = Buffer.from(stringifyJson(resource).replaceAll(this.#base.href, '\0'));
    const hidden = hideAddress({ type: 'application/json', bytes }, this.#base).bytes.toString();
    const own = JSON.stringify(`${ownBase}/`).slice(1, -1);
    return parseJson(hidden.split('\0').join(own), this.limits.jsonDepth) as Resource;
  }
}
