import { once } from 'node:events';
import { connect } from 'node:net';
import { fastify } from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import { letArrivalsIn } from './arrivals.js';

/** Gives how many connections the server had accepted when it served a request sent behind them. */
async function acceptedBeforeServing(newcomers) {
  const app = fastify({ forceCloseConnections: true });
  letArrivalsIn(app);
  let accepted = 0;
  app.server.on('connection', () => (accepted += 1));
  app.get('/', () => `accepted ${accepted}`);
  await app.listen({ host: '127.0.0.1', port: 0, backlog: 1_024 });
  const sockets = [];
  const open = () => sockets[sockets.push(connect(app.addresses()[0].port, '127.0.0.1')) - 1];
  onTestFinished(async () => {
    for (const socket of sockets) socket.destroy();
    await app.close();
  });
  const regular = open();
  const ask = async () => {
    regular.write('GET / HTTP/1.1\r\nHost: node\r\n\r\n');
    return Number(/accepted (\d+)/.exec(String(await once(regular, 'data')))[1]);
  };
  await ask();

  for (let count = 0; count < newcomers; count++) open();
  await once(app.server, 'connection');
  return (await ask()) - 1;
}

it('accepts the connections that wait before it serves the next request', async () => {
  expect(await acceptedBeforeServing(100)).toBe(100);
});

it('holds a request back only so long, however many come', async () => {
  expect(await acceptedBeforeServing(400)).toBeLessThan(400);
});
