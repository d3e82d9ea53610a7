import type { SaxesTagNS } from 'saxes';
import { overAssetLimit, type ReadLimits } from '../resources/bundle.js';
import { NotR4, XmlElement } from './element.js';
import { NarrativeWriter } from './narrative.js';
import { FHIR, strictXmlParser, TEXT_OUTSIDE_VALUE } from './parser.js';

/** The types on the way from a Bundle to a Bundle in one of its entries. */
const BUNDLE_STEPS = ['Bundle', 'Bundle.entry', 'Resource'];
const COMMA = Buffer.from(',');

/** The parser gathers a value whole before it tells of it, and a string cannot be twice this. */
const MAX_VALUE_LENGTH = 2 ** 28;

/**
 * Turns one document of FHIR R4 XML into FHIR's JSON text. A resource that has no such form spoils
 * only itself: a JSON string with the reason stands in its place, also in a Bundle's entry.
 */
export class XmlToJson {
  readonly #xml = strictXmlParser();
  readonly #open: XmlElement[] = [];
  /** Those of the outermost Bundle, kept outside the heap as a Bundle in JSON is. */
  readonly #entries: Buffer[] = [];
  #root: XmlElement | undefined;
  #narrative: NarrativeWriter | undefined;
  #depth = 0;
  /** The depth of the entry or resource that was given up. Nothing is built until it closes. */
  #spoiledAt: number | undefined;
  #rootProblem = '';
  #recordStart = 0;
  #lastEvent = 0;

  constructor(private readonly limits: ReadLimits) {
    const { parser } = this.#xml;
    parser.on('opentag', (tag) => {
      this.#descend(tag);
      this.#build(this.#openTag, tag);
    });
    parser.on('closetag', (tag) => {
      this.#build(this.#closeTag, tag);
      if (this.#spoiledAt !== this.#depth--) return;
      this.#spoiledAt = undefined;
      this.#recordStart = parser.position;
    });
    for (const event of ['text', 'cdata'] as const) {
      parser.on(event, (text) => {
        if (this.#depth > 0) this.#build(this.#text, text);
      });
    }
  }

  get isBundle(): boolean {
    return this.#root?.type === 'Bundle';
  }

  write(text: string): void {
    const { parser, refuse } = this.#xml;
    if (parser.position - this.#lastEvent > MAX_VALUE_LENGTH) {
      refuse(`a value is ${overAssetLimit(this.limits)}`);
    }
    parser.write(text);
  }

  end(): Buffer {
    this.#xml.parser.close();
    const json = this.#root?.json() ?? this.#rootProblem;
    if (this.#entries.length === 0) return Buffer.from(json);
    const opening = Buffer.from(`${json.slice(0, -1)},"entry":[`);
    return Buffer.concat([opening, ...this.#entries.slice(1), Buffer.from(']}')]);
  }

  #descend({ uri, local }: SaxesTagNS): void {
    const { jsonDepth } = this.limits;
    if (this.#depth === 0 && uri !== FHIR) {
      this.#xml.refuse(`it is XML, but <${local}> is not in FHIR's namespace ${FHIR}`);
    }
    // This ends the whole document, since each level makes the parser's every step dearer.
    if (++this.#depth > jsonDepth) {
      this.#xml.refuse(`nested deeper than ${jsonDepth} levels (limit jsonDepth)`);
    }
  }

  #build<T>(step: (content: T) => void, content: T): void {
    this.#lastEvent = this.#xml.parser.position;
    if (this.#spoiledAt !== undefined) return;
    try {
      if (this.#lastEvent - this.#recordStart > this.limits.assetBytes) {
        throw new NotR4(overAssetLimit(this.limits));
      }
      step(content);
    } catch (error) {
      if (!(error instanceof NotR4)) throw error;
      this.#spoil(error.message);
    }
  }

  readonly #openTag = (tag: SaxesTagNS) => {
    if (!this.#narrative) {
      const element = this.#open.at(-1)?.child(tag) ?? (this.#root = XmlElement.resource(tag));
      this.#open.push(element);
      if (element.type === 'xhtml') this.#narrative = new NarrativeWriter();
    }
    this.#narrative?.open(tag);
  };

  readonly #text = (text: string) => {
    if (this.#narrative) this.#narrative.text(text);
    else if (text.trim() !== '') throw new NotR4(TEXT_OUTSIDE_VALUE);
  };

  readonly #closeTag = (tag: SaxesTagNS) => {
    if (this.#narrative) {
      this.#narrative.close(tag);
      if (!this.#narrative.isComplete) return;
      this.#open.at(-1)?.setText(this.#narrative.xhtml);
      this.#narrative = undefined;
    }
    this.#closeElement();
  };

  #closeElement(): void {
    const isEntry = this.#open.at(-1)?.type === 'Bundle.entry';
    if (isEntry && this.#recordDepth() === this.#open.length) this.#recordStart = this.#lastEvent;
    const element = this.#open.pop();
    if (!element) return;
    if (isEntry && this.#open.length === 1) this.#entries.push(COMMA, Buffer.from(element.json()));
    else this.#open.at(-1)?.add(element);
  }

  /** The depth of the innermost open entry that is imported by itself, or else of the root. */
  #recordDepth(): number {
    let depth = 1;
    for (const [index, { type }] of this.#open.entries()) {
      if (type !== BUNDLE_STEPS[index % BUNDLE_STEPS.length]) break;
      if (type === 'Bundle.entry') depth = index + 1;
    }
    return depth;
  }

  #spoil(why: string): void {
    const depth = this.#recordDepth();
    if (depth === 1 && this.isBundle) this.#xml.refuse(why);
    const problem = JSON.stringify(this.#xml.located(why));
    this.#spoiledAt = depth;
    this.#narrative = undefined;
    if (depth === 1) {
      this.#root = undefined;
      this.#rootProblem = problem;
      return;
    }
    this.#open.length = depth;
    this.#open.at(-1)?.replaceWith(`{"resource":${problem}}`);
    this.#closeElement();
  }
}
