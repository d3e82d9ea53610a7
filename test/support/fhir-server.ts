// A FHIR server on loopback: Medplum's router, store and search. Its in-memory store has neither
// links to later pages nor includes, so those are added here. With PLACET_UPSTREAM, it relays to
// that server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import {
  getStatus,
  indexSearchParameterBundle,
  indexStructureDefinitionBundle,
} from '@medplum/core';
import { readJson } from '@medplum/definitions';
import { FhirRouter, MemoryRepository } from '@medplum/fhir-router';

export async function fhirServer(mostPerPage = 1_000) {
  for (const name of ['types', 'resources']) {
    indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${name}.json`));
  }
  indexSearchParameterBundle(readJson('fhir/r4/search-parameters.json'));
  const [router, repo] = [new FhirRouter(), new MemoryRepository()];

  async function ask(method, path, body?) {
    const request = { method, url: `/${path}`, pathname: '', body, params: {}, query: {} };
    const [outcome, resource] = await router.handleRequest(request, repo);
    return { status: getStatus(outcome), body: resource ?? outcome };
  }

  async function search(type, query) {
    const own = new URLSearchParams([...query].filter(([name]) => !name.endsWith('include')));
    const [offset, count] = [
      Number(own.get('_offset')),
      Math.min(own.get('_count') ?? 20, mostPerPage),
    ];
    own.set('_count', String(count));
    const answer = await ask('GET', `${type}?${own}`);
    const { total, entry = [] } = answer.body;
    const included = [];
    for (const { resource } of entry) {
      for (const [, element] of query.getAll('_include').map((one) => one.split(':'))) {
        const target =
          resource[element.replace(/-(.)/g, (_, next) => next.toUpperCase())]?.reference;
        if (target) included.push((await ask('GET', target)).body);
      }
      for (const [other, name] of query.getAll('_revinclude').map((one) => one.split(':'))) {
        const { body } = await ask('GET', `${other}?${name}=${type}/${resource.id}`);
        included.push(...(body.entry ?? []).map((one) => one.resource));
      }
    }
    query.set('_offset', String(offset + count));
    answer.body.link =
      offset + count < total ? [{ relation: 'next', url: `${url}/${type}?${query}` }] : [];
    answer.body.entry = [
      ...entry,
      ...included.map((resource) => ({ resource, search: { mode: 'include' } })),
    ];
    return answer;
  }

  async function answerTo({ method, url: target }, body) {
    const { pathname, searchParams } = new URL(target, url);
    const path = pathname.slice('/r4/'.length);
    const other = process.env.PLACET_UPSTREAM;
    if (other) {
      const headers = { 'content-type': 'application/fhir+json', 'cache-control': 'no-cache' };
      const relayed = await fetch(other + target.slice(3), {
        method,
        headers,
        body: body || undefined,
      });
      return {
        status: relayed.status,
        body: JSON.parse((await relayed.text()).replaceAll(other, url)),
      };
    }
    if (method === 'PUT') return { status: 200, body: await repo.updateResource(JSON.parse(body)) };
    return path.includes('/') ? ask(method, path) : search(path, searchParams);
  }

  const own = {
    requests: [],
    /** A test may put a function here that answers some requests in the server's place. */
    intercept: undefined,
  };
  const server = createServer(async (request, response) => {
    own.requests.push(request);
    const body = await text(request);
    const answer = (await own.intercept?.(request)) ?? (await answerTo(request, body));
    response.writeHead(answer.status, { 'content-type': 'application/fhir+json' });
    response.end(JSON.stringify(answer.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/r4`;

  return Object.assign(own, {
    url,
    async put(...resources) {
      for (const one of resources) {
        const init = { method: 'PUT', body: JSON.stringify(one) };
        const answer = await fetch(`${url}/${one.resourceType}/${one.id}`, init);
        if (!answer.ok) throw new Error(await answer.text());
      }
    },
    close: () => server.close().closeAllConnections(),
  });
}
