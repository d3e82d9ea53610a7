import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { placet, ROOT, start, useFolder } from '../support/cli.js';
import { Party } from '../support/party.js';

const folder = useFolder();
const TOKEN = 'm'.repeat(32);

async function configured(more = {}) {
  const data = folder.path();
  const token = await placet.quiet('init', '--data', data, '--institution', 'north');
  const file = folder.file(undefined, JSON.stringify({ data, port: 0, ...more }));
  const server = start(['serve', '--config', file]);
  const url = (await server.printed(/^http:\S+\n/)).trim();
  return { ...server, url, north: Object.assign(new Party(url, token), { id: 'north' }) };
}

describe('a configuration file', () => {
  it('sets options, repeated ones too', async () => {
    const { north, stop } = await configured({ limit: ['bodyBytes=50', 'jsonDepth=9'] });
    await expect(north.post('/processors', { name: 'x'.repeat(50) })).rejects.toThrow(
      'bodyBytes (50)',
    );
    await stop();
  });

  it.each([
    [{ prot: 1 }, [], '"prot" is not an option'],
    [{ config: 'other.json' }, [], '"config" is not an option'],
    [{ data: 'x', port: true }, [], '"port" must not be true or false'],
    [{ data: 'x', port: 'eighty' }, [], '--port'],
    [{ data: 'x', port: 1 }, ['--port', '2'], 'gives it too'],
  ])('with %j %j is refused', async (config, args, said) => {
    const file = folder.file(undefined, JSON.stringify(config));
    expect(await placet.failure('serve', `--config=${file}`, ...args)).toContain(said);
  });

  it('has an example whose options are all known, and a page that names every one', async () => {
    expect(await placet.failure('serve', '--config', `${ROOT}/deploy/placet.json`)).toContain(
      '/etc/placet/',
    );
    const [own] = (await placet.text('serve', '--help')).split('Global Options');
    const page = readFileSync(`${ROOT}/docs/running/operations.md`, 'utf8');
    const flags = [...own.matchAll(/^ {2}--([\w-]+)/gm)].map(([, name]) => name);
    expect(flags.length).toBeGreaterThan(20);
    expect(flags.filter((name) => name !== 'config' && !page.includes(`\`${name}\``))).toEqual([]);
  });
});

describe('the metrics', () => {
  it('count requests by their declared route, name nobody, and are for this host alone', async () => {
    const { url, north, stop } = await configured();
    const patient = await north.enrolPatient();
    await patient.call('GET', `/assets/${patient.identifier.value}`);
    await patient.call('GET', `/${patient.identifier.value}`);
    const text = await (await fetch(`${url}/metrics`)).text();
    expect(text).toContain(
      'placet_request_duration_seconds_count{method="GET",route="/v1/assets/:id",status="404"} 1',
    );
    expect(text).toMatch(/^placet_ledger_height [1-9]/m);
    expect(text).toMatch(/^placet_task_delay_seconds 0$/m);
    expect(text).not.toContain(patient.identifier.value);
    const proxied = await fetch(`${url}/metrics`, { headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(proxied.status).toBe(401);
    await stop();
  });

  it('take their token, once there is one', async () => {
    const { url, north, stop } = await configured({ 'metrics-token': TOKEN });
    const status = async (token) =>
      (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } })).status;
    expect([await status(north.token), await status(TOKEN)]).toEqual([401, 200]);
    await stop();
  });
});

it('finishes a request that is under way when it is told to stop, and takes no new one', async () => {
  const { url, north, stop } = await configured();
  const headers = {
    authorization: `Bearer ${north.token}`,
    'content-type': 'application/json',
    expect: '100-continue',
  };
  const slow = request(`${url}/v1/processors`, { method: 'POST', headers });
  await once(slow, 'continue');
  const stopped = stop();
  await expect
    .poll(
      () =>
        fetch(`${url}/healthz`).then(
          ({ ok }) => ok,
          () => false,
        ),
      { timeout: 8_000 },
    )
    .toBe(false);
  slow.end('{"name":"Just in time"}');
  const [response] = await once(slow, 'response');
  response.resume();
  expect([response.statusCode, (await stopped).status]).toEqual([201, 0]);
});
