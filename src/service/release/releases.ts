import type { Requester } from '../../consent/decision.js';
import {
  bytesOf,
  PAGE_ASSETS,
  PAGE_BYTES,
  type Cursor,
  type Disclosed,
  type Page,
} from '../../contract/access/access.js';
import { stillAllowed } from '../../contract/access/recheck.js';
import type { Selection } from '../../contract/access/selection.js';
import type { Access } from '../../contract/access/tables.js';
import type { Account } from '../../contract/core/caller.js';
import { speaksFor } from '../../contract/core/context.js';
import type { InputOf } from '../../contract/execute.js';
import { obligationLists } from '../../contract/obligations/tables.js';
import { assets as assetRows } from '../../contract/records/tables.js';
import { PlacetError } from '../../errors.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import { chunksOf } from '../../input/chunks.js';
import { giveWay } from '../../input/give-way.js';
import type { Batcher } from '../commit/batcher.js';
import type { Job } from '../commit/pace.js';
import type { Content } from '../pointers/content.js';
import type { VaultClient } from '../remote-vault/vault-client.js';
import type { Ticket } from '../remote-vault/wire.js';
import type { Mirror } from '../storage/mirror.js';
import { ownLinks, releasedLinks } from '../whole-record/companion-links.js';
import type { ContentReader } from './content-reader.js';
import { asLines, isGone, whole, type Describe, type Read } from './lines.js';

/** A page may touch fifty patients or a thousand assets. */
const PAGE_WEIGHT = 16;
const NEWEST = { reverse: true };
const PART = { items: PAGE_ASSETS, bytes: PAGE_BYTES };
/** On Fabric. A longer download is decided again. */
const DECISION_LASTS_MS = 15_000;

/** Every way for content to leave the node. Each commits its transaction first. */
export class Releases {
  constructor(
    private readonly member: string,
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly contentReader: ContentReader,
    /** Absent where one node holds everything. */
    private readonly vaultClient?: VaultClient,
  ) {}

  async view(caller: Account, input: InputOf<'viewDataAsset'>): Promise<Content> {
    return contentOf(await this.#read(await this.batcher.submit(caller, 'viewDataAsset', input)));
  }

  /** A patient's own assets, as NDJSON. */
  async viewAll(caller: Account, input: InputOf<'viewDataAssets'>): Promise<Buffer> {
    return this.#asOwn(await this.batcher.submit(caller, 'viewDataAssets', input));
  }

  /** The same, for the officer who prints her file for her. */
  async viewFor(caller: Account, input: InputOf<'viewForPatient'>): Promise<Buffer> {
    return this.#asOwn(await this.batcher.submit(caller, 'viewForPatient', input));
  }

  async #asOwn(shown: readonly Disclosed[]): Promise<Buffer> {
    const describe: Describe = ({ asset: { id, version, dataTypes } }) => {
      return { id, version, dataTypes };
    };
    return asLines(this.contentReader, await this.#read(shown), {
      describe,
      link: ownLinks(this.mirror),
    });
  }

  async fetch(caller: Account, input: InputOf<'fetchAsset'>): Promise<Content> {
    const { reads } = await this.#release(() => this.batcher.submit(caller, 'fetchAsset', input));
    return contentOf(reads);
  }

  /** One page of a patient's FHIR resources. If any cannot be delivered, none is. */
  async search(caller: Account, input: InputOf<'searchResources'>) {
    const { reads, ...page } = await this.#release(() =>
      this.batcher.submit(caller, 'searchResources', input, { weight: PAGE_WEIGHT }),
    );
    return { ...page, reads: whole(reads) };
  }

  /**
   * Those of a committed listing that meet the criteria, as their holders say. No content moves.
   */
  async test(listed: readonly Disclosed[], criteria: Criteria) {
    const met = new Set<Disclosed>();
    let failure: PlacetError | undefined;
    for (let at = 0; at < listed.length; at += PAGE_ASSETS) {
      const answers = await this.#read(listed.slice(at, at + PAGE_ASSETS), undefined, criteria);
      for (const { of, content } of answers) {
        if (content instanceof PlacetError) failure = isGone(content) ? failure : content;
        else if (content.bytes.toString() === 'true') met.add(of);
      }
      await giveWay();
    }
    return { met: listed.filter((one) => met.has(one)), failure };
  }

  /** Never an empty page before the end: that would count the patients who have left. */
  async list(caller: Account, input: InputOf<'listAssets'>): Promise<Page> {
    const options = { weight: PAGE_WEIGHT, polling: true };
    const page = await this.batcher.submit(caller, 'listAssets', input, options);
    const isGap = page.assets.length === 0 && page.next;
    return isGap ? this.list(caller, { ...input, after: page.next }) : page;
  }

  /**
   * All allowed content as NDJSON. Each part is decided, or checked again, only when the one before
   * it has been taken, so a slow reader gets nothing on the strength of an old decision. A refusal of
   * the first part is thrown here, before anything is sent.
   */
  async download(caller: Account, access: string, options: DownloadOptions = {}) {
    const parts = this.#parts(caller, access, options);
    const first = await parts.next();
    return (async function* (): AsyncIterable<Buffer> {
      try {
        if (!first.done) yield first.value;
        yield* parts;
      } finally {
        await parts.return();
      }
    })();
  }

  async *#parts(
    caller: Account,
    access: string,
    { describe, select, ...stretch }: DownloadOptions,
  ) {
    const job = this.batcher.pace.job();
    const last = stretch.upTo?.within?.member ?? stretch.upTo?.member;
    let { after } = stretch;
    do {
      const input = { access, select, after };
      const options = { weight: PAGE_WEIGHT, bulk: after && job };
      const page = await this.#release(() =>
        this.batcher.submit(caller, 'downloadAssets', input, options),
      );
      const linesOf = (reads: readonly Read[]) => {
        const beside = describe && { describe, link: releasedLinks(this.mirror, page.access) };
        // A file of one kind of resource has no place to say that a part is missing.
        return asLines(this.contentReader, select ? whole(reads) : reads, beside);
      };
      after = yield* this.#partsOf(caller, page, job, linesOf);
    } while (after && (last === undefined || after.member < last));
  }

  /** Gives where a new decision must go on, if anywhere. */
  async *#partsOf(
    caller: Account,
    { access, assets: first, reads, rest, next }: Page & { reads: Read[] },
    job: Job,
    linesOf: (reads: readonly Read[]) => Buffer,
  ): AsyncGenerator<Buffer, Cursor | undefined> {
    const { mirror } = this;
    // Another member may have committed what this node's peer has not heard of.
    const lapsesAt = this.vaultClient ? Date.now() + DECISION_LASTS_MS : Infinity;
    let last = first.at(-1);
    // What she obliged them to delete, they no longer count as holding, even if it is shared again.
    const lastObligation = () => {
      const [latest] = rest ? mirror.scan(obligationLists, last?.patient.id ?? '', '', NEWEST) : [];
      return latest?.[0];
    };
    const obliged = lastObligation();
    try {
      yield linesOf(reads);
      for (const assets of chunksOf(rest?.assets ?? [], ({ asset }) => bytesOf(asset), PART)) {
        await job.turn();
        const isAllowed = async () => {
          await this.batcher.refresh();
          if (Date.now() > lapsesAt || lastObligation() !== obliged) return false;
          return stillAllowed(mirror, mirror.now(), { access, assets });
        };
        const isAtHand = this.#isAtHand(assets);
        if (!isAtHand && !(await isAllowed())) break;
        const lines = linesOf(await this.#read(assets, maskedFor(access)));
        if (!(await isAllowed())) break;
        last = assets.at(-1);
        yield lines;
      }
    } finally {
      if (rest && last && last !== rest.assets.at(-1)) {
        const stop = { patient: last.patient.id, entry: last.entry, lastAsset: last.asset.id };
        await this.batcher.submit(caller, 'stopDownload', stop);
      }
    }
    if (!rest || !last || last === rest.assets.at(-1)) return next;
    const asset = assetRows.slot(last.patient.id, last.asset.id);
    return { member: rest.member, within: { member: rest.within, asset } };
  }

  #isAtHand(released: readonly Disclosed[]): boolean {
    return released.every(({ asset }) => !asset.pointer && speaksFor(this.member, asset.holder));
  }

  /**
   * Commits a release and reads its content. That can take long: if consent
   * has ended by then, what came is dropped, and a new decision gives and records the answer.
   */
  async #release(decide: () => Promise<Page>): Promise<Page & { reads: Read[] }> {
    const { mirror } = this;
    for (;;) {
      const page = await decide();
      const { checkpoint } = mirror;
      const reads = await this.#read(page.assets, maskedFor(page.access));
      const isFresh = this.#isAtHand(page.assets) && checkpoint === mirror.checkpoint;
      if (isFresh || stillAllowed(mirror, mirror.now(), page)) return { ...page, reads };
    }
  }

  /** From this node's vault, or with one order from each other member that holds some. */
  async #read(
    released: readonly Disclosed[],
    maskedFor?: Requester,
    criteria?: Criteria,
  ): Promise<Read[]> {
    const { member, contentReader, vaultClient } = this;
    const read = contentReader.reader();
    const own = async (one: Disclosed) =>
      criteria ? contentReader.test(one.patient, one.asset, criteria) : read(one, maskedFor);
    const holders = new Set(released.map(({ asset }) => asset.holder));
    const reads = [...holders].map(async (holder) => {
      const held = released.filter(({ asset }) => asset.holder === holder);
      const contents =
        vaultClient && !speaksFor(member, holder)
          ? await vaultClient.fetch(holder, held.map(ticketOf), criteria)
          : await readEach(held, own);
      return held.flatMap((of, index) => (contents[index] ? { of, content: contents[index] } : []));
    });
    return (await Promise.all(reads)).flat();
  }
}

interface DownloadOptions {
  readonly describe?: Describe;
  readonly select?: Selection;
  /** Where a page of a listing began and ended, if all that is selected lies between. */
  readonly after?: Cursor;
  readonly upTo?: Cursor;
}

const maskedFor = (access: Access) => (access.kind === 'cohort' ? access.requester : undefined);

const ticketOf = ({ patient, entry, asset }: Disclosed): Ticket => ({
  patient: patient.id,
  entry,
  asset: asset.id,
});

function contentOf(reads: readonly Read[]): Content {
  const [{ content, of }] = reads as [Read];
  if (content instanceof PlacetError) throw content;
  return { ...content, name: of.asset.file?.name };
}

/** Pointers are fetched side by side. What is in the vault is read in turn, giving way between. */
async function readEach(all: readonly Disclosed[], read: (one: Disclosed) => Promise<Content>) {
  const contents: Promise<Content | PlacetError>[] = [];
  for (const one of all) {
    const content = read(one).catch(asValue);
    contents.push(content);
    // Until all are awaited below, a failure would count as unhandled.
    const settled = content.catch(() => undefined);
    if (!one.asset.pointer) await settled;
    await giveWay();
  }
  return Promise.all(contents);
}

function asValue(error: unknown): PlacetError {
  if (error instanceof PlacetError) return error;
  throw error;
}
