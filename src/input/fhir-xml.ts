import { SaxesParser } from 'saxes';
import { PlacetError } from '../errors.js';
import { printable } from './printable.js';

const FHIR = 'http://hl7.org/fhir';
const XHTML = 'http://www.w3.org/1999/xhtml';

interface Element {
  readonly name: string;
  readonly value?: string;
  readonly children: Map<string, unknown[]>;
}

/**
 * FHIR's XML in the shape of its JSON. Without the definitions it cannot know types, so every value
 * is a string, and an element that occurs once is not in an array. Narratives are left out.
 */
export function parseFhirXml(text: string, maxDepth: number): unknown {
  const parser = new SaxesParser({ xmlns: true });
  const refuse = (why: string) => {
    throw new PlacetError('invalid-input', `line ${parser.line}: ${printable(why, 200)}`);
  };
  const open: Element[] = [];
  let inNarrative = 0;
  let root: unknown;

  parser.on('error', ({ message }) => refuse(message.replace(/^\d+:\d+: /, '')));
  parser.on('doctype', () => refuse('XML with a DTD or entities is refused'));
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (content) => {
      if (inNarrative === 0 && content.trim() !== '') refuse('FHIR has its text in value="…"');
    });
  }
  parser.on('opentag', ({ uri, local: name, attributes }) => {
    if (inNarrative > 0 || (uri === XHTML && name === 'div')) return void (inNarrative += 1);
    if (uri !== FHIR) refuse(`<${name}> is not in the namespace ${FHIR}`);
    if (open.length === maxDepth) refuse(`it is nested more than ${maxDepth} deep`);
    const { value, url } = attributes;
    open.push({ name, value: value?.value, children: new Map(url && [['url', [url.value]]]) });
  });
  parser.on('closetag', () => {
    const element = inNarrative > 0 ? void (inNarrative -= 1) : open.pop();
    if (!element) return;
    const siblings = open.at(-1)?.children;
    if (!siblings) root = jsonOf(element);
    else if (siblings.has(element.name)) siblings.get(element.name)?.push(jsonOf(element));
    else siblings.set(element.name, [jsonOf(element)]);
  });
  parser.write(text.trimStart()).close();
  return root;
}

const namesResource = (name: string) => /^[A-Z]/.test(name);

function jsonOf({ name, value, children }: Element): unknown {
  if (value !== undefined) return value;
  const fields = [...children].map(([key, all]) => [key, all.length > 1 ? all : all[0]] as const);
  if (namesResource(name)) return { ...Object.fromEntries(fields), resourceType: name };
  const [only] = fields;
  return only && fields.length === 1 && namesResource(only[0])
    ? only[1]
    : Object.fromEntries(fields);
}
