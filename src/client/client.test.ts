import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { useConsortium } from '../../test/support/consortium.js';
import { DEMO_MRN_SYSTEM, syntheticBundles } from '../demo/patients.js';
import * as routes from '../http/routes.js';
import { PlacetClient, PlacetError } from './index.js';
import { ENDPOINTS } from './generated/endpoints.js';

/** A stand-in for a node, with the requests that reached it. */
async function stub(handle = (_request, response) => response.end('{"items":[],"report":{}}')) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handle(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, requests, client: new PlacetClient({ url, token: 'secret' }) };
}

describe('the operations', () => {
  it('are those of the routes', () => {
    expect(Object.keys(ENDPOINTS).sort()).toEqual(Object.keys(routes).sort());
  });

  it.each(Object.entries(routes))('%s has its method and path', async (name, route) => {
    const { client, requests } = await stub();
    const params = (route.path.match(/:\w+/g) ?? []).map((param) => `${param.slice(1)}/é`);
    const rest = route.takes === 'upload' ? [] : {};
    const result = await client[name](...params, rest);
    await result.toArray?.();
    const path = route.path.replace(/:(\w+)/g, '$1%2F%C3%A9');
    expect(requests.map(({ method, url }) => [method, url.split('?')[0]])).toEqual([
      [route.method, `/v1${path}`],
    ]);
  });
});

describe('the token', () => {
  it("goes to the client's own node, whatever a URL or a redirect says", async () => {
    const elsewhere = await stub();
    const { client, requests } = await stub(({ url }, response) => {
      if (url === '/v1/me') response.writeHead(307, { location: `${elsewhere.url}/v1/me` });
      const next = url === '/v1/audit' ? `${elsewhere.url}/proxy/v1/audit?cursor=2` : undefined;
      response.end(JSON.stringify({ items: [url], next }));
    });
    expect(await client.listAudit().toArray()).toEqual(['/v1/audit', '/v1/audit?cursor=2']);
    await client.fetchUrl(`${elsewhere.url}/v1/assets/1`);
    await expect(client.fetchUrl(elsewhere.url)).rejects.toThrow('url: ');
    await expect(client.whoAmI()).rejects.toThrow('HTTP status 307');
    expect(requests).toHaveLength(4);
    expect(elsewhere.requests).toEqual([]);
  });
});

describe('a transfer', () => {
  it('gives each record as it arrives, and fails if it is cut off', async () => {
    const { client, requests } = await stub((_request, response) =>
      response.write('{"a":1.50}\n{'),
    );
    const records = (await client.downloadAssets('1')).records();
    expect(String((await records.next()).value.a)).toBe('1.50');
    requests[0].destroy();
    await expect(records.next()).rejects.toMatchObject({ code: 'unavailable' });
  });

  it('reads no further ahead in a file than the node has', async () => {
    const MB = Buffer.alloc(2 ** 20);
    let [read, received, lead] = [0, 0, 0];
    const { client } = await stub((request, response) => {
      request.on('data', (chunk) => (received += chunk.length));
      request.on('end', () => response.end('{"report":{}}'));
    });
    function* open() {
      for (; read < 256; read++) {
        lead = Math.max(lead, read - received / MB.length);
        yield MB;
      }
    }
    await client.importRecords([{ name: 'large.ndjson', open }]);
    expect(received).toBeGreaterThan(256 * MB.length);
    expect(lead).toBeLessThan(64);
  });

  it('ends with the reason of its signal', async () => {
    const controller = new AbortController();
    const { client } = await stub(() => controller.abort(new Error('enough')));
    await expect(client.whoAmI({ signal: controller.signal })).rejects.toThrow('enough');
  });

  it('throws the problem that ends an import', async () => {
    const problem = { code: 'storage-full', detail: 'The disk is full' };
    const { client } = await stub((_request, response) =>
      response.end(JSON.stringify({ problem })),
    );
    await expect(client.importRecords([])).rejects.toMatchObject({ code: 'storage-full' });
  });
});

describe('with a node', () => {
  const world = useConsortium();
  const clientOf = ({ origin, token }) => new PlacetClient({ url: origin, token });
  const files = [...syntheticBundles(2, 1)].map((bundle, index) => ({
    name: `${index}.json`,
    open: () => [Buffer.from(JSON.stringify(bundle))],
  }));

  it('keeps nothing of an import whose file fails, and then imports and pages', async () => {
    const north = clientOf(world.north);
    const failure = new Error('unreadable');
    const broken = {
      name: 'broken.json',
      open: () => {
        throw failure;
      },
    };
    await expect(north.importRecords([...files, broken])).rejects.toBe(failure);

    const [uploaded, progress] = [[], []];
    const report = await north.importRecords(files, {
      onUpload: (bytes) => uploaded.push(bytes),
      onProgress: (event) => progress.push(event),
    });
    expect(report).toMatchObject({ patientsEnrolled: 2, rejected: 0 });
    expect(uploaded.at(-1)).toBe(Buffer.concat(files.flatMap(({ open }) => open())).length);
    expect(progress[0].resources).toBe(report.resources);

    const identifier = { system: DEMO_MRN_SYSTEM, value: 'P0001' };
    const patient = clientOf(await world.north.invitePatient(identifier));
    await patient.updateConsent({ effect: 'grant', purpose: 'research', to: '2099' });
    const own = await patient.listOwnAssets().toArray();
    expect(await patient.listOwnAssets({ limit: 3 }).toArray()).toEqual(own);

    const researcher = clientOf(await world.east.enrolProcessor('researcher'));
    const terms = { role: 'researcher', institution: 'east', purpose: 'clinical-trial' };
    const { id } = await researcher.requestAccessByDataType(terms);
    const { assets } = await researcher.waitForCohort(id);
    const firstPage = await researcher.listAssets(id, { limit: 5 });
    expect(await researcher.assetsOf(firstPage).toArray()).toHaveLength(assets.length);
    expect(await (await researcher.fetchUrl(assets[0].url)).json()).toHaveProperty('resourceType');
  });

  it('repeats a write once, and gives a refusal its code', async () => {
    const enrol = (name) => clientOf(world.north).enrolProcessor({ name }, { idempotencyKey: 'k' });
    expect(await enrol('Bo')).toEqual(await enrol('Bo'));
    const error = await enrol('Cy').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PlacetError);
    expect(error.code).toBe('idempotency-key-reused');
  });
});
