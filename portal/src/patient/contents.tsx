// Each read of her assets goes into her audit trail, so only what is on the screen is fetched.
import { useQuery } from '@tanstack/react-query';
import { readLines } from '../api/call.js';
import { AUDITED } from '../api/queries.js';
import type { Asset } from '../api/types.js';
import type { Words } from '../i18n/words.js';
import { Attachment, inlined } from '../records/attachment.js';
import { Companions, type Companion } from '../records/companions.js';
import { readable } from '../records/readable.js';
import { stringAt } from '../records/values.js';
import { Loaded } from '../ui/states.js';

/** A larger record is offered as a file only. */
const SHOWN_BYTES = 256 << 10;
/** Of that size, this many stay within the node's limit for one request. */
const AT_ONCE = 60;

type Contents = ReadonlyMap<string, unknown>;
type Own = Asset & Companion;

const isShown = ({ size = Infinity, file }: Asset) => !file && size <= SHOWN_BYTES;
const versionsOf = (assets: readonly Asset[]) => assets.map(({ id, version }) => ({ id, version }));

async function read(assets: readonly Asset[], into = new Map<string, unknown>()) {
  for (let start = 0; start < assets.length; start += AT_ONCE) {
    const body = { assets: versionsOf(assets.slice(start, start + AT_ONCE)) };
    const lines = await readLines('viewDataAssets', { body });
    for (const { id, content } of lines as { id: string; content: unknown }[]) {
      into.set(id, content);
    }
  }
  return into;
}

/** Gives a record's companions: those of its own holder, and none for what she added herself. */
export function companionsBy(all: readonly Asset[], contents: Contents) {
  const byHolder = new Map<string | undefined, Companions<Own>>();
  return ({ institution, addedByPatient }: Asset): Companions<Own> => {
    const holder = addedByPatient ? undefined : institution;
    const companions =
      byHolder.get(holder) ??
      new Companions(
        all
          .filter((one) => one.institution === holder)
          .map((one) => ({ ...one, content: contents.get(one.id) })),
      );
    byHolder.set(holder, companions);
    return companions;
  };
}

/** By id: a page of her records, and the companions whose names it shows. */
export function useContents(words: Words, page: readonly Asset[], companions: readonly Asset[]) {
  const records = page.filter(isShown);
  return useQuery({
    ...AUDITED,
    queryKey: ['viewDataAssets', versionsOf(records), versionsOf(companions)],
    async queryFn(): Promise<Contents> {
      const contents = await read(records);
      const asked = new Set<string>();
      // Reading the page tells what it lacks. One companion may take its name from another.
      for (;;) {
        const companionsOf = companionsBy(companions, contents);
        const lacking: Asset[] = [];
        for (const record of records) {
          readable(words, contents.get(record.id), (element) => {
            const candidates = companionsOf(record).candidates(element);
            for (const one of candidates.filter((one) => isShown(one) && !asked.has(one.id))) {
              asked.add(one.id);
              lacking.push(one);
            }
            return candidates.map(({ content }) => content);
          });
        }
        if (lacking.length === 0) return contents;
        await read(lacking, contents);
      }
    },
  });
}

interface Props {
  readonly attachment: unknown;
  readonly companions: Companions<Own>;
}

/** A Binary is fetched when she opens its record, and a large one when she saves it. */
export function OwnAttachment({ attachment, companions }: Props) {
  const binaries = stringAt(attachment, 'data') ? [] : companions.candidates(attachment);
  const isSmall = binaries.every(isShown);
  async function load() {
    const contents = new Map<string, unknown>();
    // Alone in its request, an asset may be of any size.
    for (const binary of binaries) await read([binary], contents);
    return inlined(attachment, [...contents.values()]);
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
