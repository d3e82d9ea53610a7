import type { SaxesTagNS } from 'saxes';
import { printable } from '../printable.js';
import { FHIR, XHTML } from './parser.js';
import { elementOf, isPrimitive, isResourceType } from './r4-types.js';

const WHOLE = { form: /^-?(0|[1-9]\d*)$/, expected: 'a whole number' };

/** What JSON does not put in quotes. A number keeps its digits, since 1.50 states a precision. */
const UNQUOTED = new Map([
  ['boolean', { form: /^(true|false)$/, expected: 'true or false' }],
  ['decimal', { form: /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/, expected: 'a number like 1.50' }],
  ['integer', WHOLE],
  ['positiveInt', WHOLE],
  ['unsignedInt', WHOLE],
]);

/** XML that is well formed, but has no certain form in FHIR R4's JSON. */
export class NotR4 extends Error {}

/** In JSON text: the value of an element, and for a primitive what goes under `_name`. */
interface Occurrence {
  readonly value?: string;
  readonly extras?: string;
}

/** One element of FHIR's XML, which gathers its content and gives it as JSON text. */
export class XmlElement {
  readonly #children = new Map<string, { repeats: boolean; all: Occurrence[] }>();
  #value: string | undefined;

  private constructor(
    readonly name: string,
    readonly type: string,
    private readonly repeats: boolean,
  ) {}

  static resource(tag: SaxesTagNS): XmlElement {
    checkNamespace(tag, FHIR);
    if (!isResourceType(tag.local)) throw new NotR4(`FHIR R4 has no resource <${tag.local}>`);
    return new XmlElement(tag.local, tag.local, false).#withAttributes(tag);
  }

  /** The element that a tag opens within this one. */
  child(tag: SaxesTagNS): XmlElement {
    if (this.type === 'Resource') {
      if (this.#value !== undefined) throw new NotR4(`<${this.name}> may hold only one resource`);
      return XmlElement.resource(tag);
    }
    const child = this.#define(tag.local);
    checkNamespace(tag, child.type === 'xhtml' ? XHTML : FHIR);
    return child.type === 'xhtml' ? child : child.#withAttributes(tag);
  }

  setText(text: string): void {
    const unquoted = UNQUOTED.get(this.type);
    // XML Schema allows blanks around these, and a plus sign.
    const bare = text.trim().replace(/^\+(?=\d)/, '');
    if (unquoted && !unquoted.form.test(bare)) {
      throw new NotR4(`<${this.name}> must be ${unquoted.expected}, not "${printable(text)}"`);
    }
    this.#value = unquoted ? bare : JSON.stringify(text);
  }

  add(child: XmlElement): void {
    if (this.type === 'Resource') {
      this.#value = child.json();
      return;
    }
    const occurrence = child.#occurrence();
    if (occurrence.value === undefined && occurrence.extras === undefined) return;
    const siblings = this.#children.get(child.name) ?? { repeats: child.repeats, all: [] };
    if (siblings.all.push(occurrence) > 1 && !child.repeats) {
      throw new NotR4(`<${child.name}> may occur only once in <${this.name}>`);
    }
    this.#children.set(child.name, siblings);
  }

  /** Puts JSON in place of all that it holds. */
  replaceWith(json: string): void {
    this.#value = json;
  }

  json(): string {
    return this.#value ?? this.#object();
  }

  #occurrence(): Occurrence {
    if (this.type === 'Resource') return { value: this.#value };
    if (!isPrimitive(this.type)) return { value: this.json() };
    return { value: this.#value, extras: this.#children.size > 0 ? this.#object() : undefined };
  }

  #object(): string {
    const members = isResourceType(this.type) ? [`"resourceType":"${this.type}"`] : [];
    for (const [name, { repeats, all }] of this.#children) {
      for (const part of ['value', 'extras'] as const) {
        if (all.every((one) => one[part] === undefined)) continue;
        // The arrays `name` and `_name` line up, with null in the gaps.
        const items = all.map((one) => one[part] ?? 'null').join(',');
        members.push(`"${part === 'value' ? '' : '_'}${name}":${repeats ? `[${items}]` : items}`);
      }
    }
    return `{${members.join(',')}}`;
  }

  #define(name: string): XmlElement {
    const definition = elementOf(isPrimitive(this.type) ? 'Element' : this.type, name);
    if (!definition) throw new NotR4(`FHIR R4 has no <${name}> in ${this.type}`);
    return new XmlElement(name, definition.type, definition.repeats);
  }

  #withAttributes({ attributes }: SaxesTagNS): this {
    for (const { name, uri, value } of Object.values(attributes)) {
      // Those of other namespaces, such as xsi:schemaLocation, are about the file.
      if (uri !== '' || value === '') continue;
      if (name === 'value' && isPrimitive(this.type)) {
        this.setText(value);
      } else if (name === 'id' || (name === 'url' && this.type === 'Extension')) {
        const attribute = this.#define(name);
        attribute.setText(value);
        this.add(attribute);
      } else {
        throw new NotR4(`FHIR R4 has no attribute ${name} on <${this.name}>`);
      }
    }
    return this;
  }
}

function checkNamespace({ uri, local }: SaxesTagNS, namespace: string): void {
  if (uri !== namespace) throw new NotR4(`<${local}> is not in the namespace ${namespace}`);
}
