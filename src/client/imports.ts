// The two sides of an import: files going up as one multipart body, and events coming back.
import { randomUUID } from 'node:crypto';
import { PlacetError } from '../errors.js';
import type { ImportEvent } from '../http/routes/imports.js';
import type { Content } from './content.js';
import type { ImportReport, QueryOf } from './operations.js';
import type { CallOptions, Payload } from './transport.js';

export interface ImportFile {
  /** What the report calls it. */
  readonly name: string;
  /** Called when its turn comes, so that only one file is open at a time. */
  readonly open: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type ImportFiles = Iterable<ImportFile> | AsyncIterable<ImportFile>;
export type ImportProgress = Extract<ImportEvent, { progress: unknown }>['progress'];

export interface ImportOptions extends CallOptions, Omit<QueryOf<'importRecords'>, 'progress'> {
  /** Told how many of the files' bytes have been sent so far. */
  readonly onUpload?: (bytes: number) => void;
  /** Told, after the upload, how many of the resources have been settled. */
  readonly onProgress?: (progress: ImportProgress) => void;
}

export function queryOf(options: ImportOptions): QueryOf<'importRecords'> {
  const { source, base, consents, root, outside, until, date, narrow, mapping } = options;
  return { source, base, consents, root, outside, until, date, narrow, mapping, progress: 'true' };
}

export function multipart(files: ImportFiles, { onUpload }: ImportOptions): Payload {
  const boundary = `placet-${randomUUID()}`;
  async function* parts() {
    let sent = 0;
    for await (const { name, open } of files) {
      const disposition = `form-data; name="file"; filename*=utf-8''${encodeName(name)}`;
      yield Buffer.from(`--${boundary}\r\nContent-Disposition: ${disposition}\r\n\r\n`);
      for await (const chunk of open()) {
        yield chunk;
        sent += chunk.length;
        onUpload?.(sent);
      }
      yield Buffer.from('\r\n');
    }
    yield Buffer.from(`--${boundary}--\r\n`);
  }
  return { type: `multipart/form-data; boundary=${boundary}`, bytes: parts() };
}

/** RFC 8187, which carries any name, quotes and line breaks too. */
const encodeName = (name: string) => Buffer.from(name).toString('hex').replace(/../g, '%$&');

export async function reportOf(events: Content, options: ImportOptions): Promise<ImportReport> {
  for await (const event of events.records() as AsyncIterable<ImportEvent>) {
    if ('report' in event) return event.report;
    if ('problem' in event) throw new PlacetError(event.problem.code, event.problem.detail);
    options.onProgress?.(event.progress);
  }
  throw new PlacetError('unavailable', 'The import ended without a report; run it again');
}
