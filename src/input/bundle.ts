import { givenTwice } from './json-exact.js';
import {
  elements,
  firstCharacter,
  Flaw,
  members,
  parseSpan,
  sizeOf,
  type Span,
} from './outline.js';

export interface ReadLimits {
  readonly bundleBytes: number;
  readonly assetBytes: number;
  readonly jsonDepth: number;
}

/** One input resource. `bundle` numbers the Bundle that it stood in, within one source. */
export type ReadItem =
  | { place: string; value: unknown; fullUrl?: string; bundle?: number }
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
    for await (const [key, value] of distinctMembers(span, ['resourceType', 'entry'])) {
      if (key !== 'entry') {
        this.parse(value);
        continue;
      }
      if (firstCharacter(value) !== '[') {
        throw new Flaw('refused', 'Bundle.entry must be an array', value.start);
      }
      let number = 0;
      for await (const entry of elements(value)) {
        const entryPlace = `${place} entry ${++number}`.trimStart();
        try {
          const { inner, ...found } = await this.readEntry(entry);
          if (inner) yield* this.expand(inner, entryPlace, nesting + 1);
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
    const found: { value: unknown; fullUrl?: string; inner?: Span } = { value: undefined };
    for await (const [key, span] of distinctMembers(entry, ['resource', 'fullUrl'])) {
      if (key === 'resource' && (await isBundle(span))) {
        found.inner = span;
        continue;
      }
      const value = this.parse(span);
      if (key === 'resource') found.value = value;
      if (key === 'fullUrl' && typeof value === 'string') found.fullUrl = value;
    }
    if (found.value === undefined && !found.inner) {
      throw new Flaw('refused', NO_RESOURCE, entry.start);
    }
    return found;
  }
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
