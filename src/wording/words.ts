// What the node itself says on forms and prints. The portal has catalogues of its own.
import { DateTime } from 'luxon';
import { ROOT, type Hierarchies, type Tree } from '../consent/hierarchy.js';
import { ALWAYS, type Period } from '../consent/period.js';
import { nodes as deNodes } from './de/nodes.js';
import { phrases as de } from './de/phrases.js';
import { nodes as enNodes } from './en/nodes.js';
import { phrases as en, type Phrases } from './en/phrases.js';
import { nodes as nlNodes } from './nl/nodes.js';
import { phrases as nl } from './nl/phrases.js';

type Labels = Record<Tree, Partial<Record<string, readonly string[]>>>;

const ENGLISH = { locale: 'en-GB', phrases: en, nodes: enNodes as Labels };
const LANGUAGES = new Map<string, typeof ENGLISH>([
  ['nl', { locale: 'nl', phrases: nl, nodes: nlNodes }],
  ['de', { locale: 'de', phrases: de, nodes: deNodes }],
]);

export class Words {
  readonly #own: typeof ENGLISH;

  /** @param language one that the node does not speak gives English */
  constructor(
    language: string,
    readonly trees: Hierarchies,
    private readonly zone: string,
  ) {
    this.#own = LANGUAGES.get(language.toLowerCase().split('-')[0] ?? '') ?? ENGLISH;
  }

  say(key: keyof Phrases, ...values: readonly (string | number)[]): string {
    return this.#own.phrases[key].replace(/\{(\d)\}/g, (_, at: string) =>
      String(values[Number(at)] ?? ''),
    );
  }

  /** A consortium that gave a default id another label may mean something else by it. */
  label(tree: Tree, id = ROOT): string {
    const { label } = this.trees[tree].node(id);
    const isDefault = id === ROOT || ENGLISH.nodes[tree][id]?.[0] === label;
    const translated = isDefault ? this.#own.nodes[tree][id]?.[0] : undefined;
    return translated?.replaceAll('\u00ad', '') ?? label;
  }

  day(time: number): string {
    return this.#at(time).toLocaleString(DateTime.DATE_FULL);
  }

  moment(time: number): string {
    return this.#at(time).toLocaleString(DateTime.DATETIME_FULL);
  }

  /** Its first and its last day. */
  period({ from, to }: Period): string {
    const ends = [
      from > ALWAYS.from ? this.day(from) : '…',
      to < ALWAYS.to ? this.day(to - 1) : '…',
    ];
    return ends.join(' – ');
  }

  #at(time: number) {
    return DateTime.fromMillis(time, { zone: this.zone, locale: this.#own.locale });
  }
}
