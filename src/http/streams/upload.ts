import type { IncomingMessage } from 'node:http';
import { PlacetError } from '../../errors.js';
import type { Source } from '../../input/resources/resources.js';
import { formFiles } from './form-files.js';

/** Only a few imports run at once, so a sender who has gone silent must not keep a turn. */
export const SILENCE_MS = 120_000;

/** The files of an import: the body itself, or each part of a form. */
export async function* sourcesOf(raw: IncomingMessage): AsyncGenerator<Source> {
  const { headers } = raw;
  // Dropped while it waited for its turn. The form parser would wait for it for ever.
  if (raw.destroyed) throw new PlacetError('invalid-input', 'upload: the connection was closed');
  if (!/^multipart\/form-data\b/i.test(headers['content-type'] ?? '')) {
    // Left open on an error, so that the refusal can still be sent.
    const bytes = arriving<Buffer>(raw, raw.iterator({ destroyOnReturn: false }), 'broke off');
    yield { name: '', format: formatOf(headers['content-type']), bytes };
    return;
  }
  for await (const { name, content } of arriving(raw, formFiles(raw), 'multipart body')) {
    yield { name, format: formatOf(name), bytes: arriving<Buffer>(raw, content, 'broke off') };
  }
}

/** Whatever goes wrong while waiting for the sender is the upload's fault, not the node's. */
async function* arriving<T>(request: IncomingMessage, items: AsyncIterable<T>, what: string) {
  const watch = () => setTimeout(() => request.destroy(), SILENCE_MS);
  let timer = watch();
  try {
    for await (const item of items) {
      clearTimeout(timer);
      yield item;
      timer = watch();
    }
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : 'it cannot be read';
    throw new PlacetError('invalid-input', `${what}: ${why}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}

function formatOf(typeOrName = ''): Source['format'] {
  if (/ndjson|jsonl/i.test(typeOrName)) return 'ndjson';
  return /json/i.test(typeOrName) ? 'json' : undefined;
}
