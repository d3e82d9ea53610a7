import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { readJsonFile } from './file.js';

const schema = z.strictObject({ name: z.string() });
const folder = await mkdtemp(join(tmpdir(), 'placet-file-'));
const path = join(folder, 'settings.json');
afterAll(() => rm(folder, { recursive: true }));

describe('readJsonFile', () => {
  it('reads a file as PowerShell writes it', async () => {
    await writeFile(path, '\ufeff{\r\n"name": "Zoë"\r\n}\r\n', 'utf16le');
    expect(await readJsonFile(path, schema)).toEqual({ name: 'Zoë' });
  });

  it.each([
    ['\n', 'the file is empty'],
    ['{\nname: 1}', "line 2, column 1: expected a key in double quotes, found 'n'"],
    ['{}', 'name: is required'],
  ])('names the file and the cause for %j', async (content, cause) => {
    await writeFile(path, content);
    await expect(readJsonFile(path, schema)).rejects.toThrow(`${path}: ${cause}`);
  });

  it('tells a missing file from a folder', async () => {
    await expect(readJsonFile(join(folder, 'x'), schema)).rejects.toThrow('x: no such file');
    await expect(readJsonFile(folder, schema)).rejects.toThrow(`${folder}: is a folder`);
  });
});
