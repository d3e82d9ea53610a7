// The institution's own FHIR server. An answer that may be incomplete is an error, since a shorter
// page would read as "she has no more".
import { PlacetError } from '../../errors.js';
import { field, setOf, textField, valuesAt } from '../../fhir/resources/json.js';
import { isResource, type Resource } from '../../fhir/resources/resource.js';
import { decodeText } from '../../input/bytes/text.js';
import { parseJson, stringifyJson } from '../../input/json/json.js';
import { hideAddress } from '../pointers/hide-address.js';
import type { NodeLimits } from '../settings.js';
import { unavailable, UpstreamHttp, type UpstreamSettings } from './upstream-http.js';

export interface Entry {
  readonly resource: Resource;
  readonly isIncluded: boolean;
}

/** Issues that say that something is missing, however mildly they are put. */
const GAPS = setOf(
  'exception incomplete lock-error no-store throttled timeout too-costly transient',
);
const MOST_NAMES = 8;

/** The server would not begin to answer. */
export class Refused extends PlacetError {
  constructor(readonly status: number) {
    super('source-unavailable', unavailable(`answered with status ${status}`).message);
  }
}

export class Upstream {
  readonly #base: string;
  /** That, and the addresses under which it names itself, as it does behind a proxy. */
  readonly #bases: Set<string>;
  readonly #http: UpstreamHttp;

  constructor(
    settings: UpstreamSettings,
    private readonly limits: NodeLimits,
  ) {
    this.#base = new URL(`${settings.url}/`).href;
    this.#bases = new Set([this.#base]);
    this.#http = new UpstreamHttp(settings, limits);
  }

  /** @param absent the statuses that mean that there is no such thing */
  async read(path: string, absent = [404, 410]): Promise<Resource | undefined> {
    const { status, bytes } = await this.#http.get(new URL(path, this.#base));
    if (absent.includes(status)) return undefined;
    if (status !== 200) throw new Refused(status);
    let json;
    try {
      json = parseJson(decodeText(bytes), this.limits.jsonDepth);
    } catch (cause) {
      throw unavailable('gave no answer that can be read', cause);
    }
    if (isResource(json) && json.resourceType !== 'OperationOutcome') return json;
    throw unavailable('gave no resource');
  }

  /** The entries of each page. There are no pages if there is no such thing. */
  async *pages(path: string, absent?: number[]): AsyncGenerator<Entry[]> {
    const { guardResources } = this.limits;
    let [work, given, total] = [0, 0, 0];
    for (let next: string | undefined = path; next !== undefined;) {
      const bundle = await (work === 0 ? this.read(next, absent) : this.#laterPage(next));
      if (!bundle) return;
      if (bundle.resourceType !== 'Bundle') throw unavailable('gave no Bundle');
      if (work === 0) this.#learnName(path, linkIn(bundle, 'self'));
      const all = entriesIn(bundle);
      // Empty pages count too, or they could go on for ever.
      work += Math.max(all.length, 10);
      if (work > guardResources) {
        throw unavailable(`has more than the limit guardResources (${guardResources})`);
      }
      const link = linkIn(bundle, 'next');
      next = link === undefined ? undefined : this.#atOwnAddress(link, path);
      given += all.length;
      if (typeof bundle.total === 'number') ({ total } = bundle);
      if (next === undefined && given < total) throw unavailable('gave less than it says it has');
      yield all.flatMap(({ resource, isIncluded }) => (resource ? { resource, isIncluded } : []));
    }
  }

  /** A reference to this server's own resource, without the address. */
  relative(reference: string): string {
    const base = [...this.#bases].find((one) => reference.startsWith(one));
    return base === undefined ? reference : reference.slice(base.length);
  }

  absolute = (name: string) => [...this.#bases].map((base) => base + name);

  /** Its URLs in a resource become the guard's, and any other trace of its address is covered. */
  disguise(resource: Resource, ownBase: string): Resource {
    const lower = JSON.stringify(resource).toLowerCase();
    const bases = [...this.#bases].filter((base) => lower.includes(new URL(base).hostname));
    if (bases.length === 0) return resource;
    // The guard may have the same host name, so its own goes in last. JSON has no such character.
    const marked = bases.reduce(
      (text, base) => text.replaceAll(base, '\0'),
      stringifyJson(resource),
    );
    const content = { type: 'application/json', bytes: Buffer.from(marked) };
    const hidden = hideAddress(content, new URL(this.#base)).bytes;
    const own = JSON.stringify(`${ownBase}/`).slice(1, -1);
    return parseJson(hidden.toString().split('\0').join(own), this.limits.jsonDepth) as Resource;
  }

  async #laterPage(link: string) {
    try {
      return await this.read(link, []);
    } catch (error) {
      throw error instanceof Refused ? unavailable('broke off between two pages', error) : error;
    }
  }

  #learnName(path: string, self: string | undefined): void {
    const base = self === undefined ? undefined : baseOf(self, path);
    if (base !== undefined && this.#bases.size < MOST_NAMES) this.#bases.add(base);
  }

  /** Whatever name a link has, the node calls only the address that its operator gave. */
  #atOwnAddress(link: string, path: string): string {
    const own = new URL(this.#base);
    if (!URL.canParse(link, this.#base)) throw unavailable('gave a link that cannot be read');
    const url = new URL(link, new URL(path, own));
    if (url.origin === own.origin) return url.href;
    // HAPI's links are to the base itself, without its last slash.
    const address = `${url.origin}${url.pathname}/`;
    const candidates = [...this.#bases, baseOf(url.href, path) ?? [], url.origin + own.pathname];
    const base = candidates.flat().find((one) => address.startsWith(one));
    if (base === undefined) throw unavailable('links to another server');
    return this.#base.slice(0, -1) + address.slice(base.length - 1, -1) + url.search;
  }
}

/** What comes before the path of a request, in a link that repeats it. */
function baseOf(link: string, path: string): string | undefined {
  const [address = '', asked = ''] = [link, path].map((one) => one.replace(/\?.*/s, ''));
  const isRepeated = /^https?:/.test(link) && URL.canParse(link) && address.endsWith(`/${asked}`);
  return isRepeated ? new URL(address.slice(0, -asked.length)).href : undefined;
}

function linkIn(bundle: Resource, relation: string): string | undefined {
  const link = valuesAt(bundle, 'link').find((one) => field(one, 'relation') === relation);
  return textField(link, 'url');
}

/** Without its remarks. A history has entries without a resource, for deletions. */
function entriesIn(bundle: Resource) {
  return valuesAt(bundle, 'entry').flatMap((entry) => {
    const given = field(entry, 'resource');
    const resource = isResource(given) ? given : undefined;
    if (!resource && bundle.type !== 'history')
      throw unavailable('gave an entry without a resource');
    const isIncluded = textField(field(entry, 'search'), 'mode') === 'include';
    if (resource?.resourceType !== 'OperationOutcome') return { resource, isIncluded };
    if (valuesAt(resource, 'issue').some(isGap))
      throw unavailable('says that its answer is incomplete');
    return [];
  });
}

const isGap = (issue: unknown) =>
  !['information', 'warning'].includes(textField(issue, 'severity') ?? '') ||
  GAPS.has(textField(issue, 'code') ?? '');
