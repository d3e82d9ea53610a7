import { describe, expect, it } from 'vitest';
import { decodeText } from './text.js';

const text = '{"name":"Zoë 𠮷田"}';

describe('decodeText', () => {
  it.each(['', '\ufeff'])('reads UTF-8 and UTF-16 that begin with %j', (mark) => {
    expect(decodeText(Buffer.from(mark + text))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, 'utf16le'))).toBe(text);
    expect(decodeText(Buffer.from(mark + text, 'utf16le').swap16())).toBe(text);
  });

  it.each([
    ['a code page', Buffer.from('{"name":"Zoë"}', 'latin1')],
    ['UTF-32 LE', Buffer.from('fffe00007b000000', 'hex')],
    ['UTF-32 BE without a mark', Buffer.from('0000007b0000007d', 'hex')],
    ['half a UTF-16 unit', Buffer.from('fffe7b007d', 'hex')],
    ['a lone surrogate', Buffer.from('"\ud800"', 'utf16le')],
  ])('refuses %s and says what to do', (_, bytes) => {
    expect(() => decodeText(bytes)).toThrow('save it as UTF-8');
  });
});
