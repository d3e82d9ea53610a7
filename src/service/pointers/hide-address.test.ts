import { describe, expect, it } from 'vitest';
import { hideAddress } from './hide-address.js';

const hidden = (text, source = 'https://pacs.example:8443/1') =>
  hideAddress({ type: 'text/plain', bytes: Buffer.from(text) }, new URL(source)).bytes.toString();

describe('hideAddress', () => {
  it.each([
    ['https://pacs.example:8443/a', 'https://source.invalid/a'],
    ['http:\\/\\/PACS.example\\/a', 'http:\\/\\/source.invalid\\/a'],
    ['?to=https%3A%2F%2Fpacs.example%3A8443%2Fa', '?to=https%3A%2F%2Fsource.invalid%2Fa'],
    ['Größe\\npacs.example:8443, at pacs.example.', 'Größe\\nsource.invalid, at source.invalid.'],
  ])('rewrites %s', (text, expected) => expect(hidden(text)).toBe(expected));

  it.each([
    ['my-pacs.example and pacs.example.org', 'https://pacs.example'],
    ['urn:oid:1.10.1.2.3.4 and 10.1.2.30', 'http://10.1.2.3'],
    ['sent to the pacs', 'http://pacs'],
  ])('leaves %s', (text, source) => expect(hidden(text, source)).toBe(text));

  it('finds a name without a dot in a URL or with a port', () => {
    expect(hidden('http://pacs/a pacs:80', 'http://pacs')).toBe(
      'http://source.invalid/a source.invalid',
    );
  });

  it.each([[(bytes) => bytes], [(bytes) => bytes.swap16()]])('reads UTF-16', (order) => {
    const wide = (host) => order(Buffer.from(`\ufeff"http://${host}/é"`, 'utf16le'));
    const content = { type: 'application/json', bytes: wide('pacs') };
    expect(hideAddress(content, new URL('http://pacs')).bytes).toEqual(wide('source.invalid'));
  });

  it.each([
    ['Text/XML; profile="http://pacs/p"; charset=utf-8', 'text/xml; charset=utf-8'],
    ['http://pacs/type', 'application/octet-stream'],
    ['', 'application/octet-stream'],
  ])('reduces the type %j', (type, expected) => {
    expect(hideAddress({ type, bytes: Buffer.of() }, new URL('http://pacs')).type).toBe(expected);
  });
});
