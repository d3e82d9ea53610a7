import { detectEncoding } from '../../input/bytes/text.js';
import type { Content } from './content.js';

/** Stands in released text for the server that it came from. */
const HIDDEN_HOST = 'source.invalid';

/** Servers write their own address into what they serve, as in a Bundle's links. */
export function hideAddress(content: Content, source: URL): Content {
  const type = bareType(content.type);
  if (!/json|xml|^text\//.test(type)) return { type, bytes: content.bytes };

  const address = addressPattern(source);
  const encoding = detectEncoding(content.bytes);
  // Latin-1 maps bytes to characters one to one, so all else passes through in any code page.
  const units = encoding === 'utf-8' ? 'latin1' : 'utf16le';
  const ordered = (bytes: Buffer) =>
    encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes;
  const text = ordered(content.bytes).toString(units).replace(address, HIDDEN_HOST);
  return { type, bytes: ordered(Buffer.from(text, units)) };
}

/** Other parameters than these, such as `profile`, can hold an address. */
function bareType(header: string): string {
  const [essence = '', ...parameters] = header.split(';').map((part) => part.trim());
  if (!/^[\w.+-]+\/[\w.+-]+$/.test(essence)) return 'application/octet-stream';
  const kept = parameters.filter((one) => /^(charset|boundary|fhirVersion)=/i.test(one));
  return [essence.toLowerCase(), ...kept].join('; ');
}

/** The host with any port: on its own, or in a URL that is plain, escaped or percent-encoded. */
function addressPattern({ hostname }: URL): RegExp {
  const host = hostname.replace(/[^\w-]/g, '\\$&');
  const port = String.raw`(?::|%3A)\d+`;
  const inUrl = String.raw`(?<=(?:\\?/|%2F){2})${host}(?:${port})?`;
  // A name without a dot may be an ordinary word, so it counts only with a port.
  const end = /[.:]/.test(hostname) ? `(?:${port})?` : port;
  const alone = String.raw`(?<=^|[^\w.-]|\\[nrt])${host}${end}`;
  return new RegExp(String.raw`(?:${inUrl}|${alone})(?![\w-]|\.\w)`, 'gi');
}
