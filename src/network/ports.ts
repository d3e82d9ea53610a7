import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

export const loopback = (port: number) => `${LOOPBACK}:${port}`;

export async function isFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
    await once(server.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Hands out free ports from below the range that the system uses for outgoing connections. */
export function portSource(): () => Promise<number> {
  let next = randomInt(20_000, 31_000);
  return async () => {
    for (let port = next++; ; port = next++) if (await isFree(port)) return port;
  };
}
