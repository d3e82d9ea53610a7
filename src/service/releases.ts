import type { Cursor, Disclosed, Page } from '../contract/access.js';
import type { Account } from '../contract/caller.js';
import type { InputOf } from '../contract/execute.js';
import { PlacetError } from '../errors.js';
import { stringifyJson } from '../input/json.js';
import type { Batcher } from './batcher.js';
import type { Content } from './pointers.js';
import type { Shelf } from './shelf.js';

/** A page may touch fifty patients or a thousand assets. */
const PAGE_WEIGHT = 16;
const NEWLINE = Buffer.from('\n');

/** Every way for content to leave the node. Each commits its transaction first. */
export class Releases {
  constructor(
    private readonly batcher: Batcher,
    private readonly shelf: Shelf,
  ) {}

  async view(caller: Account, input: InputOf<'viewDataAsset'>): Promise<Content> {
    const { patient, asset } = await this.batcher.submit(caller, 'viewDataAsset', input);
    return this.shelf.read(patient, asset);
  }

  async fetch(caller: Account, input: InputOf<'fetchAsset'>): Promise<Content> {
    const page = await this.batcher.submit(caller, 'fetchAsset', input);
    const [disclosed] = page.assets as [Disclosed];
    return this.#read(page, disclosed);
  }

  /** Never an empty page before the end: that would count the patients who have left. */
  async list(caller: Account, input: InputOf<'listAssets'>): Promise<Page> {
    const page = await this.batcher.submit(caller, 'listAssets', input, { weight: PAGE_WEIGHT });
    const isGap = page.assets.length === 0 && page.next;
    return isGap ? this.list(caller, { ...input, after: page.next }) : page;
  }

  /**
   * All allowed content as NDJSON, a page to a chunk. A page is decided only when the one before
   * it has been taken, so a slow reader gets nothing on the strength of an old decision.
   * A refusal of the first page is thrown here, before anything is sent.
   */
  async download(caller: Account, access: string): Promise<AsyncIterable<Buffer>> {
    const decide = (after?: Cursor) =>
      this.batcher.submit(caller, 'downloadAssets', { access, after }, { weight: PAGE_WEIGHT });
    const linesOf = async (page: Page) => {
      const lines = await Promise.all(page.assets.map((one) => this.#line(page, one)));
      return Buffer.concat(lines.flatMap((line) => (line ? [line, NEWLINE] : [])));
    };
    async function* chunks(page: Page) {
      for (;;) {
        yield await linesOf(page);
        if (!page.next) return;
        page = await decide(page.next);
      }
    }
    return chunks(await decide());
  }

  #read({ access }: Page, { patient, asset }: Disclosed): Promise<Content> {
    return this.shelf.read(patient, asset, access.kind === 'cohort' ? access.requester : undefined);
  }

  async #line(page: Page, disclosed: Disclosed): Promise<Buffer | undefined> {
    try {
      const content = await this.#read(page, disclosed);
      if (!disclosed.asset.pointer) return content.bytes;
      return Buffer.from(stringifyJson(this.shelf.asJson(content) ?? asBinary(content)));
    } catch (error) {
      if (!(error instanceof PlacetError)) throw error;
      if (error.code === 'access-denied') return undefined;
      // A gap must not pass for there being no data.
      return Buffer.from(JSON.stringify(asOutcome(error)));
    }
  }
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
