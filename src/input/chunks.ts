/** As many assets as one command takes. */
const COMMAND = { items: 250, bytes: 2 << 20 };

export function* chunksOf<T>(
  items: Iterable<T>,
  bytesOf: (item: T) => number = () => 0,
  most = COMMAND,
): Generator<T[]> {
  let chunk: T[] = [];
  let bytes = 0;
  for (const item of items) {
    bytes += bytesOf(item);
    if (chunk.push(item) < most.items && bytes < most.bytes) continue;
    yield chunk;
    chunk = [];
    bytes = 0;
  }
  if (chunk.length > 0) yield chunk;
}
