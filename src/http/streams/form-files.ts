import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';

export interface FormFile {
  readonly name: string;
  readonly content: AsyncIterable<Buffer>;
}

interface Part {
  readonly name: string;
  readonly content: Readable;
}

/**
 * The files of a multipart body. Asking for the next passes over the rest of the last.
 * Fastify's own plugin reads small files ahead without limit, and keeps them until the answer.
 */
export async function* formFiles(request: IncomingMessage): AsyncGenerator<FormFile> {
  const form = new Busboy({ headers: request.headers as BusboyHeaders, preservePath: true });
  const begun = new PassThrough({ objectMode: true, highWaterMark: 1 });
  let latest: Readable | undefined;
  const fail = (error: Error) => {
    latest?.destroy(error);
    begun.destroy(error);
  };
  form.on('file', (_field, content, name: string | undefined) => {
    latest = content.on('error', fail);
    begun.write({ name: name ?? '', content } satisfies Part);
  });
  form.on('field', () => {
    fail(new Error('every part must be a file'));
  });

  async function* asNeeded() {
    // Left open on an error, so that the refusal can still be sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      yield chunk as Buffer;
      if (begun.writableNeedDrain) await once(begun, 'drain');
    }
  }
  pipeline(asNeeded(), form).then(() => begun.end(), fail);
  try {
    for await (const { name, content } of begun as AsyncIterable<Part>) {
      yield { name, content: content.iterator({ destroyOnReturn: false }) };
      content.on('data', () => undefined);
    }
  } finally {
    form.destroy();
  }
}
