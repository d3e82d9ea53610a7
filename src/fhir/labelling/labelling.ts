import { PlacetError } from '../../errors.js';
import type { Steps } from '../../input/steps.js';
import { setOf } from '../resources/json.js';
import { normaliseReference, recordName, type Resource } from '../resources/resource.js';
import { Childhood } from './childhood.js';
import { codeKey, systemsOf } from './code-systems.js';
import type { CodeTable } from './code-table.js';
import { ownConceptsOf } from './concepts.js';
import { contentsOf, namesOf } from './contents.js';
import { isLinkable, Links, REASONS, type Entry } from './links.js';
import { PASSAGE_LENGTH, passagesOf } from './passages.js';
import { Phrases } from './phrases.js';
import type { AttachmentText } from './readable-text.js';
import { securityLabelsOf } from './security-labels.js';
import { Junction } from './spread.js';
import { Vocabulary } from './vocabulary.js';
import { wordsOf } from './words.js';

export interface LabellingItem {
  readonly key: string;
  /** The references by which other resources may name it. */
  readonly aliases: readonly string[];
  readonly resource: Resource;
  /** Sensitive categories that it already has. */
  readonly labels: readonly string[];
  /** Set for what her records refer to, such as a ward. It lends them its labels. */
  readonly isCompanion?: boolean;
}

/** A PDF in a resource. It counts as unreadable until its text is given. */
export interface Pdf {
  /** In base64. */
  readonly data: string;
  readonly give: (read: AttachmentText) => Steps<void>;
}

/** Elements that say what a resource is, as against what it mentions. */
const DEFINING = setOf(`
  activity category class code codeCodeableConcept description event medicationCodeableConcept
  procedureCode serviceType title type vaccineCode
`);

/** Each of these states one thing, so whatever it mentions is taken to describe that thing. */
const SINGLE_STATEMENTS = setOf(`
  Condition MedicationAdministration MedicationDispense MedicationRequest MedicationStatement
  Procedure
`);

/** Displays and statuses repeat throughout a record, so short texts are read only once. */
const REMEMBERED = { texts: 10_000, length: 200 };

const WORK = { ofItem: 32, ofStep: 8_192 };

interface Reading {
  readonly categories: readonly string[];
  readonly forParent?: readonly string[];
  readonly repeats: readonly Junction[];
}

/** Compiling a table takes longer than starting the rest of a node. */
const compiled = new WeakMap<CodeTable, Vocabulary>();

export class Labeller {
  readonly #vocabulary: Vocabulary;

  constructor(table: CodeTable) {
    this.#vocabulary = compiled.get(table) ?? new Vocabulary(table);
    compiled.set(table, this.#vocabulary);
  }

  record(): RecordLabelling {
    return new RecordLabelling(this.#vocabulary);
  }
}

/** Where the sensitive part of a record can be touched. What touches none of it changes nothing. */
export interface Frontier {
  /** The concepts that have a label. */
  readonly codes: readonly string[];
  readonly names: readonly string[];
  /** What the resources that have a label go by, and what they refer to. */
  readonly references: readonly string[];
}

/** Stands for any label of the rest of the record. */
const SOME_LABEL = '?';

/** Labels all resources of one patient: `learn` each, then `match` each, then `finish`. */
export class RecordLabelling {
  readonly #vocabulary: Vocabulary;
  readonly #entries = new Map<string, Entry>();
  readonly #unmatched = new Set<string>();
  readonly #links = new Links();
  readonly #codes = new Map<string, Junction>();
  readonly #names = new Map<string, Junction>();
  readonly #phrases = new Phrases<Junction>();
  readonly #sources = new Map<string, Junction>();
  readonly #given: [Entry, string][] = [];
  /** By their exact names: another server's `Binary/1` is not the one that was read. */
  readonly #binaries = new Map<string, Entry>();
  readonly #unreadable = new Set<{ readonly entry: Entry }>();
  readonly #readings = new Map<string, Reading>();
  /** What each goes by, and refers to. */
  readonly #references = new Map<Entry, string[]>();
  readonly #childhood = new Childhood();
  #isMatching = false;
  /** Since the last step ended, in characters read. */
  #work = 0;

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /** Notes how other resources could refer to this one or repeat it. */
  learn({ key, aliases, resource, labels, isCompanion }: LabellingItem): void {
    if (this.#isMatching) throw misuse('a resource was learnt after matching began');
    const marked = this.#vocabulary.categoriesOfLabels(securityLabelsOf(resource));
    const hasSecurityLabel = marked.length > 0;
    const { codes, names, isRoutine } = ownConceptsOf(resource, hasSecurityLabel, this.#vocabulary);
    const { about = new Junction(), trace = new Junction() } = this.#entries.get(key) ?? {};
    const entry = { type: resource.resourceType, isRoutine, hasSecurityLabel, about, trace };
    this.#entries.set(key, entry);
    this.#unmatched.add(key);
    this.#childhood.learn(resource);
    const goesBy = namesOf(resource, aliases);
    this.#links.name(entry, goesBy, isCompanion);
    this.#references.set(entry, isLinkable(entry, isCompanion) ? [...goesBy] : []);
    if (entry.type === 'Binary') {
      for (const name of [aliases, recordName(resource) ?? []].flat()) {
        this.#binaries.set(normaliseReference(name), entry);
      }
    }

    about.leadsTo(trace);
    for (const code of codes) about.leadsTo(junctionAt(this.#codes, code));
    for (const name of names) about.leadsTo(this.#nameJunction(name));
    this.#seed(marked, about);
    for (const label of labels) this.#given.push([entry, label]);
  }

  /**
   * Notes what is sensitive in this resource, and which others it refers to or repeats. Returns its
   * PDFs, since reading them needs a process and a clock.
   */
  *match({ key, resource, isCompanion }: LabellingItem): Steps<Pdf[]> {
    const entry = this.#entries.get(key);
    if (!entry) throw misuse('a resource was matched but not learnt');
    this.#isMatching = true;
    this.#unmatched.delete(key);

    const contents = yield* contentsOf(resource);
    const defines = (element: string) => DEFINING.has(element) || REASONS.has(element);
    let isOfChild: boolean | undefined;
    const note = (element: string, { categories, forParent = [], repeats }: Reading) => {
      const describes = defines(element) || SINGLE_STATEMENTS.has(entry.type);
      const junction = describes ? entry.about : entry.trace;
      this.#seed(categories, junction);
      if (forParent.length > 0 && !(isOfChild ??= this.#childhood.covers(resource, isCompanion))) {
        this.#seed(forParent, junction);
      }
      // A repeat passes on only as a reason: otherwise one shared word could link everything.
      const repeater = REASONS.has(element) ? entry.about : entry.trace;
      for (const concept of repeats) concept.leadsTo(repeater);
    };
    for (const { element, value } of contents.codings) {
      if (this.#isDue()) yield;
      const systems = systemsOf(value);
      const concept = this.#codes.get(codeKey(value, systems));
      const categories = this.#vocabulary.categoriesOfCode(value, systems);
      note(element, { categories, repeats: concept ? [concept] : [] });
    }
    const read = (element: string, passage: string) => {
      note(element, this.#read(passage));
      return this.#isDue(passage.length);
    };
    function* readLong(element: string, text: string): Steps<void> {
      for (const passage of passagesOf(text)) if (read(element, passage)) yield;
    }
    for (const { element, value } of contents.texts) {
      if (value.length > PASSAGE_LENGTH) yield* readLong(element, value);
      else if (read(element, value)) yield;
    }
    for (const { element, value } of contents.names) {
      for (const text of passagesOf(value.text)) {
        if (this.#isDue(text.length)) yield;
        const categories = this.#vocabulary.categoriesOfName({ of: value.of, text });
        note(element, { categories, repeats: [] });
      }
    }
    const references = this.#references.get(entry) ?? [];
    for (const link of contents.links) {
      if (this.#isDue()) yield;
      this.#links.follow(entry, link);
      references.push(...link.names.map(mentioned));
    }

    if (contents.hasUnreadableAttachment) this.#unreadable.add({ entry });
    for (const url of contents.attachmentUrls) {
      references.push(mentioned(normaliseReference(url)));
      const binary = this.#binaries.get(normaliseReference(url));
      if (binary) binary.trace.leadsTo(entry.trace);
      else this.#unreadable.add({ entry });
    }
    const unreadable = this.#unreadable;
    return contents.pdfs.map(({ element, value: data }) => {
      const unread = { entry };
      unreadable.add(unread);
      function* give({ text, isWhole }: AttachmentText): Steps<void> {
        yield* readLong(element, text);
        if (isWhole) unreadable.delete(unread);
      }
      return { data, give };
    });
  }

  /** The sorted sensitive categories of each item, by its key; empty for an ordinary one. */
  finish(): Map<string, string[]> {
    if (this.#unmatched.size > 0) throw misuse('a resource was learnt but not matched');
    const unreadable = new Set(Array.from(this.#unreadable, ({ entry }) => entry.trace));
    this.#coverUnreadable(unreadable);
    for (const [category, source] of this.#sources) source.spread(category);
    // A label that the record explains has spread already, as far as its cause warrants. Treating
    // it as new would widen the labels at every import.
    const unexplained = this.#given.filter(([entry, label]) => !entry.trace.has(label));
    const spreadGiven = (given: readonly [Entry, string][]) => {
      for (const [entry, label] of given) entry.about.spread(label);
    };
    spreadGiven(unexplained.filter(([{ trace }]) => !unreadable.has(trace)));
    // Those labels in turn explain the same on an attachment that cannot be read.
    spreadGiven(unexplained.filter(([{ trace }, label]) => !trace.has(label)));
    return new Map([...this.#entries].map(([key, { trace }]) => [key, trace.categories()]));
  }

  /** After {@link finish}. */
  get frontier(): Frontier {
    const labelled = <Key>(all: Map<Key, Junction>) =>
      [...all].flatMap(([key, junction]) => (junction.isLabelled ? [key] : []));
    const entries = [...this.#references].filter(([{ trace }]) => trace.isLabelled);
    return {
      codes: labelled(this.#codes),
      names: labelled(this.#names),
      references: [...new Set(entries.flatMap(([, references]) => references))],
    };
  }

  /** Before {@link learn}, in place of the rest of the record. */
  assume({ codes, names }: Frontier): void {
    for (const code of codes) this.#seed([SOME_LABEL], junctionAt(this.#codes, code));
    for (const name of names) this.#seed([SOME_LABEL], this.#nameJunction(name));
  }

  /** After {@link finish}: whether what was read neither gets a label from the rest nor gives one. */
  isApartFrom({ references }: Frontier): boolean {
    // An attachment that has not been read may say anything.
    if (this.#unreadable.size > 0) return false;
    const touched = new Set(references);
    return [...this.#references].every(
      ([{ type, trace }, own]) =>
        type !== 'Patient' &&
        !trace.isLabelled &&
        !own.some((one) => touched.has(counterpartOf(one))),
    );
  }

  /** A letter that cannot be read may tell anything that is in her record. */
  #coverUnreadable(unreadable: ReadonlySet<Junction>): void {
    if (unreadable.size === 0) return;
    const anything = new Junction();
    for (const { trace } of this.#entries.values()) trace.leadsTo(anything);
    for (const trace of unreadable) anything.leadsTo(trace);
  }

  /** Whether enough is done for one step. A step for each short text would cost more than it. */
  #isDue(characters = 0): boolean {
    this.#work += WORK.ofItem + characters;
    if (this.#work < WORK.ofStep) return false;
    this.#work = 0;
    return true;
  }

  #seed(categories: readonly string[], junction: Junction): void {
    for (const category of categories) junctionAt(this.#sources, category).leadsTo(junction);
  }

  #nameJunction(name: string): Junction {
    const isNew = !this.#names.has(name);
    const junction = junctionAt(this.#names, name);
    if (isNew) this.#phrases.add(name.split(' '), junction);
    return junction;
  }

  #read(text: string): Reading {
    const known = this.#readings.get(text);
    if (known) return known;
    const words = wordsOf(text);
    const reading = {
      categories: this.#vocabulary.categoriesOfText(text, words),
      forParent: this.#vocabulary.categoriesForParent(text, words),
      repeats: [...new Set(this.#phrases.find(words).map((hit) => hit.value))],
    };
    if (this.#readings.size >= REMEMBERED.texts) this.#readings.clear();
    if (text.length <= REMEMBERED.length) this.#readings.set(text, reading);
    return reading;
  }
}

/** A name as one that is referred to, and not as one's own. */
const mentioned = (name: string) => `>${name}`;
const counterpartOf = (name: string) => (name.startsWith('>') ? name.slice(1) : mentioned(name));

function junctionAt(junctions: Map<string, Junction>, key: string): Junction {
  const junction = junctions.get(key) ?? new Junction();
  junctions.set(key, junction);
  return junction;
}

/** Going on would give too few labels, so it is an error. */
function misuse(cause: string): PlacetError {
  return new PlacetError('internal', `labelling: ${cause}`);
}
