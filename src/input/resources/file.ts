import { decodeAs } from '../bytes/code-page.js';
import { decodeText } from '../bytes/text.js';
import { parseJson } from '../json/json.js';
import { parseFhirXml } from '../xml/fhir-xml.js';
import { declaredCodePage } from '../xml/parser.js';

/** Provisions may nest, and each takes two levels of JSON. */
const MAX_DEPTH = 512;

/** The resources of a small file in JSON, NDJSON or XML. */
export function parseFhirFile(bytes: Buffer): unknown[] {
  const codePage = declaredCodePage(bytes);
  const text = codePage === undefined ? decodeText(bytes) : decodeAs(bytes, codePage);
  if (text.trimStart().startsWith('<')) return [parseFhirXml(text, MAX_DEPTH)];
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  const isNdjson = lines.every((line) => /^\{.*\}\s*$/.test(line));
  return (isNdjson ? lines : [text]).flatMap((one) => parseJson(one, MAX_DEPTH));
}
