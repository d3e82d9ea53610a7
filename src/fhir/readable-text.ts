const TAG = /<\/?([a-z][\w:]*)[^<>]*>/gi;
const INLINE_TAG = /^(a|b|em|font|i|mark|small|strong|sub|sup|u)$/i;
const ENTITY = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z]{2,8}));/gi;
const ACCENTED_ENTITY = /^([a-z])(?:acute|cedil|circ|grave|ring|slash|tilde|uml)$/i;
const TEXT_TYPE = /^text\/|json|xml|rtf|hl7/i;

/** What a reader sees in HTML or XML. The tags follow at the end, for the words in attributes. */
export function textOfMarkup(markup: string): string {
  const tags: string[] = [];
  const text = markup.replace(TAG, (tag, name: string) => {
    if (tag.includes(' ')) tags.push(tag);
    return INLINE_TAG.test(name) ? '' : '\n';
  });
  return [text, ...tags].join('\n').replace(ENTITY, decodeEntity);
}

/** The text in an attachment's base64 data, or undefined for a format such as PDF. */
export function textOfAttachment(data: string, contentType = 'text/plain'): string | undefined {
  if (!TEXT_TYPE.test(contentType) || /officedocument|zip/i.test(contentType)) return undefined;
  const text = decodeText(Buffer.from(data, 'base64'));
  if (text.includes('\0')) return undefined;
  // JSON writes a line break as \n, which would join the next word as its first letter.
  return textOfMarkup(/json/i.test(contentType) ? text.replace(/\\[nrt]/g, '\n') : text);
}

function decodeText(bytes: Buffer): string {
  const even = bytes.subarray(0, bytes.length - (bytes.length % 2));
  if (bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe)) return even.toString('utf16le');
  if (bytes[0] === 0 || (bytes[0] === 0xfe && bytes[1] === 0xff)) {
    return even.swap16().toString('utf16le');
  }
  const utf8 = bytes.toString('utf8');
  return utf8.includes('\uFFFD') ? `${utf8}\n${bytes.toString('latin1')}` : utf8;
}

function decodeEntity(_entity: string, decimal?: string, hex?: string, name?: string): string {
  if (name === 'shy') return '';
  if (name === 'szlig') return 'ss';
  if (name !== undefined) return ACCENTED_ENTITY.exec(name)?.[1] ?? ' ';
  const point = Number(decimal ?? `0x${hex ?? ''}`);
  return point <= 0x10ffff ? String.fromCodePoint(point) : ' ';
}
