// Real servers on loopback, for what a node sends.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

/** `answer` gives the status, or the headers too, for each call. */
export async function webhookReceiver() {
  const receiver = {
    calls: [],
    answer: () => 204,
    at: (path) => receiver.calls.filter((call) => call.path === path),
  };
  const server = createServer(async (request, response) => {
    const call = { path: request.url, headers: request.headers, body: await text(request) };
    const [status, headers] = [receiver.answer(call)].flat();
    receiver.calls.push({ ...call, status, event: JSON.parse(call.body) });
    response.writeHead(status, headers).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(receiver, { origin, close: () => server.close().closeAllConnections() });
}

/** It takes mail from one user only, and turns all away while `refusing`. */
export async function mailServer() {
  const box = {
    mails: [],
    refusing: false,
    honours: (token) => !token,
    to: (address) => box.mails.filter((mail) => mail.to === address),
  };
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    authMethods: ['PLAIN', 'LOGIN', 'XOAUTH2'],
    onAuth({ username, password, accessToken }, _session, done) {
      const isRight = accessToken ? box.honours(accessToken) : password === 'p@ss';
      done(isRight ? null : new Error('Wrong password'), { user: username });
    },
    onRcptTo: ({ address }, _session, done) =>
      done(box.refusing ? Object.assign(new Error(`No ${address}`), { responseCode: 451 }) : null),
    async onData(stream, { envelope, user }, done) {
      box.mails.push({ user, to: envelope.rcptTo[0].address, raw: await text(stream) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `smtp://placet:p%40ss@127.0.0.1:${server.server.address().port}`;
  const settings = { server: url, from: 'portal@hospital.example' };
  return Object.assign(box, { settings, close: () => server.close() });
}
