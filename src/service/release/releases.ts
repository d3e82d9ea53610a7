import type { Requester } from '../../consent/decision.js';
import {
  PAGE_ASSETS,
  type Cursor,
  type Disclosed,
  type Page,
} from '../../contract/access/access.js';
import { stillAllowed } from '../../contract/access/recheck.js';
import type { Selection } from '../../contract/access/selection.js';
import type { Account } from '../../contract/core/caller.js';
import { speaksFor } from '../../contract/core/context.js';
import type { InputOf } from '../../contract/execute.js';
import { PlacetError } from '../../errors.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import { giveWay } from '../../input/give-way.js';
import { stringifyJson } from '../../input/json/json.js';
import type { Batcher } from '../commit/batcher.js';
import type { Content } from '../pointers/content.js';
import type { VaultClient } from '../remote-vault/vault-client.js';
import type { Ticket } from '../remote-vault/wire.js';
import type { Mirror } from '../storage/mirror.js';
import { ownLinks, releasedLinks, type Linker } from '../whole-record/companion-links.js';
import type { ContentReader } from './content-reader.js';

/** A page may touch fifty patients or a thousand assets. */
const PAGE_WEIGHT = 16;
const NEWLINE = Buffer.from('\n');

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
    const shown = await this.batcher.submit(caller, 'viewDataAssets', input);
    const describe: Describe = ({ asset: { id, version, dataTypes } }) => {
      return { id, version, dataTypes };
    };
    return this.#lines(await this.#read(shown), { describe, link: ownLinks(this.mirror) });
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
   * All allowed content as NDJSON, a page to a chunk. A page is decided only when the one before
   * it has been taken, so a slow reader gets nothing on the strength of an old decision.
   * A refusal of the first page is thrown here, before anything is sent.
   */
  async download(
    caller: Account,
    access: string,
    { describe, select }: { describe?: Describe; select?: Selection } = {},
  ): Promise<AsyncIterable<Buffer>> {
    const job = this.batcher.pace.job();
    const chunkAfter = async (after?: Cursor) => {
      const input = { access, select, after };
      const page = await this.#release(() =>
        this.batcher.submit(caller, 'downloadAssets', input, {
          weight: PAGE_WEIGHT,
          bulk: after && job,
        }),
      );
      // A file of one kind of resource has no place to say that a part is missing.
      const reads = select ? whole(page.reads) : page.reads;
      const beside = describe && { describe, link: releasedLinks(this.mirror, page.access) };
      return { lines: this.#lines(reads, beside), next: page.next };
    };
    let chunk = await chunkAfter();
    return (async function* () {
      yield chunk.lines;
      while (chunk.next) {
        chunk = await chunkAfter(chunk.next);
        yield chunk.lines;
      }
    })();
  }

  /**
   * Commits a release and reads its content. Another server can take long to answer: if consent
   * has ended by then, what came is dropped, and a new decision gives and records the answer.
   */
  async #release(decide: () => Promise<Page>): Promise<Page & { reads: Read[] }> {
    const { member, mirror } = this;
    for (;;) {
      const page = await decide();
      const reads = await this.#read(page.assets, maskedFor(page));
      const atHand = page.assets.every(
        ({ asset }) => !asset.pointer && speaksFor(member, asset.holder),
      );
      if (atHand || stillAllowed(mirror, mirror.now(), page)) return { ...page, reads };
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
          : await Promise.all(held.map((one) => own(one).catch(asValue)));
      return held.flatMap((of, index) => (contents[index] ? { of, content: contents[index] } : []));
    });
    return (await Promise.all(reads)).flat();
  }

  #lines(reads: readonly Read[], beside?: { describe: Describe; link: Linker }): Buffer {
    const lines = reads.flatMap((read) => {
      const json = this.#json(read);
      if (!json) return [];
      if (!beside) return [json, NEWLINE];
      const described = { ...beside.describe(read.of), ...beside.link(read.of, json) };
      const fields = JSON.stringify(described).slice(0, -1);
      return [Buffer.from(`${fields},"content":`), json, Buffer.from('}\n')];
    });
    return Buffer.concat(lines);
  }

  #json({ content, of }: Read): Buffer | undefined {
    if (content instanceof PlacetError) {
      // A gap must not pass for there being no data.
      if (isGone(content)) return undefined;
      return Buffer.from(JSON.stringify(asOutcome(content)));
    }
    if (of.asset.file) return Buffer.from(JSON.stringify(asBinary(content)));
    if (!of.asset.pointer) return content.bytes;
    return Buffer.from(stringifyJson(this.contentReader.asJson(content) ?? asBinary(content)));
  }
}

/** Gives the fields that stand beside `content` in a line. Without it, a line is the content. */
type Describe = (released: Disclosed) => object;

interface Read {
  readonly content: Content | PlacetError;
  readonly of: Disclosed;
}

const maskedFor = ({ access }: Page) => (access.kind === 'cohort' ? access.requester : undefined);

const ticketOf = ({ patient, entry, asset }: Disclosed): Ticket => ({
  patient: patient.id,
  entry,
  asset: asset.id,
});

/** She was erased, or took her consent back, a moment after the decision. */
const isGone = ({ code }: PlacetError) => code === 'access-denied';

/** Throws for a part that is unavailable. */
function whole(reads: readonly Read[]) {
  return reads.flatMap(({ of, content }) => {
    if (!(content instanceof PlacetError)) return { of, content };
    if (isGone(content)) return [];
    throw content;
  });
}

function contentOf(reads: readonly Read[]): Content {
  const [{ content, of }] = reads as [Read];
  if (content instanceof PlacetError) throw content;
  return { ...content, name: of.asset.file?.name };
}

function asValue(error: unknown): PlacetError {
  if (error instanceof PlacetError) return error;
  throw error;
}

const asBinary = ({ type, bytes }: Content) => ({
  resourceType: 'Binary',
  contentType: type,
  data: bytes.toString('base64'),
});

const asOutcome = ({ code, message }: PlacetError) => ({
  resourceType: 'OperationOutcome',
  issue: [{ severity: 'error', code: 'incomplete', details: { text: message }, diagnostics: code }],
});
