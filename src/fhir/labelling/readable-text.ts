import type { Steps } from '../../input/steps.js';
import { passagesOf, replaceInSteps } from './passages.js';

const TAG = /<\/?([a-z][\w:]*)[^<>]*>/gi;
const INLINE_TAG = /^(a|b|em|font|i|mark|small|strong|sub|sup|u)$/i;
const ENTITY = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z]{2,8}));/gi;
const ACCENTED_ENTITY = /^([a-z])(?:acute|cedil|circ|grave|ring|slash|tilde|uml)$/i;
const TEXT_TYPE = /^text\/|json|xml|rtf|hl7/i;
/** How a file lies within text: in base64 or hex, as in a CDA, an HL7 v2 message or RTF. */
const EMBEDDED_FILE = /(?<![A-Za-z\d+/])(?:[A-Za-z\d+/]{480}|(?:[A-Za-z\d+/]{60,479}\s+){8})/;
/** Readers accept a PDF whose header lies in its first 1,024 bytes, which is this much base64. */
const PDF_HEADER_WITHIN = 1_368;

export interface AttachmentText {
  readonly text: string;
  /** False if it holds more than this text, such as a scan. */
  readonly isWhole: boolean;
}

export const UNREADABLE: AttachmentText = { text: '', isWhole: false };

/** What a reader sees in HTML or XML. The tags follow at the end, for the words in attributes. */
export function* textOfMarkup(markup: string): Steps<string> {
  const tags: string[] = [];
  const blankFor = (tag: string, name: string) => {
    if (tag.includes(' ')) tags.push(tag);
    return INLINE_TAG.test(name) ? '' : '\n';
  };
  const text = yield* replaceInSteps(markup, '<', (part) => part.replace(TAG, blankFor));
  const all = [text, ...tags].join('\n');
  return yield* replaceInSteps(all, '&', (part) => part.replace(ENTITY, decodeEntity));
}

/** By its content: senders also call a PDF `application/octet-stream`, or nothing. */
export function isPdf(data: string): boolean {
  return Buffer.from(data.slice(0, PDF_HEADER_WITHIN), 'base64').includes('%PDF-');
}

/** The text in an attachment's base64 data, for the formats that are text. */
export function* textOfAttachment(data: string, contentType = 'text/plain'): Steps<AttachmentText> {
  if (!TEXT_TYPE.test(contentType) || /officedocument|zip/i.test(contentType)) return UNREADABLE;
  const bytes = Buffer.from(data, 'base64');
  yield;
  let text = decodeText(bytes);
  yield;
  if (text.includes('\0')) return UNREADABLE;
  // JSON writes a line break as \n, which would join the next word as its first letter.
  if (/json/i.test(contentType)) {
    text = yield* replaceInSteps(text, '\\', (part) => part.replace(/\\[nrt]/g, '\n'));
  }
  let isWhole = true;
  for (const passage of passagesOf(text)) {
    isWhole &&= !EMBEDDED_FILE.test(passage);
    yield;
  }
  if (text.startsWith('{\\rtf')) text = yield* replaceInSteps(text, '\n', withRtfLetters);
  return { text: yield* textOfMarkup(text), isWhole };
}

/** RTF writes an accented letter as an escape, in the middle of its word. */
function withRtfLetters(rtf: string): string {
  return rtf.replace(
    /\\u(\d{1,5}) ?(?:\\'..|\?)?|\\'([\da-f]{2})/gi,
    (_, unit?: string, hex?: string) => String.fromCharCode(Number(unit ?? `0x${hex ?? ''}`)),
  );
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
