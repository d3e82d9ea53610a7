const CHUNK_ASSETS = 250;
const CHUNK_BYTES = 2 << 20;

/** As many as one command takes. */
export function* chunksOf<T>(
  items: Iterable<T>,
  bytesOf: (item: T) => number = () => 0,
): Generator<T[]> {
  let chunk: T[] = [];
  let bytes = 0;
  for (const item of items) {
    bytes += bytesOf(item);
    if (chunk.push(item) < CHUNK_ASSETS && bytes < CHUNK_BYTES) continue;
    yield chunk;
    chunk = [];
    bytes = 0;
  }
  if (chunk.length > 0) yield chunk;
}
