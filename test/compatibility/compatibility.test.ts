import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { describe, expect, it, onTestFinished } from 'vitest';
import { verifyDocument } from '../../src/evidence/verify.js';
import { serve } from '../../src/http/serve.js';
import { combineShares } from '../../src/service/keys/shares.js';
import { verify } from '../../src/service/storage/verify.js';
import { Party } from '../support/party.js';
import { scratch } from '../support/scratch.js';
import { DECLARATIONS, RELEASES, viewsOf } from './release.js';
import { breaksIn, factsOfApi, surfaceOf } from './surface.js';

describe.each(readdirSync(RELEASES))('what release %s', (release) => {
  async function unpacked() {
    const folder = scratch();
    onTestFinished(folder.remove);
    await extract({ file: join(RELEASES, release), cwd: folder.path });
    const expected = JSON.parse(readFileSync(join(folder.path, 'expected.json'), 'utf8'));
    return { data: join(folder.path, 'data'), ...expected };
  }

  async function served(options) {
    const { url, close } = await serve({ ...options, port: 0 });
    onTestFinished(close);
    return url;
  }

  it.each([false, true])(
    'stored opens whole and decides as before (rebuilt: %s)',
    async (rebuild) => {
      const { data, people, views } = await unpacked();
      expect(await verify({ data })).toMatchObject({ erasures: 1 });
      const url = await served({ data, rebuild });
      const parties = Object.fromEntries(
        Object.entries(people).map(([name, known]) => [name, Object.assign(new Party(url), known)]),
      );
      const now = await viewsOf(parties);
      // Timed work may have added entries since.
      for (const [name, items] of Object.entries(views)) {
        expect(now[name].slice(0, items.length), name).toMatchObject(items);
      }
      const { doctor, patient } = parties;
      const seen = await doctor.download(await doctor.request(patient));
      expect(seen.map(({ name }) => name).sort()).toEqual(['lab', 'note']);
    },
  );

  it('merged can be undone', async () => {
    const { data, people } = await unpacked();
    const url = await served({ data });
    const [north, patient] = ['north', 'patient'].map((name) =>
      Object.assign(new Party(url), people[name]),
    );
    const fromImport = async () => (await patient.all('/assets')).filter(({ record }) => record);
    expect(await fromImport()).toHaveLength(2);
    const [merge] = await north.all('/merges?state=made');
    await north.delete(`/merges/${merge.id}`);
    expect(await fromImport()).toEqual([]);
    expect(await patient.all('/assets')).toHaveLength(3);
    const twin = await north.invitePatient(merge.from);
    expect(await twin.all('/assets')).toHaveLength(2);
  });

  it('stored is refused, and left alone, if it says that it is newer', async () => {
    const { data } = await unpacked();
    writeFileSync(join(data, 'placet.json'), '{"format": 999}');
    const before = readFileSync(join(data, 'ledger/blocks'));
    await expect(served({ data })).rejects.toThrow(/has format 999; this Placet reads format \d/);
    expect(readFileSync(join(data, 'ledger/blocks')).equals(before)).toBe(true);
  });

  it('wrote in its key file, a share or a receipt is refused if it says that it is newer', async () => {
    const { data } = await unpacked();
    const newer = '{"format": 999, "placet": "receipt"}';
    const refusal = /format: 999 is of a newer Placet; this one reads format \d/;
    writeFileSync(`${data}.key`, newer);
    await expect(served({ data })).rejects.toThrow(refusal);
    await expect(combineShares([`${data}.key`])).rejects.toThrow(refusal);
    expect(() => verifyDocument(newer)).toThrow(refusal);
  });

  it('offered callers is still there: routes, fields, commands, flags and exports', async () => {
    const { data, surface: released } = await unpacked();
    const api = await (await fetch(`${await served({ data })}/openapi.json`)).json();
    expect(released).toEqual(
      expect.arrayContaining([
        'client exports BodyOf',
        'placet/serve takes --port',
        'updateConsent< demands effect',
      ]),
    );
    expect(breaksIn(released, surfaceOf(api, readFileSync(DECLARATIONS, 'utf8')))).toEqual([]);
  });
});

describe('the comparison', () => {
  const text = (more?) => ({ type: 'string', maxLength: 9, ...more });
  const object = (properties, ...required) => ({ type: 'object', properties, required });
  function api({ takes = object({ a: text() }), gives = object({ b: text() }, 'b'), path = '/x' }) {
    const content = (schema) => ({ content: { 'application/json': { schema } } });
    const post = {
      operationId: 'x',
      requestBody: content(takes),
      responses: { 200: content(gives) },
    };
    return [...factsOfApi({ paths: { [path]: { post } } })];
  }

  it.each([
    ['a moved route', { path: '/y' }, true],
    ['a field that is no longer taken', { takes: object({}) }, true],
    ['a newly required field', { takes: object({ a: text() }, 'a') }, true],
    ['a tighter limit', { takes: object({ a: text({ maxLength: 8 }) }) }, true],
    ['text that must now be from a list', { takes: object({ a: text({ enum: ['p'] }) }) }, true],
    ['an answer that may lack a field', { gives: object({ b: text() }) }, true],
    ['an answer of another type', { gives: object({ b: { type: 'number' } }, 'b') }, true],
    ['a looser limit', { takes: object({ a: text({ maxLength: 10 }) }) }, false],
    [
      'a new option with demands of its own',
      { takes: object({ a: text(), c: object({ d: text() }, 'd') }) },
      false,
    ],
    ['a fuller answer', { gives: object({ b: text(), c: text() }, 'b', 'c') }, false],
  ])('of %s: %j breaks a caller: %s', (_, change, breaks) => {
    expect(breaksIn(api({}), api(change)).length > 0).toBe(breaks);
  });
});
