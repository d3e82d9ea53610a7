import { once } from 'node:events';
import { createServer } from 'node:http';

/** An institution's own server, on loopback. `serve` gives a URL that the handler answers. */
export async function sourceServer() {
  const handlers = [];
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: origin + request.url, headers: request.headers });
    handlers[Number(request.url.split('/').at(-1))](response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    serve: (handler) => `${origin}/records/${handlers.push(handler) - 1}`,
    requestsFor: (url) => requests.filter((request) => request.url === url),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export const answering =
  (body, type = 'application/json', status = 200) =>
  (response) =>
    response.writeHead(status, { 'content-type': type }).end(body);
