import { setTimeout as sleep } from 'node:timers/promises';
import type { Requester } from '../../consent/decision.js';
import { verdictNow } from '../../contract/access/recheck.js';
import { accesses } from '../../contract/access/tables.js';
import { assetsIn, journals, type Entry } from '../../contract/core/audit.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { findAsset } from '../../contract/records/assets.js';
import { ReleaseBook } from '../../contract/records/releases.js';
import { retractionOf } from '../../contract/records/retractions.js';
import { accessDenied, isRefusal, PlacetError } from '../../errors.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import type { Content } from '../pointers/content.js';
import type { Reader, ContentReader } from '../release/content-reader.js';
import type { Mirror } from '../storage/mirror.js';
import type { Order, Parcel, Ticket } from './wire.js';

const WAIT_FOR_LEDGER_MS = 10_000;
/** An entry releases for a moment only: later, consent must be decided again. */
const ENTRY_LASTS_MS = 90_000;

/** Hands this member's content to another's node, against entries in this node's own mirror. */
export class VaultService {
  constructor(
    private readonly holder: string,
    private readonly mirror: Mirror,
    private readonly contentReader: ContentReader,
  ) {}

  /** @param order from a node that is known to be `order.member`'s */
  async serve({ member, height, tickets, criteria }: Order): Promise<Parcel[]> {
    const deadline = Date.now() + WAIT_FOR_LEDGER_MS;
    const isBehind = () => (this.mirror.checkpoint.position?.height ?? 0) < height;
    while (isBehind() && Date.now() < deadline) await sleep(2);
    if (isBehind()) return tickets.map(() => this.#unavailable('is behind the ledger'));

    // Many tickets name one entry, and reading it is the larger part of the work.
    const entries = new Map<string, Release | undefined>();
    const read = this.contentReader.reader();
    return Promise.all(
      tickets.map(async (ticket) => {
        try {
          const key = ticket.patient + ticket.entry;
          if (!entries.has(key)) entries.set(key, this.#releaseTo(member, ticket));
          const release = entries.get(key);
          if (criteria) return parcelOf(this.#test(release, ticket.asset, criteria));
          return await this.#parcel(release, ticket.asset, read);
        } catch (error) {
          const sayable = error instanceof PlacetError && error.code === 'source-unavailable';
          if (sayable || isRefusal(error)) return { code: error.code, message: error.message };
          return this.#unavailable('cannot deliver it now');
        }
      }),
    );
  }

  #releaseTo(member: string, ticket: Ticket): Release | undefined {
    const { mirror } = this;
    const patient = mirror.get(patients, ticket.patient);
    // Erased since. The answer is the one that a new decision would give.
    if (!patient) throw accessDenied();
    const entry = mirror.get(journals, patient.id, ticket.entry);
    const valid =
      entry?.outcome === 'allowed' &&
      entry.actor !== undefined &&
      homeOf(mirror, entry.actor) === member &&
      mirror.now() - entry.time < ENTRY_LASTS_MS;
    if (!valid) return undefined;
    const { assets = [], versions = [] } = assetsIn(new ReleaseBook(mirror), entry);
    const released = new Map(assets.map((id, at) => [id, versions[at]]));
    return { patient, entry, key: ticket.entry, released };
  }

  async #parcel(release: Release | undefined, id: string, read: Reader): Promise<Parcel> {
    const version = release?.released.get(id);
    const asset =
      release && version !== undefined
        ? findAsset(this.mirror, release.patient.id, id, version)
        : undefined;
    // Retracted since. The answer is the one that a new decision would give.
    if (release && retractionOf(this.mirror, release.patient.id, id)) throw accessDenied();
    if (!release || asset?.holder !== this.holder) {
      return this.#unavailable('finds no current release of it on the ledger');
    }
    const { patient, entry, key } = release;
    return parcelOf(await read({ patient, asset, entry: key }, maskedFor(entry)));
  }

  /** A listing does not name its assets, so this decides again whether it allowed this one. */
  #test(listing: Release | undefined, id: string, criteria: Criteria): Content {
    const { mirror } = this;
    const { processor = '', access: opened = '' } = listing?.entry ?? {};
    const access = listing && mirror.get(accesses, processor, opened);
    const verdict = access && verdictNow(mirror, mirror.now(), access, listing.patient.id);
    const asset = verdict && findAsset(mirror, verdict.patient.id, id);
    const kinds = access?.criteria?.kinds;
    const isListed =
      asset && (kinds ? kinds.some((kind) => verdict.mayTest(asset, kind)) : verdict.allows(asset));
    if (!isListed || asset.holder !== this.holder) {
      throw accessDenied();
    }
    return this.contentReader.test(verdict.patient, asset, criteria);
  }

  #unavailable(why: string): Parcel {
    const message = `The institution that holds this asset, ${this.holder}, ${why}`;
    return { code: 'source-unavailable', message };
  }
}

const parcelOf = ({ type, bytes }: Content): Parcel => ({ type, base64: bytes.toString('base64') });

interface Release {
  readonly patient: Patient;
  readonly entry: Entry;
  readonly key: string;
  /** By asset: the version that the entry releases. */
  readonly released: ReadonlyMap<string, number | undefined>;
}

/** The holder does the masking, so identified content of a cohort never leaves it. */
function maskedFor(entry: Entry): Requester | undefined {
  const { cohort, processor = '', role = '', institution = '', purpose = '' } = entry;
  return cohort ? { processor, role, institution, purpose } : undefined;
}
