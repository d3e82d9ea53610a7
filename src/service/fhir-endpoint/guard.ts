// Guard mode: resources come from the institution's own server, and are labelled, decided and
// recorded on their way out. Pages are cut from what is allowed, so that their sizes and links
// count nothing else.
import type { Requester } from '../../consent/decision.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { holdsRole } from '../../contract/staff/roles.js';
import { securityLabelsOf } from '../../fhir/labelling/security-labels.js';
import { setOf } from '../../fhir/resources/json.js';
import { referencesIn } from '../../fhir/resources/relink.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import type { Batcher } from '../commit/batcher.js';
import type { NodeLimits } from '../settings.js';
import type { Replica } from '../storage/replica.js';
import type { Records } from '../whole-record/records.js';
import { Charts } from './charts.js';
import { GuardedRequest } from './guarded-request.js';
import { unavailable, type UpstreamSettings } from './upstream-http.js';
import { Upstream, type Entry } from './upstream.js';

/** About no patient. Any processor with a role may read one, or get it beside what refers to it. */
const DIRECTORY = setOf('Location Medication Organization Practitioner PractitionerRole');

export interface Window {
  /** Counted in allowed resources. */
  readonly offset: number;
  readonly count: number;
  /** If set, only these may be included. */
  readonly besideTypes?: readonly string[];
}

export interface Found {
  readonly matches: readonly Resource[];
  readonly included: readonly Resource[];
  readonly hasMore: boolean;
}

/** `Patient/1` on that server, or one of her identifiers. */
export type Whom = string | Identifier;

interface Parts {
  readonly replica: Replica;
  readonly batcher: Batcher;
  readonly records: Records;
  readonly limits: NodeLimits;
}

export class Guard {
  readonly upstream: Upstream;
  readonly #charts: Charts;

  constructor(
    private readonly settings: UpstreamSettings,
    private readonly parts: Parts,
  ) {
    this.upstream = new Upstream(settings, parts.limits);
    this.#charts = new Charts(this.upstream, parts.records, parts.limits);
  }

  /** @param path of a resource or of one of its versions */
  async read(requester: Requester, path: string): Promise<Resource | undefined> {
    const request = await this.#begin(requester);
    const resource = await this.upstream.read(path);
    if (resource && isDirectory(resource)) {
      await request.release([], 1);
      return resource;
    }
    const patient = resource && this.#charts.patientOf(resource);
    const pages = resource ? [[{ resource, isIncluded: false }]] : [];
    return (await this.#cut(request, patient, pages, { offset: 0, count: 1 })).matches[0];
  }

  /** @param name such as `Observation/1` */
  async history(requester: Requester, name: string, window: Window): Promise<Found> {
    const request = await this.#begin(requester);
    const versions: Entry[] = [];
    for await (const page of this.upstream.pages(`${name}/_history`)) versions.push(...page);
    // One that was filed under another patient at first is not hers, and is left out.
    const patient = versions[0] && this.#charts.patientOf(versions[0].resource);
    return this.#cut(request, patient, [versions], window);
  }

  async search(
    requester: Requester,
    whom: Whom,
    type: string,
    query: URLSearchParams,
    window: Window,
  ) {
    const request = await this.#begin(requester, typeof whom === 'string' ? undefined : whom);
    const patient = typeof whom === 'string' ? whom : await this.#find(whom, request);
    const own = new URLSearchParams(query);
    if (type === 'Patient') own.set('_id', patient?.slice('Patient/'.length) ?? '');
    else own.set('patient', patient ?? '');
    own.set('_count', String(Math.min(1_000, Math.max(100, window.offset + window.count + 1))));
    const pages = patient === undefined ? [] : this.upstream.pages(`${type}?${own.toString()}`, []);
    return this.#cut(request, patient, pages, window, type);
  }

  async everything(
    requester: Requester,
    patient: string,
    types: string[] | undefined,
    window: Window,
  ) {
    const request = await this.#begin(requester);
    const { resources, partial } = await this.#charts.recordOf(patient);
    const chart = await this.#charts.chartOf(patient, resources);
    const isAsked = (type: string) => types?.includes(type) ?? true;
    const lacking = partial.filter(isAsked).sort().join(', ');
    if (lacking !== '' && request.meet(chart)) {
      throw unavailable(
        `gives ${lacking} only by category; search those, and name the rest in _type`,
      );
    }
    const entries = resources
      .filter(({ resourceType }) => isAsked(resourceType))
      .map((resource) => ({ resource, isIncluded: false }));
    return this.#cut(request, patient, [entries], window);
  }

  /** Someone without the role is refused, and that is recorded, before the server hears of it. */
  async #begin(requester: Requester, named?: Identifier): Promise<GuardedRequest> {
    const {
      replica: { mirror },
      batcher,
    } = this.parts;
    const { institution } = this.settings;
    const request = new GuardedRequest({ mirror, batcher, institution }, requester, named);
    if (!holdsRole(mirror, requester)) await request.release([]);
    return request;
  }

  async #find({ system, value }: Identifier, request: GuardedRequest) {
    const escaped = [system, value].map((part) => part.replace(/[\\|,$]/g, '\\$&')).join('|');
    const found = [];
    for await (const page of this.upstream.pages(
      `Patient?identifier=${encodeURIComponent(escaped)}`,
      [],
    )) {
      found.push(...page.filter(({ resource }) => resource.resourceType === 'Patient'));
    }
    if (found.length > 1) request.doubt('has several patients with this identifier');
    return found.length === 1 && found[0] ? this.#charts.patientOf(found[0].resource) : undefined;
  }

  async #cut(
    request: GuardedRequest,
    patient: string | undefined,
    pages: AsyncIterable<Entry[]> | Entry[][],
    { offset, count, besideTypes }: Window,
    type?: string,
  ): Promise<Found> {
    const isMatch = ({ resource, isIncluded }: Entry) =>
      !isIncluded && resource.resourceType === (type ?? resource.resourceType);
    const allowed: Resource[] = [];
    const beside: Resource[] = [];
    const chartFor = (hers: Resource[]) => this.#charts.covering(patient ?? '', hers);
    // Otherwise the server is not asked: how it fails could show that it knows her.
    const mayAllow = patient !== undefined && request.meet(await chartFor([]));
    for await (const page of mayAllow ? pages : []) {
      const hers = page
        .map(({ resource }) => resource)
        .filter((one) => this.#charts.isOf(patient ?? '', one));
      const passing = new Set(request.sift(await chartFor(hers), hers));
      for (const entry of page) {
        const { resource } = entry;
        if (passing.has(resource)) (isMatch(entry) ? allowed : beside).push(resource);
        else if (isDirectory(resource)) beside.push(resource);
      }
      if (allowed.length > offset + count) break;
    }

    const matches = allowed.slice(offset, offset + count);
    const mayBeBeside = ({ resourceType }: Resource) => besideTypes?.includes(resourceType) ?? true;
    const linked = this.#linked(matches, beside.filter(mayBeBeside));
    const impersonal = linked.filter(isDirectory);
    const released = await request.release([...matches, ...linked], impersonal.length);
    // Her rules may have changed in between.
    const staying = matches.filter((one) => released.has(one));
    return {
      matches: staying.flatMap((one) => released.get(one) ?? []),
      included: this.#linked(staying, linked).flatMap((one) =>
        isDirectory(one) ? one : (released.get(one) ?? []),
      ),
      hasMore: staying.length > 0 && allowed.length > offset + count,
    };
  }

  /** One that came for the sake of a withheld match would show that there is such a match. */
  #linked(matches: readonly Resource[], others: readonly Resource[]): Resource[] {
    if (others.length === 0) return [];
    const namesIn = (one: Resource) =>
      referencesIn(one).map((text) => this.upstream.relative(text));
    const names = new Set(matches.map(recordName));
    const named = new Set<string | undefined>(matches.flatMap(namesIn));
    return [...new Map(others.map((one) => [recordName(one), one]))]
      .filter(([name]) => !names.has(name))
      .filter(
        ([name, one]) =>
          named.has(name) ||
          (!isDirectory(one) && namesIn(one).some((target) => names.has(target))),
      )
      .map(([, one]) => one);
  }
}

const isDirectory = (resource: Resource) =>
  DIRECTORY.has(resource.resourceType) &&
  resource.contained === undefined &&
  securityLabelsOf(resource).every(({ code }) => /^([ULMN]|HTEST)$/.test(code));
