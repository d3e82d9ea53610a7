import { FHIR, strictXmlParser, TEXT_OUTSIDE_VALUE, XHTML } from './parser.js';

interface Element {
  readonly name: string;
  readonly value?: string;
  readonly children: Map<string, unknown[]>;
}

/**
 * XML of any FHIR version in the shape of its JSON, for Consents, which may be R5. Every value is a
 * string, and an element that occurs once is not in an array. Narratives are left out.
 */
export function parseFhirXml(text: string, maxDepth: number): unknown {
  const { parser, refuse } = strictXmlParser();
  const open: Element[] = [];
  let inNarrative = 0;
  let root: unknown;

  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (content) => {
      if (inNarrative === 0 && content.trim() !== '') refuse(TEXT_OUTSIDE_VALUE);
    });
  }
  parser.on('opentag', ({ uri, local: name, attributes }) => {
    if (open.length + inNarrative === maxDepth) refuse(`it is nested more than ${maxDepth} deep`);
    if (inNarrative > 0 || (uri === XHTML && name === 'div')) return void (inNarrative += 1);
    if (uri !== FHIR) refuse(`<${name}> is not in the namespace ${FHIR}`);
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
