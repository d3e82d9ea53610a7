import type { SaxesTagNS } from 'saxes';

const ESCAPES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

const escape = (text: string, special: RegExp) =>
  text.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);

/**
 * Writes a narrative's XHTML again as the text that FHIR's JSON holds. It cannot be cut from the
 * file, since its namespaces may be declared outside it.
 */
export class NarrativeWriter {
  xhtml = '';
  readonly #namespaces: string[] = [];

  get isComplete(): boolean {
    return this.#namespaces.length === 0;
  }

  open({ uri, local, attributes, isSelfClosing }: SaxesTagNS): void {
    const written = new Map(uri === this.#namespaces.at(-1) ? [] : [['xmlns', uri]]);
    for (const { name, prefix, uri: namespace, value } of Object.values(attributes)) {
      if (name === 'xmlns' || prefix === 'xmlns') continue;
      if (prefix !== '' && prefix !== 'xml') written.set(`xmlns:${prefix}`, namespace);
      written.set(name, value);
    }
    const pairs = [...written].map(
      ([name, value]) => ` ${name}="${escape(value, /[&<"\t\n\r]/g)}"`,
    );
    this.xhtml += `<${local}${pairs.join('')}${isSelfClosing ? '/>' : '>'}`;
    this.#namespaces.push(uri);
  }

  text(text: string): void {
    this.xhtml += escape(text, /[&<>\r]/g);
  }

  close({ local, isSelfClosing }: SaxesTagNS): void {
    if (!isSelfClosing) this.xhtml += `</${local}>`;
    this.#namespaces.pop();
  }
}
