// What makes one resource a version of another.
import { compound } from '../../contract/table.js';
import type { Asset } from '../../contract/tables.js';
import { textsAt } from '../../fhir/json.js';
import { serverOf } from '../../fhir/reference.js';
import type { Resource } from '../../fhir/resource.js';

/** A resource as it was read, in one line of JSON. */
export interface Spooled {
  readonly place: string;
  /** Its number in the upload. Of two undated versions, the later one counts. */
  readonly order: number;
  readonly text: string;
  readonly fullUrl?: string;
}

/** NaN for an undated one, which is neither older nor newer than any other. */
export const updatedAt = (resource: Resource) =>
  Date.parse(textsAt(resource, 'meta.lastUpdated')[0] ?? '');

/** One patient's resources from one source, by the key that all versions of each share. */
export class Lineages {
  readonly #fullUrls: Map<string | undefined, string | undefined>;

  constructor(
    private readonly source: string,
    stored: readonly Asset[],
  ) {
    this.#fullUrls = new Map(stored.map(({ fhir }) => [fhir?.source, fhir?.fullUrl]));
  }

  /** The same type and id make the same resource, unless they are known to be two servers'. */
  place(name: string, given: string | undefined): { key: string; fullUrl: string | undefined } {
    const plain = compound(this.source, name);
    const [server, first] = [given, this.#fullUrls.get(plain)].map((url) => serverOf(url));
    const key = server && first && server !== first ? compound(this.source, name, server) : plain;
    // A version that comes without its server's address still is that server's.
    const fullUrl = first && !server ? this.#fullUrls.get(key) : (given ?? this.#fullUrls.get(key));
    this.#fullUrls.set(key, fullUrl);
    return { key, fullUrl };
  }
}
