// Rows in about a third of the bytes of their JSON. A general compressor gains less on a row this
// short, takes longer than sealing it, and need not give every endorser the same bytes.
//
// A value is a tag and what that calls for. Numbers that follow a tag have seven bits to a byte.
import { PlacetError } from '../errors.js';
import { WORDS } from './compact-words.js';

/** No JSON begins with it. */
const MARK = 0;

/** The tags below this are the first words. */
const SHORT_WORDS = 240;
const [NULL, TRUE, FALSE, WHOLE, FLOAT, LIST, OBJECT, END] = [
  240, 241, 242, 243, 244, 245, 246, 247,
];
const [WORD, TEXT, HEX, UUID, AGAIN, JOINED, ESCAPED, BYTES] = [
  248, 249, 250, 251, 252, 253, 254, 255,
];

const POSITIONS = new Map(WORDS.map((word, at) => [word, at]));
const ID = /[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}|(?:[\da-f]{2}){7,}/;
/** The first is the faster. */
const SURROGATE = /[\ud800-\udfff]/;
const LONE_SURROGATE = /\p{Surrogate}/u;
/** Only texts of such lengths are searched for ids, and written once however often they occur. */
const [SHORTEST, LONGEST] = [4, 300];

/** Drops and changes what JSON does, and also takes Buffers. */
export function pack(value: unknown): Buffer {
  const writer = new Writer();
  writer.byte(MARK);
  writer.value(value);
  return writer.finish();
}

/** Also reads JSON, as release 0.1.0 stored it. What follows a packed value is padding. */
export function unpack(bytes: Buffer): unknown {
  return bytes[0] === MARK ? new Reader(bytes).value() : JSON.parse(bytes.toString());
}

/** Bytes are base64 in JSON. */
export const bytesOf = (stored: Buffer | string) =>
  typeof stored === 'string' ? Buffer.from(stored, 'base64') : stored;

class Writer {
  #bytes = Buffer.allocUnsafe(512);
  #at = 0;
  readonly #seen = new Map<string, number>();

  finish(): Buffer {
    return this.#bytes.subarray(0, this.#at);
  }

  byte(byte: number): void {
    this.#reserve(1);
    this.#bytes[this.#at++] = byte;
  }

  value(value: unknown): void {
    if (typeof value === 'string') this.#text(value);
    else if (typeof value === 'number') this.#number(value);
    else if (typeof value === 'boolean') this.byte(value ? TRUE : FALSE);
    else if (typeof value !== 'object' || value === null) this.byte(NULL);
    else if (Array.isArray(value)) this.#list(value);
    else if (Buffer.isBuffer(value)) this.#buffer(value);
    else this.#object(value as Record<string, unknown>);
  }

  #list(items: readonly unknown[]): void {
    this.#tagged(LIST, items.length);
    for (const item of items) this.value(item);
  }

  #object(fields: Record<string, unknown>): void {
    this.byte(OBJECT);
    for (const key of Object.keys(fields)) {
      const value = fields[key];
      if (value === undefined) continue;
      this.#text(key);
      this.value(value);
    }
    this.byte(END);
  }

  #buffer(bytes: Buffer): void {
    this.#tagged(BYTES, bytes.length);
    this.#reserve(bytes.length);
    this.#at += bytes.copy(this.#bytes, this.#at);
  }

  #number(value: number): void {
    if (Number.isSafeInteger(value) && value >= 0) this.#tagged(WHOLE, value);
    else if (!Number.isFinite(value)) this.byte(NULL);
    else {
      this.byte(FLOAT);
      this.#reserve(8);
      this.#at = this.#bytes.writeDoubleBE(value, this.#at);
    }
  }

  #text(text: string): void {
    const word = POSITIONS.get(text);
    if (word !== undefined) {
      if (word < SHORT_WORDS) this.byte(word);
      else this.#tagged(WORD, word);
    } else if (text.length < SHORTEST || text.length > LONGEST) {
      this.#plain(text);
    } else if (this.#seen.has(text)) {
      this.#tagged(AGAIN, this.#seen.get(text) ?? 0);
    } else {
      this.#withIds(text);
      this.#seen.set(text, this.#seen.size);
    }
  }

  #withIds(text: string): void {
    const found = ID.exec(text);
    if (!found) {
      this.#plain(text);
    } else if (found[0].length < text.length) {
      const end = found.index + found[0].length;
      this.byte(JOINED);
      for (const part of [text.slice(0, found.index), found[0], text.slice(end)]) this.#text(part);
    } else if (text[8] === '-') {
      this.#written(UUID, text.replaceAll('-', ''), 'hex', 16);
    } else {
      this.#written(HEX, text, 'hex', text.length / 2);
    }
  }

  #plain(text: string): void {
    const isWhole = !SURROGATE.test(text) || !LONE_SURROGATE.test(text);
    const written = isWhole ? text : JSON.stringify(text);
    this.#written(isWhole ? TEXT : ESCAPED, written, 'utf8', Buffer.byteLength(written));
  }

  #written(tag: number, text: string, encoding: BufferEncoding, length: number): void {
    this.#tagged(tag, length);
    this.#reserve(length);
    this.#at += this.#bytes.write(text, this.#at, encoding);
  }

  #tagged(tag: number, whole: number): void {
    this.#reserve(9);
    this.#bytes[this.#at++] = tag;
    for (; whole >= 128; whole = Math.floor(whole / 128)) {
      this.#bytes[this.#at++] = 128 + (whole % 128);
    }
    this.#bytes[this.#at++] = whole;
  }

  #reserve(length: number): void {
    if (this.#at + length <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#at + length));
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }
}

const unreadable = () => new PlacetError('damaged', 'A stored row cannot be read');

class Reader {
  #at = 1;
  readonly #seen: string[] = [];

  constructor(private readonly bytes: Buffer) {}

  value(): unknown {
    const tag = this.#byte();
    switch (tag) {
      case NULL:
        return null;
      case TRUE:
      case FALSE:
        return tag === TRUE;
      case WHOLE:
        return this.#whole();
      case FLOAT:
        return this.bytes.readDoubleBE(this.#skip(8));
      case LIST:
        return this.#list();
      case OBJECT:
        return this.#object();
      case BYTES:
        return this.bytes.subarray(this.#skip(this.#whole()), this.#at);
      default:
        return this.#text(tag);
    }
  }

  #list(): unknown[] {
    const items: unknown[] = [];
    for (let left = this.#whole(); left > 0; left--) items.push(this.value());
    return items;
  }

  #object(): object {
    const fields: Record<string, unknown> = {};
    for (let tag; (tag = this.#byte()) !== END;) {
      const [key, value] = [this.#text(tag), this.value()];
      if (key !== '__proto__') fields[key] = value;
      else Object.defineProperty(fields, key, { value, enumerable: true, writable: true });
    }
    return fields;
  }

  #text(tag: number): string {
    if (tag < SHORT_WORDS || tag === WORD || tag === AGAIN) {
      const known = (tag === AGAIN ? this.#seen : WORDS)[tag < SHORT_WORDS ? tag : this.#whole()];
      if (known === undefined) throw unreadable();
      return known;
    }
    const text = this.#newText(tag);
    if (text.length >= SHORTEST && text.length <= LONGEST) this.#seen.push(text);
    return text;
  }

  #newText(tag: number): string {
    switch (tag) {
      case TEXT:
        return this.#read('utf8');
      case HEX:
        return this.#read('hex');
      case ESCAPED:
        return JSON.parse(this.#read('utf8')) as string;
      case JOINED:
        return this.#text(this.#byte()) + this.#text(this.#byte()) + this.#text(this.#byte());
      case UUID:
        return this.#read('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
      default:
        throw unreadable();
    }
  }

  #read(encoding: BufferEncoding): string {
    return this.bytes.toString(encoding, this.#skip(this.#whole()), this.#at);
  }

  #whole(): number {
    for (let sum = 0, scale = 1; ; scale *= 128) {
      const byte = this.#byte();
      sum += (byte & 127) * scale;
      if (byte < 128) return sum;
    }
  }

  #byte(): number {
    return this.bytes[this.#skip(1)] ?? 0;
  }

  /** Gives where the skipped bytes begin. */
  #skip(length: number): number {
    if (!((this.#at += length) <= this.bytes.length)) throw unreadable();
    return this.#at - length;
  }
}
