import { decodeText } from '../../input/bytes/text.js';
import { parseJson } from '../../input/json/json.js';

export interface Content {
  readonly type: string;
  readonly bytes: Buffer;
  /** Of a patient's own file. */
  readonly name?: string;
}

/** Undefined for content that is not JSON. */
export function jsonIn({ type, bytes }: Content, maxDepth: number): unknown {
  try {
    return /json/i.test(type) ? parseJson(decodeText(bytes), maxDepth) : undefined;
  } catch {
    return undefined;
  }
}
