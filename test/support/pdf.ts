import { deflateSync } from 'node:zlib';

export const printed = (...lines: string[]) =>
  `BT /F 12 Tf 14 TL 50 700 Td ${lines.map((line) => `(${line}) Tj T*`).join(' ')} ET\n`;

/** A grey square with sides of this many points, on a page of 600 by 800. */
export const picture = (side: number) => `q ${side} 0 0 ${side} 0 0 cm /Picture Do Q\n`;

/** A PDF in base64, with a page for each list of drawing operators. */
export function pdfOf(pages: readonly (string | Buffer)[], annotation = ''): string {
  const stream = (entries: string, content: string | Buffer) => {
    const packed = deflateSync(content).toString('latin1');
    const head = `<< ${entries} /Filter /FlateDecode /Length ${packed.length} >>`;
    return `${head}\nstream\n${packed}\nendstream`;
  };
  const kids = pages.map((_, index) => `${5 + 2 * index} 0 R`).join(' ');
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${pages.length} /Kids [${kids}] >>`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>',
    stream(
      '/Subtype /Image /Width 2 /Height 2 /ColorSpace /DeviceGray /BitsPerComponent 8',
      'aaaa',
    ),
    ...pages.flatMap((content, index) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents ${6 + 2 * index} 0 R
        /Resources << /Font << /F 3 0 R >> /XObject << /Picture 4 0 R >> >>
        /Annots [${annotation}] >>`,
      stream('', typeof content === 'string' ? Buffer.from(content, 'latin1') : content),
    ]),
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>`;
  const whole = `${file}${table}${trailer}\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(whole, 'latin1').toString('base64');
}
