import { Client } from 'fhir-kit-client';
import { expect } from 'vitest';

/** A stock FHIR client for a processor, with `raw` for what it would hide. */
export function fhirClientOf({ origin, token, afterCall }, purpose = 'TREAT') {
  const baseUrl = `${origin}/fhir`;
  const customHeaders = { 'placet-purpose': purpose };
  return Object.assign(new Client({ baseUrl, bearerToken: token, customHeaders }), {
    async raw(path, { headers, ...init } = {}) {
      const all = { authorization: `Bearer ${token}`, ...customHeaders, ...headers };
      const response = await fetch(new URL(path, `${baseUrl}/`), { ...init, headers: all });
      const text = await response.text();
      await afterCall();
      const isJson = /[/+]json/.test(response.headers.get('content-type') ?? '');
      const body = isJson && text ? JSON.parse(text) : undefined;
      return { status: response.status, headers: response.headers, text, body };
    },
  });
}

export const resourcesIn = ({ entry = [] }) => entry.map(({ resource }) => resource);

/** The pages of a search, by the client's own way of following them. */
export async function pagesOf(client, first) {
  const pages = [];
  for (let bundle = await first; bundle; bundle = await client.nextPage({ bundle })) {
    for (const { url } of bundle.link) expect(url.startsWith(client.baseUrl), url).toBe(true);
    pages.push(bundle);
  }
  return pages;
}

export const tokenOf = ({ system, value }) => `${system}|${value}`;
