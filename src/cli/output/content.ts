// An asset's content goes to a file or a pipe byte for byte, and to a terminal as inert text.
import { once } from 'node:events';
import { open, rm, writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { Content } from '../../client/index.js';
import { parsePath, single } from '../options/options.js';
import { inert, plural, print } from './output.js';

export const outputOption = () =>
  single('-o, --output <file>', 'save it in a new file that only you can read', parsePath);

export async function deliver(command: Command, fetch: () => Promise<Content>): Promise<void> {
  const { output: file } = command.opts<{ output?: string }>();
  if (file === undefined) return show(await fetch());
  const bytes = await save(file, fetch);
  const text = () => [`Saved ${plural(bytes, 'byte')} in ${file}`];
  print(command, { file, bytes }, { text });
}

async function show(content: Content): Promise<void> {
  for await (const chunk of process.stdout.isTTY ? inertLines(content) : content) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}

async function* inertLines(content: Content): AsyncGenerator<string> {
  for await (const line of content.lines()) yield `${inert(line.replace(/\r$/, ''))}\n`;
}

async function save(path: string, fetch: () => Promise<Content>): Promise<number> {
  // Opened first: a release is on record, and may oblige a deletion, even if it is never saved.
  const file = await open(path, 'wx', 0o600);
  try {
    await writeFile(file, await fetch());
    return (await file.stat()).size;
  } catch (error) {
    // Part of a download must not pass for all of it.
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}
