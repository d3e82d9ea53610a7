import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { formFiles } from './form-files.js';

const part = (disposition, content) =>
  Buffer.from(`--cut\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`);
const file = (name, content) => part(`name="file"; filename="${name}"`, content);
const END = Buffer.from('--cut--\r\n');

function filesOf(chunks, type = 'multipart/form-data; boundary=cut') {
  const request = Readable.from(chunks, { objectMode: false });
  return formFiles(Object.assign(request, { headers: { 'content-type': type } }));
}

async function read(files) {
  const all = [];
  for await (const { name, content } of files) all.push([name, await text(content)]);
  return all;
}

describe("a form's files", () => {
  it.for([1, 7, 1_000, 1_000_000])('come whole and in order, in chunks of %i', async (size) => {
    const sent = [
      ['a/b.json', 'x'.repeat(size > 7 ? 200_000 : 200)],
      ['empty', ''],
      ['c', '{}'],
    ];
    const body = Buffer.concat([...sent.map((one) => file(...one)), END]);
    const chunks = Array.from({ length: Math.ceil(body.length / size) }, (_, at) =>
      body.subarray(at * size, (at + 1) * size),
    );
    expect(await read(filesOf(chunks))).toEqual(sent);
  });

  it('go on after one that was not read to its end', async () => {
    const long = file('a', 'x'.repeat(300_000));
    const files = filesOf([long.subarray(0, 1_000), long.subarray(1_000), file('b', '2'), END]);
    for await (const chunk of (await files.next()).value.content) if (chunk.length > 0) break;
    expect(await read(files)).toEqual([['b', '2']]);
  });

  it('are not read far ahead, however small they are', async () => {
    let sent = 0;
    function* body() {
      for (; sent < 5_000; sent++) yield file(sent, 'x'.repeat(1_000));
      yield END;
    }
    const files = filesOf(body());
    await text((await files.next()).value.content);
    for (let turn = 0; turn < 200; turn++) await setImmediate();
    expect(sent).toBeLessThan(500);
    expect(await read(files)).toHaveLength(4_999);
  });

  it.for([
    ['is cut short in a file', [file('a', 'x'.repeat(100_000))], /end of multipart/],
    ['is cut short in a header', [file('a', '1'), Buffer.from('--cut\r\nCon')], /end of multipart/],
    ['is empty', [], /end of multipart/],
    ['has a plain field', [part('name="a"', '1'), file('b', '2'), END], /must be a file/],
  ])('fail if the body %s', async ([, chunks, cause]) => {
    await expect(read(filesOf(chunks))).rejects.toThrow(cause);
  });

  it('fail without a boundary, and when the sender breaks off', async () => {
    await expect(read(filesOf([END], 'multipart/form-data'))).rejects.toThrow(/Boundary/);
    async function* body() {
      yield file('a', 'x'.repeat(100_000));
      await setImmediate();
      throw new Error('aborted');
    }
    await expect(read(filesOf(body()))).rejects.toThrow('aborted');
  });
});
