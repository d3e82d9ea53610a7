import { expect, it } from 'vitest';
import { startEmbedded, useConsortium } from '../support/consortium.js';

const APP = 'https://app.hospital.invalid';
const world = useConsortium({ corsOrigins: [APP] }, startEmbedded);

const ask = async (path, origin, method = 'OPTIONS') => {
  const asked = {
    'access-control-request-method': 'GET',
    'access-control-request-headers': 'authorization',
  };
  return (await fetch(world.north.origin + path, { method, headers: { origin, ...asked } }))
    .headers;
};

it('lets a page of a listed origin send a token to /fhir, and read a refusal', async () => {
  const headers = await ask('/fhir/Patient/1', APP);
  expect(headers.get('access-control-allow-origin')).toBe(APP);
  expect(headers.get('access-control-allow-headers')).toBe('authorization');
  expect(headers.get('access-control-allow-credentials')).toBeNull();
  expect((await ask('/fhir/Patient/1', APP, 'GET')).get('access-control-allow-origin')).toBe(APP);
});

it.for([
  ['/fhir/Patient/1', 'https://other.invalid'],
  ['/v1/me', APP],
])('does not open %s to %s', async ([path, origin]) => {
  for (const method of ['OPTIONS', 'GET']) {
    expect((await ask(path, origin, method)).get('access-control-allow-origin')).toBeNull();
  }
});
