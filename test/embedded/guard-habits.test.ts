// The guard before servers as they really are. Trouble must never read as "no allergies".
import { afterAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { outcome, searchset, serverWithHabits } from '../support/habits.js';

const server = await serverWithHabits();
const world = useConsortium({ guard: { institution: 'north', url: server.url } });
afterAll(() => server.close());

const PUBLIC = 'https://fhir.hospital.invalid/api/R4/';
const ALLERGIES = 'AllergyIntolerance';

async function chart(habit?, { isShared = true, ...more } = {}) {
  const { id, identifier } = server.add(habit, more);
  await world.north.post('/patients', { identifiers: [identifier], name: 'Ada' });
  const patient = await world.north.invitePatient(identifier);
  if (isShared) await patient.grant();
  const client = fhirClientOf(await world.north.enrolProcessor());
  const ask = async (path = `${ALLERGIES}?patient:identifier=${tokenOf(identifier)}`) => {
    const { status, body } = await client.raw(path);
    return status === 200 ? resourcesIn(body).flatMap(({ code }) => code?.text ?? []) : status;
  };
  return { id, client, ask };
}

const onAllergies = (answer) => (asked) => asked.path === ALLERGIES && answer(asked);
const beside = (remark) => onAllergies(({ found }) => ({ body: searchset([...found, remark]) }));

/** Gives one allergy on each page. */
function paged(linksFor) {
  let second;
  return ({ path, query, found, herself: { id } }) => {
    if (query.has('page')) return { body: searchset(second, { total: 2 }) };
    if (path !== ALLERGIES) return undefined;
    second = found.slice(1);
    const link = Object.entries(linksFor(id)).map(([relation, url]) => ({ relation, url }));
    return { body: searchset(found.slice(0, 1), { link, total: 2 }) };
  };
}

function throttling(status, retryAfter, times = 1) {
  const headers = () => (retryAfter ? { 'retry-after': retryAfter() } : {});
  return onAllergies(() => times-- > 0 && { status, headers: headers() });
}

describe('the guard', () => {
  it.for([
    ['has ids of 66 characters', undefined, { id: 'e'.repeat(66) }],
    ['forbids $everything', ({ path }) => path.endsWith('$everything') && { status: 403 }],
    ['adds a harmless warning', beside(outcome('warning', 'processing'))],
    ['asks to wait a second', throttling(429, () => '1')],
    ['asks to wait until a date', throttling(503, () => new Date().toUTCString())],
    ['throttles, and says no more', throttling(429)],
    ['links on under a public name', paged((id) => ({ next: `${PUBLIC}${ALLERGIES}?page=${id}` }))],
    ['links on to another host', paged((id) => ({ next: `https://proxy.invalid/r4?page=${id}` }))],
    [
      'names itself and her publicly',
      paged((id) => ({ self: PUBLIC + ALLERGIES, next: `${PUBLIC.slice(0, -1)}?page=${id}` })),
      { base: PUBLIC },
    ],
  ])('gives her allergies from a server that %s', async ([, habit, more]) => {
    expect(await (await chart(habit, more)).ask()).toEqual(['Peanut', 'Latex']);
  });

  it.for([
    ['puts an error in a Bundle', beside(outcome('error', 'processing'))],
    ['warns that it has left some out', beside(outcome('warning', 'too-costly'))],
    ['gives an entry without a resource', beside(undefined)],
    ['stops before its total', paged(() => ({}))],
    ['links on to anywhere', paged(() => ({ next: 'https://other.invalid/page' }))],
    ['throttles for ever', throttling(429, () => '0', Infinity)],
    ['forbids what a label may depend on', ({ path }) => path === 'Condition' && { status: 403 }],
    ['takes no category that is known', ({ path }) => path === 'Observation' && { status: 400 }],
    ['refers to her at an unknown address', undefined, { base: 'https://other.invalid/' }],
  ])('fails for a server that %s', async ([, habit, more]) => {
    expect(await (await chart(habit, more)).ask()).toBe(502);
  });

  it('does not take a page that has gone for the end of her record', async () => {
    const pages = paged((id) => ({ next: `${server.url}?page=${id}` }));
    const habit = (asked) => (asked.query.has('page') ? { status: 404 } : pages(asked));
    expect(await (await chart(habit)).ask()).toBe(502);
  });

  it('searches by category where it must, and does not call that everything', async () => {
    const { id, ask } = await chart(({ path, query }) => {
      return path === 'Observation' && query.get('category') !== 'vital-signs' && { status: 400 };
    });
    expect(await ask(`Observation?patient=${id}&category=vital-signs`)).toEqual(['Weight']);
    expect(await ask(`Patient/${id}/$everything`)).toBe(502);
    expect(await ask(`Patient/${id}/$everything?_type=${ALLERGIES}`)).toEqual(['Peanut', 'Latex']);
  });

  it('tells of two patients with her number only one whom she has granted anything', async () => {
    const twice = ({ path, herself }) =>
      path === 'Patient' && { body: searchset([herself, { ...herself, id: 'twin' }]) };
    expect(await (await chart(twice)).ask()).toBe(502);
    expect(await (await chart(twice, { isShared: false })).ask()).toEqual([]);
  });

  it('gives a program nothing beyond its scopes, also where the server includes it', async () => {
    const including = onAllergies(({ found, herself }) => {
      const body = searchset(found);
      body.entry.push({ resource: herself, search: { mode: 'include' } });
      return { body };
    });
    const { id } = await chart(including);
    const typesFor = async (...scopes) => {
      const { secret: token } = await world.north.post('/programs', {
        name: 'App',
        role: 'doctor',
        scopes,
      });
      const client = fhirClientOf({ ...world.north, token });
      const paths = [`${ALLERGIES}?patient=${id}&_include=*`, `Patient/${id}/$everything`];
      const pages = await Promise.all(paths.map((path) => client.raw(path)));
      return pages.map(({ body }) =>
        [...new Set(resourcesIn(body).map((one) => one.resourceType))].sort().join(),
      );
    };
    expect(await typesFor(`system/${ALLERGIES}.rs`)).toEqual([ALLERGIES, ALLERGIES]);
    expect(await typesFor(`system/${ALLERGIES}.rs`, 'system/Patient.r')).toEqual([
      `${ALLERGIES},Patient`,
      ALLERGIES,
    ]);
  });

  it('leaves a server alone that asks for a longer wait than a request may take', async () => {
    let calls = 0;
    const { ask } = await chart(() => ++calls && { status: 429, headers: { 'retry-after': '99' } });
    expect([await ask(), await ask(), calls]).toEqual([502, 502, 1]);
  });
});
