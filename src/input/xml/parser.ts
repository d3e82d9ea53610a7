import { SaxesParser } from 'saxes';
import { PlacetError } from '../../errors.js';
import { printable } from '../printable.js';

export const FHIR = 'http://hl7.org/fhir';
export const XHTML = 'http://www.w3.org/1999/xhtml';

export const TEXT_OUTSIDE_VALUE = 'FHIR has its text in value="…"';

/** A parser that throws at the first mistake, and at a DTD, so that no entity is ever expanded. */
export function strictXmlParser() {
  const parser = new SaxesParser({ xmlns: true });
  const located = (why: string) => `line ${parser.line}: ${printable(why, 200)}`;
  const refuse = (why: string): never => {
    throw new PlacetError('invalid-input', located(why));
  };
  parser.on('error', ({ message }) => refuse(message.replace(/^\d+:\d+: /, '')));
  parser.on('doctype', () => refuse('XML with a DTD or entities is refused'));
  return { parser, located, refuse };
}

/** The code page that the XML declaration names. A byte-order mark overrules it. */
export function declaredCodePage(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 200);
  const declared = /^[ \t\r\n]*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(start)?.[1];
  return declared === undefined || /^utf/i.test(declared) ? undefined : declared;
}
