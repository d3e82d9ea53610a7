// Runs the built command line as a user would.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { scratch } from './scratch.js';

export const ROOT = join(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/placet.js');

const running = new Set();

export function launch(program, args, { env = {}, cwd = ROOT } = {}) {
  const unset = { PLACET_URL: undefined, PLACET_TOKEN: undefined, PORT: undefined };
  const child = spawn(program, args, { cwd, env: { ...process.env, ...unset, ...env } });
  running.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const ended = new Promise((resolve) => {
    child.on('close', (status) => {
      running.delete(child);
      resolve({ status, ...output });
    });
  });
  /** Resolves with the first match of a pattern in what it prints. */
  const printed = (pattern, name = 'stdout') =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output[name]) && resolve(pattern.exec(output[name])[0]);
      child[name].on('data', look);
      look();
      ended.then(({ stderr }) => reject(new Error(`It ended without ${pattern}: ${stderr}`)));
    });
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  return { child, output, ended, printed, stop };
}

export const start = (args, options?) => launch(process.execPath, [BIN, ...args], options);

/** The command line with fixed options, such as one party's token. */
export function cli(options = {}) {
  const run = (...args) => start(args, options).ended;
  const text = async (...args) => {
    const { status, stdout, stderr } = await run(...args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  };
  return {
    options,
    run,
    text,
    json: async (...args) => JSON.parse(await text(...args, '--json')),
    quiet: async (...args) => (await text(...args, '--quiet')).trim(),
    /** The one line of a command that must fail. */
    async failure(...args) {
      const { status, stdout, stderr } = await run(...args);
      expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
      expect(stderr).toMatch(/^placet: .+\n$/);
      return stderr;
    },
  };
}

export const placet = cli();

/** A folder for one test file. Whatever the file left running is stopped before it goes. */
export function useFolder() {
  const folder = scratch();
  afterAll(async () => {
    const closing = [...running].map((child) => new Promise((done) => child.on('close', done)));
    for (const child of running) child.kill('SIGKILL');
    await Promise.all(closing);
    folder.remove();
  });
  const path = (name = randomUUID()) => join(folder.path, name);
  const file = (name = randomUUID(), content) => (writeFileSync(path(name), content), path(name));
  return { path, file };
}

export async function serve(data, ...args) {
  const server = start(['serve', '--data', data, '--port', '0', ...args]);
  return { ...server, url: (await server.printed(/^http:\S+\n/)).trim() };
}

/** A node with the members `north` and `south`, for all tests of a file. */
export function useNode(folder, serveArgs = () => []) {
  const node = {
    data: folder.path(),
    as: (token) => cli({ env: { PLACET_URL: node.url, PLACET_TOKEN: token } }),
    redeem: async (invitation) => node.as(await node.as().quiet('redeem', invitation)),

    async patient(name = 'Ada') {
      const identifier = `urn:example:mrn|${randomUUID()}`;
      const args = ['patient', 'enrol', '--name', name, '--identifier', identifier];
      return { ...(await node.redeem(await node.north.quiet(...args))), identifier };
    },

    async processor(role, name = 'Dr Bo') {
      const { id, invitation } = await node.north.json('processor', 'enrol', '--name', name);
      await node.north.text('role', 'assign', id, role);
      return { ...(await node.redeem(invitation)), id };
    },
  };
  beforeAll(async () => {
    const founding = ['init', '--data', node.data, '--institution', 'north', 'south'];
    const { north, south } = (await placet.json(...founding)).institutions;
    node.url = (await serve(node.data, ...serveArgs())).url;
    Object.assign(node, { north: node.as(north.token), south: node.as(south.token) });
  });
  return node;
}

export const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
