// A patient's stored resources, as the FHIR endpoint gives them.
import { PAGE_ASSETS, type Cursor, type Page } from '../../contract/access/access.js';
import type { Terms } from '../../contract/access/fhir-transactions.js';
import { verdictNow } from '../../contract/access/recheck.js';
import type { Selection } from '../../contract/access/selection.js';
import type { Account } from '../../contract/core/caller.js';
import type { Subject } from '../../contract/core/inputs.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { subjectOf } from '../../fhir/resources/patient.js';
import { renameReferences, tagged } from '../../fhir/resources/relink.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import { parseJson } from '../../input/json/json.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Batcher } from '../commit/batcher.js';
import type { Releases } from '../release/releases.js';
import type { Mirror } from '../storage/mirror.js';
import { CompanionNames } from '../whole-record/companion-names.js';
import { copyTag, ResourceIds } from './ids.js';

const ANY_DEPTH = 1_000;

export interface Query {
  readonly terms: Terms;
  readonly subject: Subject | null;
  readonly select: Selection;
  readonly criteria?: Criteria;
  readonly after?: Cursor;
  readonly limit: number;
}

export class Search {
  constructor(
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly releases: Releases,
    private readonly keyring: Keyring,
  ) {}

  idsFor = (caller: Account) => new ResourceIds(this.keyring, caller.id);

  async run(caller: Account, { criteria = [], ...query }: Query) {
    const ids =
      criteria.length > 0 ? await this.#meeting(caller, query, criteria) : query.select.ids;
    const page = await this.releases.search(caller, { ...query, select: { ...query.select, ids } });
    const { subject } = page.access;
    if (!subject || page.reads.length === 0) return { resources: [], next: undefined };

    const present = this.#presenter(caller, subject, page);
    const resources = page.reads.map(({ of, content }) =>
      present(of.asset, parseJson(content.bytes.toString(), ANY_DEPTH) as Resource),
    );
    return { resources, next: page.next };
  }

  /** One more than a page, so that the release knows whether another follows. */
  async #meeting(caller: Account, query: Query, criteria: Criteria): Promise<string[]> {
    const found: string[] = [];
    let { after } = query;
    do {
      const input = { ...query, after, limit: PAGE_ASSETS };
      const listing = await this.batcher.submit(caller, 'findResources', input);
      const { met, failure } = await this.releases.test(listing.assets, criteria);
      if (failure) throw failure;
      found.push(...met.map(({ asset }) => asset.id));
      after = listing.next;
    } while (after && found.length <= query.limit);
    return found.slice(0, query.limit + 1);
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
