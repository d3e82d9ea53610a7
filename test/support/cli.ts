// Runs the command line: servers and scripts in processes of their own, and commands that end by
// themselves in this one, since starting a process takes longer than most of them do.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { runCommand } from '../../src/cli/main.js';
import { scratch } from './scratch.js';

export const ROOT = join(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/placet.js');

/** Node would read the extra certificates at every start, and no test needs them. */
const UNSET = {
  PLACET_URL: undefined,
  PLACET_TOKEN: undefined,
  PORT: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
};

const running = new Set();

export function launch(program, args, { env = {}, cwd = ROOT } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...UNSET, ...env } });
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

/** They share this process's environment, folder and output. */
const inTurn = pLimit(1);

function capture(stream) {
  const chunks = [];
  const spy = vi.spyOn(stream, 'write').mockImplementation((chunk) => {
    chunks.push(Buffer.from(chunk));
    return true;
  });
  return { text: () => Buffer.concat(chunks).toString(), end: () => spy.mockRestore() };
}

export const runHere = (args, { env = {}, cwd = ROOT } = {}) =>
  inTurn(async () => {
    const [stdout, stderr] = [process.stdout, process.stderr].map(capture);
    const before = { env: process.env, cwd: process.cwd() };
    const all = Object.entries({ ...process.env, ...UNSET, ...env });
    process.env = Object.fromEntries(all.filter(([, value]) => value !== undefined));
    process.chdir(cwd);
    try {
      await runCommand(args.map(String));
      return { status: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
    } finally {
      process.exitCode = undefined;
      process.env = before.env;
      process.chdir(before.cwd);
      stdout.end();
      stderr.end();
    }
  });

/** These start programs that lie beside the built one. */
const BUILT_ONLY = ['network', 'fabric'];

/** The command line with fixed options, such as one party's token. */
export function cli(options = {}) {
  const run = (...args) =>
    BUILT_ONLY.includes(args[0]) ? start(args, options).ended : runHere(args, options);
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
