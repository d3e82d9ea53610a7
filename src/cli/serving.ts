// What `serve` and `demo` share: a node that runs until it is told to stop.
import { existsSync } from 'node:fs';
import { BlockList, isIPv6 } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { invalid } from '../errors.js';
import type { ServeOptions, Serving } from '../http/serve.js';
import { isSystemError, systemCause } from './output/failure.js';
import { note } from './output/output.js';

const SOFTWARE_MODE = [
  'This node runs in software mode, without TEE hardware. Its disk and ledger hold only ciphertext,',
  "but whoever controls this host can read the consortium's consent state and this node's vault.",
];

const HARDWARE_MODE = ['This node runs in hardware mode: it writes no key to its disk unwrapped.'];

export async function serveUntilStopped(
  options: ServeOptions,
  onListening: (serving: Serving) => void,
): Promise<void> {
  // On a large machine V8 would let the heap grow to four times what is in use.
  setFlagsFromString('--heap-growing-percent=100');
  // The listeners stay: under `npm start` one Ctrl-C arrives twice, from the terminal and from npm.
  const stopped = new Promise((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
  });
  const serving = await listen(options);
  try {
    note(...(options.attest ? HARDWARE_MODE : SOFTWARE_MODE));
    const { keyFile } = new (await import('../service/storage/folder.js')).DataFolder(options);
    if (options.attest && existsSync(keyFile))
      note(`Warning: delete ${keyFile}: the node no longer needs it.`);
    if (!options.tls && options.host !== undefined && !isLoopback(options.host)) {
      note(`Warning: there is no TLS on ${options.host}. Give --tls-cert, or use a TLS proxy.`);
    }
    onListening(serving);
    await stopped;
  } finally {
    await serving.close();
  }
}

async function listen(options: ServeOptions): Promise<Serving> {
  const { serve } = await import('../http/serve.js');
  try {
    return await serve(options);
  } catch (error) {
    if (!isSystemError(error) || !['listen', 'getaddrinfo'].includes(error.syscall)) throw error;
    const [flag, value] =
      error.code === 'EACCES' ? ['--port', options.port] : ['--host', options.host ?? ''];
    throw invalid(flag, `cannot listen on ${value}: ${systemCause(error)}`);
  }
}

export function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}
