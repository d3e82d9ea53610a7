import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { parseJson } from '../json/json.js';
import { readResources, type ReadItem, type ReadLimits } from './resources.js';

const LIMITS = { bundleBytes: 1 << 24, assetBytes: 1 << 20, jsonDepth: 64 };
const HINTS = [undefined, 'json', 'ndjson'] as const;

const zoe = { resourceType: 'Patient', id: 'a', name: [{ text: 'Zoë 𠮷田 "}]\\' }] };
const list = { entry: [{ item: { reference: 'Patient/a' } }], resourceType: 'List' };
const json = (value: unknown, indent?: number) => JSON.stringify(value, null, indent);
const lines = (...values: unknown[]) => values.map((value) => `${json(value)}\n`).join('');
const bundleOf = (...resources: unknown[]) => ({
  resourceType: 'Bundle',
  entry: resources.map((resource) => ({ resource })),
});
const nested = (depth: number): object => (depth === 1 ? {} : { a: nested(depth - 1) });

type Options = Partial<ReadLimits> & { format?: 'json' | 'ndjson'; name?: string };

async function read(content: string | Buffer | Iterable<Buffer>, options: Options = {}) {
  const { format, name = 'f', ...limits } = options;
  const whole = typeof content === 'string' || Buffer.isBuffer(content);
  async function* bytes() {
    yield* whole ? [Buffer.from(content)] : content;
  }
  const items: ReadItem[] = [];
  const source = { name, format, bytes: bytes() };
  for await (const item of readResources(source, { ...LIMITS, ...limits })) items.push(item);
  return items;
}

const outcomes = (items: ReadItem[]) => items.map((i) => ('value' in i ? i.value : i.problem));
const saying = (text: string) => expect.stringContaining(text);
const failure = (code: string, text: string) => ({ code, message: saying(text) });

describe('any upload', () => {
  const both = bundleOf(zoe, list);
  const layouts = {
    NDJSON: lines(zoe, list),
    'NDJSON with blank lines and no final newline': `\n \n${json(zoe)}\n\n${json(list)}`,
    'concatenated files': `${json(zoe)}\n\ufeff${json(list)}\n\ufeff`,
    'files joined without a newline': `${json(zoe)}\ufeff${json(list)}`,
    'Bundles as lines': lines(bundleOf(zoe), bundleOf(list)),
    'a minified Bundle': json(both),
    'a pretty Bundle': json(both, 2),
    'a Bundle with its type last': json({ entry: both.entry, resourceType: 'Bundle' }, 1),
    'a Bundle with one entry a line': `{"resourceType":"Bundle","entry":[\n${both.entry
      .map((entry) => json(entry))
      .join(',\n')}\n]}`,
  };

  it.each(Object.entries(layouts))('reads %s however it is saved and chunked', async (_, text) => {
    const saved = fc.record({
      lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
      mark: fc.constantFrom('', '\ufeff'),
      encoding: fc.constantFrom('utf8', 'le', 'be'),
      gzip: fc.boolean(),
      format: fc.constantFrom(...HINTS),
      sizes: fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
    });
    await fc.assert(
      fc.asyncProperty(saved, async ({ lineEnd, mark, encoding, gzip, format, sizes }) => {
        const written = mark + text.replaceAll('\n', lineEnd);
        let bytes = Buffer.from(written, encoding === 'utf8' ? 'utf8' : 'utf16le');
        if (encoding === 'be') bytes.swap16();
        if (gzip) bytes = gzipSync(bytes);
        const chunks = [];
        for (let at = 0; at < bytes.length;) {
          chunks.push(bytes.subarray(at, (at += sizes[chunks.length % sizes.length]!)));
        }
        const items = await read(chunks, { format });
        expect(outcomes(items)).toEqual([zoe, list]);
        expect(items).toEqual(await read(text));
      }),
    );
  });

  it.each(HINTS)('reads a single resource with the hint %s', async (format) => {
    expect(outcomes(await read(json(zoe), { format }))).toEqual([zoe]);
    expect(await read(json(list, 2), { format })).toEqual([{ place: 'f', value: list }]);
  });

  it.each([
    ['', 'f: is empty'],
    ['\ufeff \r\n', 'f: is empty'],
    [
      '<?xml version="1.0"?>\n<Bundle/>',
      "f: line 2: it is XML, but <Bundle> is not in FHIR's namespace",
    ],
    ['PK\x03\x04', 'f: is a zip archive'],
    [json([zoe], 2), 'f: is a JSON array'],
    [`// Exported\n${json(zoe, 2)}`, "begins with '// Exported"],
    ['{"resourceType":"Bundle","entry":{}}', 'Bundle.entry must be an array'],
    ['{"resourceType":"Bundle","entry":[],"entry":[{}]}', '"entry" is given twice'],
    ['{"resourceType":"Bundle","total":01}', 'f: line 1, column 35'],
    [gzipSync(lines(zoe, zoe)).subarray(0, -4), 'f: the gzip data is cut short'],
    [gzipSync(lines(zoe, zoe)).fill(7, 20, 30), 'f: the gzip data is damaged'],
    [Buffer.from('7b0000007d000000', 'hex'), 'f: the text is UTF-32'],
    [Buffer.from(json(bundleOf({ id: 'ë' })), 'latin1'), 'column 54: the text is not valid'],
  ])('refuses unreadable source %# as a whole', async (content, message) => {
    for (const format of HINTS) {
      await expect(read(content, { format })).rejects.toMatchObject(
        failure('invalid-input', message),
      );
    }
  });

  it.each([false, true])("passes on the source's own failure (gzip: %s)", async (gzip) => {
    const broken = new Error('connection lost');
    function* chunks() {
      yield gzip ? gzipSync(lines(zoe)).subarray(0, 20) : Buffer.from(lines(zoe));
      throw broken;
    }
    await expect(read(chunks())).rejects.toBe(broken);
  });
});

describe('NDJSON', () => {
  it('numbers lines as an editor does', async () => {
    const items = await read(`\r\n${json(zoe)}\r\n\r\n${json(zoe)}`, { name: '' });
    expect(items.map((item) => item.place)).toEqual(['line 2', 'line 4']);
  });

  it.each([
    ['{"a":1,', 'column 8: expected a key'],
    ['{"a":[', 'column 7: expected a JSON value'],
    ['Export of 3 May', 'column 1: expected a JSON value'],
    ['{"a":"\xeb"}', 'save it as UTF-8'],
    ['{"a":1,"a":2}', 'given twice'],
    [json(nested(65)), 'jsonDepth'],
    [json({ a: 'x'.repeat(2000) }), 'assetBytes'],
    [json({ a: 'x'.repeat(60_000) }), 'assetBytes'],
  ])('reports bad line %#, first or later, and reads on', async (line, problem) => {
    const bad = Buffer.from(`${line}\n`, 'latin1');
    const good = Buffer.from(lines(zoe));
    for (const format of HINTS) {
      const items = await read([bad, good, bad, good], {
        format,
        assetBytes: 999,
        bundleBytes: 9999,
      });
      expect(outcomes(items)).toEqual([saying(problem), zoe, saying(problem), zoe]);
      expect(items.at(-1)?.place).toBe('f line 4');
    }
  });

  it('spoils only the line that has broken UTF-16', async () => {
    const items = await read(Buffer.from(`{"a":"\ud800"}\n${lines(zoe)}`, 'utf16le'));
    expect(outcomes(items)).toEqual([saying('UTF-8'), zoe]);
  });

  it('takes nothing from a Bundle line that is cut short', async () => {
    const items = await read(lines(zoe) + json(bundleOf(zoe, zoe)).slice(0, -9));
    expect(outcomes(items)).toEqual([zoe, saying('the JSON ends here')]);
  });

  it('gives items before the source ends, and closes it when the reader stops', async () => {
    const closed = vi.fn();
    async function* endless() {
      try {
        for (;;) yield gzipSync(lines(zoe));
      } finally {
        closed();
      }
    }
    let count = 0;
    for await (const item of readResources({ name: '', bytes: endless() }, LIMITS)) {
      expect(item).toEqual({ place: `line ${++count}`, value: zoe });
      if (count === 100) break;
    }
    await vi.waitFor(() => expect(closed).toHaveBeenCalled(), 60_000);
  });
});

describe('a Bundle', () => {
  it('gives each entry its place, full URL and Bundle', async () => {
    const outer = bundleOf(zoe, bundleOf(list), zoe);
    Object.assign(outer.entry[0]!, { fullUrl: 'urn:uuid:1' });
    expect(await read(json(outer))).toStrictEqual([
      { place: 'f entry 1', value: zoe, fullUrl: 'urn:uuid:1', bundle: 1 },
      { place: 'f entry 2 entry 1', value: list, bundle: 2 },
      { place: 'f entry 3', value: zoe, bundle: 1 },
    ]);
    expect(await read(lines(bundleOf(zoe), bundleOf(zoe)))).toMatchObject([
      { place: 'f line 1 entry 1', bundle: 1 },
      { place: 'f line 2 entry 1', bundle: 2 },
    ]);
  });

  it('reports bad entries and reads on, counting depth from each resource', async () => {
    const inner = { resourceType: 'Bundle', entry: 1 };
    const bundle = bundleOf(undefined, nested(5), { a: 'x'.repeat(999) }, inner, null, nested(4));
    const text = json({ ...bundle, entry: [7, ...bundle.entry] });
    expect(outcomes(await read(text, { jsonDepth: 4, assetBytes: 500 }))).toEqual([
      'the entry is not an object',
      'the entry has no resource',
      saying('jsonDepth'),
      saying('assetBytes'),
      'Bundle.entry must be an array',
      null,
      nested(4),
    ]);
  });

  it('bounds the nesting of Bundles', async () => {
    const text = '{"resourceType":"Bundle","entry":[{"resource":'.repeat(999) + '{}';
    expect(outcomes(await read(text + '}]}'.repeat(999)))).toEqual([saying('jsonDepth')]);
  });

  it('names the line of a mistake in the whole file', async () => {
    const text = json(bundleOf(zoe, list), 2).replace('"List"', '"List');
    await expect(read(text)).rejects.toThrow(/^f: line 24, column 30: expected a closing quote/);
  });

  it('is not taken for an oversized resource when its start is damaged', async () => {
    const text = json(bundleOf(zoe, zoe), 2).replace(':', '');
    await expect(read(text, { assetBytes: 99 })).rejects.toThrow("line 2, column 18: expected ':'");
  });

  it.each([0, 2])('is refused wherever it is cut or loses punctuation (indent %i)', async (n) => {
    const text = json(bundleOf(zoe, bundleOf(list), zoe), n);
    for (let at = 1; at < text.length; at++) {
      for (const damaged of [text.slice(0, at), text.slice(0, at) + text.slice(at + 1)]) {
        const isJson = await (async () => JSON.parse(damaged))().catch(() => false);
        if (isJson) continue;
        await expect(read(damaged), damaged).rejects.toMatchObject({ code: 'invalid-input' });
      }
    }
  });

  it.each(HINTS)('is refused early beyond bundleBytes (hint %s)', async (format) => {
    const padding = gzipSync(' '.repeat(1 << 20));
    function* bomb() {
      yield gzipSync('{"resourceType":"Bundle","entry":[');
      for (;;) yield padding;
    }
    await expect(read(bomb(), { format })).rejects.toMatchObject(
      failure('too-large', 'bundleBytes'),
    );
  });

  it('may be exactly bundleBytes long', async () => {
    const text = json(bundleOf(list));
    expect(await read(text, { bundleBytes: text.length })).toHaveLength(1);
    await expect(read(text, { bundleBytes: text.length - 1 })).rejects.toThrow('bundleBytes');
  });
});

const corpus = process.env.PLACET_CORPUS ?? '';

describe.skipIf(!corpus)('the public corpus', () => {
  it.each(['synthea', 'bulk'])('reads %s as a whole-file parse does', async (folder) => {
    const names = readdirSync(join(corpus, folder)).filter((name) => /\.(nd)?json$/.test(name));
    expect(names).not.toEqual([]);
    for (const name of names) {
      const path = join(corpus, folder, name);
      const text = readFileSync(path, 'utf8');
      const expected = name.endsWith('.ndjson')
        ? text.split('\n').flatMap((line) => (line.trim() ? [parseJson(line)] : []))
        : (parseJson(text) as ReturnType<typeof bundleOf>).entry.map((entry) => entry.resource);
      const items = [];
      for await (const item of readResources({ name, bytes: createReadStream(path) }, LIMITS)) {
        items.push(item);
      }
      expect(outcomes(items)).toEqual(expected);
    }
  });
});
