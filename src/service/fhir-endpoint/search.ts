// A patient's stored resources, as the FHIR endpoint gives them.
import {
  bytesOf,
  PAGE_ASSETS,
  PAGE_BYTES,
  type Cursor,
  type Page,
} from '../../contract/access/access.js';
import type { Terms } from '../../contract/access/fhir-transactions.js';
import { verdictNow } from '../../contract/access/recheck.js';
import type { Selection } from '../../contract/access/selection.js';
import type { Account } from '../../contract/core/caller.js';
import type { Subject } from '../../contract/core/inputs.js';
import type { InputOf } from '../../contract/execute.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { invalid } from '../../errors.js';
import { subjectOf } from '../../fhir/resources/patient.js';
import { renameReferences, tagged } from '../../fhir/resources/relink.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { includedBy, type Include } from '../../fhir/search/includes.js';
import { parseJson } from '../../input/json/json.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Batcher } from '../commit/batcher.js';
import type { Releases } from '../release/releases.js';
import type { Mirror } from '../storage/mirror.js';
import { CompanionNames } from '../whole-record/companion-names.js';
import { comparing, isNarrowing, sift, type Filter, type Order } from './filter.js';
import { copyTag, ResourceIds } from './ids.js';

const ANY_DEPTH = 1_000;

/** Of a page that is sorted, or of what is included with one. */
const MOST_BYTES = 16 * PAGE_BYTES;

interface Asked {
  readonly terms: Terms;
  readonly subject: Subject | null;
  readonly select: Selection;
}

export interface Query extends Asked {
  readonly filter?: Filter;
  readonly orders?: readonly Order[];
  /** For one that is sorted, how many came before. */
  readonly after?: Cursor | number;
  readonly limit: number;
}

interface Results {
  readonly resources: Resource[];
  readonly next?: Query['after'];
}

export class Search {
  constructor(
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly releases: Releases,
    private readonly keyring: Keyring,
  ) {}

  idsFor = (caller: Account) => new ResourceIds(this.keyring, caller.id);

  async run(caller: Account, query: Query): Promise<Results> {
    const { filter = { criteria: [] }, orders = [], after: given, limit, ...asked } = query;
    const [after, offset] = typeof given === 'number' ? [undefined, given] : [given, 0];
    if (orders.length > 0) {
      const all = (await this.#listed(caller, asked, filter)).sort(comparing(orders));
      const page = fitting(all.slice(offset, offset + limit));
      const end = offset + page.length;
      const resources = await this.#all(
        caller,
        asked,
        page.map(({ id }) => id),
      );
      return { resources, next: end < all.length ? end : undefined };
    }
    // One more than a page, so that the release knows whether another follows.
    const met =
      isNarrowing(filter) && (await this.#listed(caller, asked, filter, after, limit + 1));
    const select = met ? { ...asked.select, ids: met.map(({ id }) => id) } : asked.select;
    const { found, next } = await this.#release(caller, { ...asked, select, after, limit });
    return { resources: [...found.values()], next };
  }

  /** What these lead to, as far as that is selected and allowed. It is a release of its own. */
  async included(caller: Account, asked: Asked, matches: Resource[], includes: readonly Include[]) {
    const own = new Set(matches.map(recordName));
    const names = matches.flatMap((one) => includes.flatMap((include) => includedBy(one, include)));
    const ids = this.idsFor(caller);
    const named = [...new Set(names)]
      .filter((name) => !own.has(name))
      .flatMap((name) => ids.open(name.slice(name.indexOf('/') + 1)) ?? []);
    const records = named.flatMap(({ asset }) => asset ?? []);
    const isSheNamed = records.length < named.length;
    const herself = { ...asked, select: { types: ['Patient'] }, limit: 1 };
    return [
      ...(isSheNamed && (asked.select.types?.includes('Patient') ?? true)
        ? (await this.run(caller, herself)).resources
        : []),
      ...(await this.#all(caller, asked, records)),
    ];
  }

  async #listed(caller: Account, asked: Asked, filter: Filter, after?: Cursor, most = Infinity) {
    const found: Asset[] = [];
    do {
      const input = { ...asked, after, limit: PAGE_ASSETS };
      const listing = await this.batcher.submit(caller, 'findResources', input);
      found.push(...(await sift(this.releases, listing.assets, filter)).map(({ asset }) => asset));
      after = listing.next;
    } while (after && found.length < most);
    return found.slice(0, most);
  }

  /** In the order of their ids. */
  async #all(caller: Account, asked: Asked, all: readonly string[]): Promise<Resource[]> {
    const resources = new Map<string, Resource>();
    let bytes = 0;
    for (let at = 0; at < all.length; at += PAGE_ASSETS) {
      const select = { ...asked.select, ids: all.slice(at, at + PAGE_ASSETS) };
      let after: Cursor | undefined;
      do {
        if (bytes > MOST_BYTES) throw invalid('_count', 'the page is too large', 'too-large');
        const page = await this.#release(caller, { ...asked, select, after, limit: PAGE_ASSETS });
        for (const [id, resource] of page.found) resources.set(id, resource);
        bytes += page.bytes;
        after = page.next;
      } while (after);
    }
    return all.flatMap((id) => resources.get(id) ?? []);
  }

  /** Gives the resources by the ids of their assets. */
  async #release(caller: Account, input: InputOf<'searchResources'>) {
    const page = await this.releases.search(caller, input);
    const { subject } = page.access;
    const found = new Map<string, Resource>();
    if (!subject || page.reads.length === 0) return { found, bytes: 0, next: undefined };

    const present = this.#presenter(caller, subject, page);
    let bytes = 0;
    for (const { of, content } of page.reads) {
      const resource = parseJson(content.bytes.toString(), ANY_DEPTH) as Resource;
      found.set(of.asset.id, present(of.asset, resource));
      bytes += content.bytes.length;
    }
    return { found, bytes, next: page.next };
  }

  /** Gives a resource the endpoint's ids. A reference to one that is withheld stays as it was. */
  #presenter(caller: Account, subject: Subject, { access }: Page) {
    const { mirror } = this;
    const ids = this.idsFor(caller);
    const verdict = verdictNow(mirror, mirror.now(), { ...access, select: {} }, subject.patient);
    const names = new CompanionNames(() => mirror.list(assets, subject.patient));
    // Each holder may have a Patient resource of her. All go by her one id.
    const idOf = ({ id, fhir }: Asset) =>
      ids.of({ subject, asset: fhir?.type === 'Patient' ? undefined : id });
    const herself = `Patient/${ids.of({ subject })}`;

    const nameOf = (target: Asset) =>
      verdict?.allows(target) ? `${target.fhir?.type ?? ''}/${idOf(target)}` : undefined;

    return (asset: Asset, resource: Resource) => {
      const stated = subjectOf(resource);
      const isHer = (text: string) => stated.kind === 'reference' && text === stated.reference;
      names.rename(asset, resource, nameOf);
      renameReferences(resource, (text) => (isHer(text) ? herself : undefined));
      return tagged({ ...resource, id: idOf(asset) }, copyTag(caller.id, asset.id));
    };
  }
}

/** As many as a page has room for, and at least one. */
function fitting(all: readonly Asset[]): readonly Asset[] {
  let bytes = 0;
  const over = all.findIndex((asset) => (bytes += bytesOf(asset)) > MOST_BYTES);
  return over === -1 ? all : all.slice(0, Math.max(over, 1));
}
