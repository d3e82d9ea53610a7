import { givenTwice } from '../json/json-exact.js';
import {
  elements,
  firstCharacter,
  Flaw,
  members,
  parseSpan,
  sizeOf,
  type Span,
} from '../json/outline.js';

export interface ReadLimits {
  readonly bundleBytes: number;
  readonly assetBytes: number;
  readonly jsonDepth: number;
}

/** What an entry with the method DELETE names, and a time by which it was gone, if one is given. */
export interface Deleted {
  readonly url: string;
  readonly fullUrl?: string;
  readonly at?: string;
}

/** One input resource. `bundle` numbers the Bundle that it stood in, within one source. */
export type ReadItem =
  | { place: string; value: unknown; fullUrl?: string; conditional?: true; bundle?: number }
  | { place: string; deleted: Deleted; bundle?: number }
  | { place: string; problem: string; bundle?: number };

/** Damaged or cut JSON counts as a Bundle if it got as far as `entry` without giving its type. */
export async function isBundle(span: Span): Promise<boolean> {
  if (firstCharacter(span) !== '{') return false;
  let mayBeBundle = false;
  try {
    for await (const [key, value] of members(span)) {
      if (key === 'entry') mayBeBundle = true;
      if (key !== 'resourceType') continue;
      mayBeBundle = false;
      return sizeOf(value) < 64 && parseSpan(value, 0) === 'Bundle';
    }
    return false;
  } catch (error) {
    if (error instanceof Flaw) return mayBeBundle;
    throw error;
  }
}

export const NO_RESOURCE = 'the entry has no resource';

export function overAssetLimit(limits: ReadLimits): string {
  return `larger than ${limits.assetBytes} bytes (limit assetBytes)`;
}

/** Turns the Bundles of one source into items, parsing one entry at a time. */
export class BundleReader {
  private bundles = 0;

  /** `isFatal` picks the flaws that end the reading; any other spoils only its own entry. */
  constructor(
    private readonly limits: ReadLimits,
    private readonly isFatal: (flaw: Flaw) => boolean,
  ) {}

  /** Parses a value that is not a Bundle. */
  parse(span: Span): unknown {
    if (sizeOf(span) > this.limits.assetBytes) {
      throw new Flaw('refused', overAssetLimit(this.limits), span.start);
    }
    return parseSpan(span, this.limits.jsonDepth);
  }

  /** Throws a Flaw if the Bundle itself, as opposed to one of its entries, is at fault. */
  async *expand(span: Span, place: string, nesting = 1): AsyncGenerator<ReadItem> {
    const { jsonDepth } = this.limits;
    if (nesting > jsonDepth) {
      const reason = `Bundles nested deeper than ${jsonDepth} levels (limit jsonDepth)`;
      throw new Flaw('refused', reason, span.start);
    }
    const bundle = ++this.bundles;
    let madeAt: string | undefined;
    for await (const [key, value] of distinctMembers(span, ['resourceType', 'entry'])) {
      if (key !== 'entry') {
        const parsed = this.parse(value);
        if (key === 'meta') madeAt ??= textAt(parsed, 'lastUpdated');
        if (key === 'timestamp' && typeof parsed === 'string') madeAt ??= parsed;
        continue;
      }
      if (firstCharacter(value) !== '[') {
        throw new Flaw('refused', 'Bundle.entry must be an array', value.start);
      }
      let number = 0;
      for await (const entry of elements(value)) {
        const entryPlace = `${place} entry ${++number}`.trimStart();
        try {
          const { inner, deleted, ...found } = await this.readEntry(entry);
          if (deleted) yield { place: entryPlace, deleted: { at: madeAt, ...deleted }, bundle };
          else if (inner) yield* this.expand(inner, entryPlace, nesting + 1);
          else yield { place: entryPlace, ...found, bundle };
        } catch (error) {
          if (!(error instanceof Flaw) || this.isFatal(error)) throw error;
          yield { place: entryPlace, problem: error.message, bundle };
        }
      }
    }
  }

  private async readEntry(entry: Span) {
    if (firstCharacter(entry) !== '{') {
      this.parse(entry);
      throw new Flaw('refused', 'the entry is not an object', entry.start);
    }
    const found: Entry = { value: undefined };
    let request: unknown;
    let at: string | undefined;
    for await (const [key, span] of distinctMembers(entry, ['resource', 'fullUrl', 'request'])) {
      if (key === 'resource' && (await isBundle(span))) {
        found.inner = span;
        continue;
      }
      const value = this.parse(span);
      if (key === 'resource') found.value = value;
      if (key === 'fullUrl' && typeof value === 'string') found.fullUrl = value;
      if (key === 'request') request = value;
      if (key === 'response') at = textAt(value, 'lastModified');
    }
    const { fullUrl } = found;
    const url = textAt(request, 'url') ?? '';
    if (textAt(request, 'method')?.toUpperCase() === 'DELETE') {
      found.deleted = { url, fullUrl, ...(at && { at }) };
      return found;
    }
    if (textAt(request, 'ifNoneExist') ?? url.includes('?')) found.conditional = true;
    if (found.value === undefined && !found.inner) {
      throw new Flaw('refused', NO_RESOURCE, entry.start);
    }
    return found;
  }
}

interface Entry {
  value: unknown;
  fullUrl?: string;
  inner?: Span;
  deleted?: Deleted;
  /** Its sender vouches that one record at most has its identifier. */
  conditional?: true;
}

function textAt(value: unknown, key: string): string | undefined {
  const found: unknown = typeof value === 'object' && value !== null && Reflect.get(value, key);
  return typeof found === 'string' ? found : undefined;
}

/** The members of an object, where a second value for one of `keys` must not win silently. */
async function* distinctMembers(object: Span, keys: string[]): AsyncGenerator<[string, Span]> {
  const seen = new Map<string, Buffer>();
  for await (const [key, span] of members(object)) {
    if (keys.includes(key)) {
      const bytes = span.bytes.subarray(span.start, span.end);
      if (seen.get(key)?.equals(bytes)) continue;
      if (seen.has(key)) throw new Flaw('refused', givenTwice(key), span.start);
      seen.set(key, bytes);
    }
    yield [key, span];
  }
}
