import { isUtf8 } from 'node:buffer';
import { PlacetError } from '../../errors.js';
import { NO_BYTE, type ByteWindow } from '../bytes/byte-window.js';
import { decodeInSteps } from '../bytes/code-page.js';
import { NOT_UNICODE } from '../bytes/text.js';
import { giveWay } from '../give-way.js';
import { trim } from '../json/outline.js';
import type { ReadLimits } from '../resources/bundle.js';
import { declaredCodePage } from './parser.js';
import { XmlToJson } from './to-json.js';

/** All that is left of a source in FHIR XML, as the JSON text that `XmlToJson` describes. */
export async function xmlAsJson(window: ByteWindow, limits: ReadLimits): Promise<Buffer> {
  const { bundleBytes, assetBytes } = limits;
  const tooLarge = () => {
    const reason = `the XML is larger than ${bundleBytes} bytes (limit bundleBytes)`;
    return new PlacetError('too-large', `${reason}; split it, or send NDJSON`);
  };
  const size = await window.seek(NO_BYTE, 0, Math.max(bundleBytes, assetBytes));
  if (size === undefined) throw tooLarge();

  const { bytes, start, end } = trim({ bytes: window.bytes, start: 0, end: size });
  const codePage = declaredCodePage(bytes);
  if (codePage === undefined && !isUtf8(bytes)) {
    throw new PlacetError('invalid-input', `${NOT_UNICODE}, or declare its encoding`);
  }
  const converter = new XmlToJson(limits);
  for (const text of decodeInSteps(bytes.subarray(start, end), codePage)) {
    converter.write(text);
    if (converter.isBundle && size > bundleBytes) throw tooLarge();
    await giveWay();
  }
  return converter.end();
}
