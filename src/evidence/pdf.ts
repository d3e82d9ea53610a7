// A receipt within a PDF. It follows the PDF's last byte, as comments that viewers pass over, so that
// the node's signature can cover all that is shown.
import { hash } from 'node:crypto';

const OPENING = '%placet-receipt\n';
const WIDTH = 200;

export const digestOfPages = (pdf: Buffer) => hash('sha256', pdf);

/** Viewers look for the last `startxref` near the end of the file, so it is repeated. */
export function withReceipt(pdf: Buffer, receipt: string): Buffer {
  const encoded = Buffer.from(receipt).toString('base64');
  const comments = encoded.replace(new RegExp(`.{1,${WIDTH}}`, 'g'), '%$&\n');
  const ending = pdf.subarray(pdf.lastIndexOf('startxref'));
  return Buffer.concat([pdf, Buffer.from(OPENING + comments), ending]);
}

export const isPdf = (file: Buffer) => file.toString('latin1', 0, 5) === '%PDF-';

/** Undefined unless the file is just what {@link withReceipt} makes. */
export function receiptIn(file: Buffer): { pdf: Buffer; receipt: string } | undefined {
  const at = file.lastIndexOf(OPENING);
  if (at < 0) return undefined;
  const pdf = file.subarray(0, at);
  const comments = file.toString('latin1', at + OPENING.length, file.lastIndexOf('startxref'));
  const receipt = Buffer.from(comments.replace(/[%\n]/g, ''), 'base64').toString();
  return withReceipt(pdf, receipt).equals(file) ? { pdf, receipt } : undefined;
}
