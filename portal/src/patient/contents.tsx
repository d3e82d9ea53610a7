// Each read of her assets goes into her audit trail, so only what is on the screen is fetched.
import { useQuery } from '@tanstack/react-query';
import { readLines } from '../api/call.js';
import { AUDITED } from '../api/queries.js';
import type { Asset } from '../api/types.js';
import type { Words } from '../i18n/words.js';
import { Attachment, inlined } from '../records/attachment.js';
import { companionOf, lookUpFrom, type Linked } from '../records/companions.js';
import { readable } from '../records/readable.js';
import { stringAt } from '../records/values.js';
import { Loaded } from '../ui/states.js';

/** A larger record is offered as a file only. */
const SHOWN_BYTES = 256 << 10;
/** Of that size, this many stay within the node's limit for one request. */
const AT_ONCE = 60;

type Contents = ReadonlyMap<string, Linked>;

const isShown = ({ size = Infinity, file }: Asset) => !file && size <= SHOWN_BYTES;
const versionsOf = (assets: readonly Asset[]) => assets.map(({ id, version }) => ({ id, version }));

async function read(assets: readonly Asset[], into = new Map<string, Linked>()) {
  for (let start = 0; start < assets.length; start += AT_ONCE) {
    const body = { assets: versionsOf(assets.slice(start, start + AT_ONCE)) };
    const lines = await readLines('viewDataAssets', { body });
    for (const line of lines as (Linked & { id: string })[]) into.set(line.id, line);
  }
  return into;
}

/** By id: a page of her records, and the companions whose names it shows. */
export function useContents(words: Words, page: readonly Asset[], companions: readonly Asset[]) {
  const records = page.filter(isShown);
  return useQuery({
    ...AUDITED,
    queryKey: ['viewDataAssets', versionsOf(records), versionsOf(companions)],
    async queryFn(): Promise<Contents> {
      const contents = await read(records);
      const shown = [...contents.values()];
      const unasked = new Map(companions.filter(isShown).map((one) => [one.id, one]));
      // Reading the page tells what it lacks. One companion may take its name from another.
      for (;;) {
        const lacking: Asset[] = [];
        const find = (id: string) => {
          const companion = unasked.get(id);
          if (companion) lacking.push(companion);
          unasked.delete(id);
          return contents.get(id);
        };
        for (const line of shown) readable(words, line.content, lookUpFrom(line, find));
        if (lacking.length === 0) return contents;
        await read(lacking, contents);
      }
    },
  });
}

interface Props {
  readonly attachment: unknown;
  /** The record that has it. */
  readonly within: Linked;
  readonly companions: readonly Asset[];
}

/** A Binary is fetched when she opens its record, and a large one when she saves it. */
export function OwnAttachment({ attachment, within, companions }: Props) {
  const wanted = stringAt(attachment, 'data') ? undefined : companionOf(within, attachment);
  const binaries = companions.filter(({ id }) => id === wanted);
  const isSmall = binaries.every(isShown);
  async function load() {
    // Alone in its request, an asset may be of any size.
    const [binary] = (await read(binaries)).values();
    return inlined(attachment, binary?.content);
  }
  const query = useQuery({
    ...AUDITED,
    queryKey: ['viewDataAssets', versionsOf(binaries), attachment],
    queryFn: load,
    enabled: binaries.length > 0 && isSmall,
  });
  if (binaries.length === 0) return <Attachment attachment={attachment} />;
  if (!isSmall) return <Attachment {...{ attachment, load }} />;
  return <Loaded query={query}>{(whole) => <Attachment attachment={whole} />}</Loaded>;
}
