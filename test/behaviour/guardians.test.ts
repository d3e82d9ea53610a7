import { describe, expect, it } from 'vitest';
import * as routes from '../../src/http/routes.js';
import { useConsortium } from '../support/consortium.js';
import { aged, family, guardianOf, proxyOf } from '../support/family.js';
import { scene, verdict } from '../support/scene.js';
import { result, Source } from '../support/source.js';
import { openStudy } from '../support/studies.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();
const RECORDS = { note: 'document', test: 'sexual-health' };

/** All that a delegate gets from the routes that need no input. */
async function allShownTo(delegate) {
  const lists = Object.values(routes).filter(
    ({ method, path, delegable }) => delegable && method === 'GET' && !/:|director/.test(path),
  );
  const paths = [...lists.map(({ path }) => path), '/consents?history=true'];
  const shown = [];
  for (const path of paths.filter((one) => !['/hierarchies', '/studies'].includes(one))) {
    const { status, text } = await delegate.call('GET', path);
    expect(status, path).toBe(200);
    shown.push(text);
  }
  return shown.join('\n');
}

describe('what a guardian sees', () => {
  it('of a young child is everything', async () => {
    const { mother, ids } = await family(world, 11, RECORDS);
    expect(await mother.get(`/assets/${ids.test}`)).toEqual({ name: 'test' });
    expect(await allShownTo(mother)).toContain('sexual-health');
  });

  it('from twelve has no sensitive record, nor anything that tells of one', async () => {
    const { patient, doctor, mother, ids, seenBy } = await family(world, 12, {
      ...RECORDS,
      diary: 'document',
    });
    const psychologist = await world.south.enrolProcessor('psychologist');
    const ordinary = await patient.grant({ dataType: 'clinical' });
    const wording = { text: 'Because of the chlamydia', language: 'en' };
    await patient.grant({ dataType: 'allergy', wording });
    const telling = [
      await patient.grant({ dataType: 'sexual-health' }),
      await patient.grant({ role: 'psychologist' }),
      await patient.grant({ processor: doctor.id, asset: ids.test }),
    ];
    const partly = await patient.block({ role: 'nurse', except: [{ dataType: 'sexual-health' }] });
    await seenBy(doctor);
    await seenBy(doctor, { dataType: 'sexual-health' });
    await seenBy(psychologist, { dataType: 'document' });
    await patient.post(`/assets/${ids.diary}/mark`, { dataType: 'mental-health' });
    await patient.post(`/assets/${ids.test}/corrections`, { reason: 'Not chlamydia' });
    await patient.revoke({ dataType: 'sexual-health' });
    const asking = { patient: patient.identifier, reason: 'About the chlamydia' };
    const { id: request } = await doctor.post('/consent-requests', {
      ...asking,
      ...doctor.terms({ dataType: 'sexual-health' }),
    });
    await doctor.post('/consent-requests', { ...asking, ...doctor.terms() });

    const shown = await allShownTo(mother);
    const secrets = [ids.test, ids.diary, request, psychologist.name, ...telling.map((r) => r.id)];
    for (const secret of [...secrets, 'sexual', 'mental', 'chlamydia', 'psychologist']) {
      expect(shown).not.toContain(secret);
    }
    for (const open of [ids.note, ordinary.id, partly.id]) expect(shown).toContain(open);

    const entry = (await patient.all('/audit')).find(
      ({ dataType }) => dataType === 'sexual-health',
    );
    const tries = (asset, rule) => [
      mother.call('GET', `/assets/${asset}`),
      mother.call('POST', '/assets/contents', { assets: [{ id: asset }] }),
      mother.call('POST', `/assets/${asset}/mark`, { dataType: 'genetic' }),
      mother.call('POST', `/assets/${asset}/corrections`, { reason: 'Why' }),
      mother.call('POST', '/consents', { effect: 'block', asset }),
      mother.call('POST', '/consents/preview', { asset, mark: null }),
      mother.call('POST', '/consents/preview', { delete: rule }),
      mother.call('GET', `/consents/${rule}/receipt`),
      mother.call('DELETE', `/consents/${rule}`),
    ];
    const said = async (calls) => (await Promise.all(calls)).map(({ body }) => body.detail);
    expect(await said(tries(ids.test, telling[0].id))).toEqual(await said(tries('none', 'none')));
    expect(await verdict(mother.call('GET', `/audit/${entry.id}/receipt`))).toBe('404 not-found');
    expect(await verdict(mother.call('POST', `/consent-requests/${request}/accept`))).toBe(
      '404 not-found',
    );
    const preview = await mother.post('/consents/preview', { add: { effect: 'block' } });
    expect(preview.changes[0].loses).toEqual({
      count: 1,
      dataTypes: [{ dataType: 'document', count: 1 }],
    });
    const grid = { purpose: 'treatment', roles: ['doctor'], dataTypes: ['clinical', 'sensitive'] };
    expect((await mother.post('/consents/grid', grid)).cells).toMatchObject([
      { dataType: 'clinical', shared: 'all' },
    ]);
  });

  it('has nothing that only a sensitive record leads to, nor the labels lent to their own', async () => {
    const ehr = new Source(world.north);
    const child = ehr.patient({ birthDate: aged(15) });
    const by = (id) => ({ performer: [{ reference: `Practitioner/${id}` }] });
    await ehr.send(
      child,
      ...['gp', 'clinic'].map((id) => ({ resourceType: 'Practitioner', id })),
      result('plain', child, 1, by('gp')),
      result('hiv', child, 2, { code: { text: 'HIV viral load' }, ...by('clinic') }),
    );
    // Her record knows better than the clerk how old she is.
    const mother = await guardianOf(world, { identifier: child.number }, aged(5));
    expect((await mother.all('/assets')).map(({ record }) => record).sort()).toEqual([
      'Observation/plain',
      `Patient/${child.id}`,
      'Practitioner/gp',
    ]);
    const attachment = { contentType: 'image/png', data: 'AAAA' };
    const content = { resourceType: 'DocumentReference', content: [{ attachment }] };
    const added = await mother.post('/assets/own', { dataType: 'document', content });
    expect(added.dataTypes).toEqual(['document']);
    const shown = await allShownTo(mother);
    expect(shown).toContain(added.id);
    expect(shown).not.toContain('sexual');
  });

  it("is in the child's trail, whichever route it came by", async () => {
    const { patient, mother } = await family(world, 8);
    await allShownTo(mother);
    await mother.post('/consents/preview', { add: { effect: 'block' } });
    const viewed = (await patient.all('/audit'))
      .filter(({ delegation }) => delegation === mother.delegation)
      .map((entry) => entry.viewed);
    expect(viewed).toEqual(
      expect.arrayContaining([
        ...['listOwnAssets', 'listConsents', 'listAudit', 'exportAudit', 'listMessages'],
        ...['listDeletions', 'listConsentRequests', 'listEmergencies', 'previewChange'],
      ]),
    );
  });
});

describe("a guardian's grant", () => {
  it.each([
    ['revoke', (her) => her.revoke({ dataType: 'document' })],
    ['exception', (her) => her.grant({ except: [{ dataType: 'document' }] })],
    [
      'withdrawal',
      async (her) => her.delete(`/consents/${(await her.grant({ dataType: 'document' })).id}`),
    ],
  ])("does not overturn her own %s from twelve, nor the other parent's", async (_, refuse) => {
    const records = { note: 'document', rash: 'allergy' };
    const [young, older, quarrel] = await Promise.all(
      [11, 12, 5].map((years) => family(world, years, records)),
    );
    await Promise.all([young.patient, older.patient, quarrel.mother].map(refuse));
    for (const { father } of [young, older, quarrel]) await father.grant();
    expect(await young.shared()).toEqual(['note', 'rash']);
    expect([await older.shared(), await quarrel.shared()]).toEqual([['rash'], ['rash']]);
    expect((await quarrel.father.all('/consents')).at(-1).except).toMatchObject([
      { dataType: 'document' },
    ]);

    await quarrel.mother.grant();
    await older.patient.grant();
    expect([await older.shared(), await quarrel.shared()]).toEqual(Array(2).fill(['note', 'rash']));
  });

  it("lifts neither the other parent's block, nor their opt-out, while that one is a guardian", async () => {
    const { mother, father } = await family(world, 5);
    const { id } = await mother.block();
    await mother.post('/emergency-choice', { optOut: true });
    await father.post('/emergency-choice', { optOut: true });
    const undo = async () => [
      await verdict(father.call('DELETE', `/consents/${id}`)),
      await verdict(father.call('POST', '/emergency-choice', { optOut: false })),
    ];
    expect(await undo()).toEqual(Array(2).fill('403 forbidden'));
    await world.north.delete(`/delegations/${mother.delegation}`);
    expect(await undo()).toEqual(['200', '200']);
  });

  it('does not bring her back into a study, or a part of one, that she refused', async () => {
    const { patient, doctor, mother } = await family(world, 14);
    const parts = ['lab-result', 'imaging'].map((id, at) => {
      return { id, title: id, dataTypes: [id], optional: at > 0 };
    });
    const { path } = await openStudy(world, [doctor], { parts });
    const join = (more?) => verdict(mother.call('POST', `${path}/join`, { version: 1, ...more }));
    await patient.post(`${path}/join`, { version: 1 });
    expect(await join({ parts: ['imaging'] })).toBe('403 forbidden');
    await patient.post(`${path}/withdraw`);
    expect(await join()).toBe('403 forbidden');
  });

  it("ends with the guardian's erasure, and what was fetched must go", async () => {
    const { doctor, mother, shared } = await family(world, 5);
    await mother.grant();
    expect(await shared()).toEqual(['note']);
    await mother.adult.post('/erasure', { confirm: true });
    expect(await shared()).toEqual([]);
    expect(await doctor.all('/obligations')).toHaveLength(1);
  });
});

describe('a limited delegation', () => {
  const records = { pills: 'medication', note: 'document', mood: 'mental-health' };

  it('for some data types reads and decides about those alone', async () => {
    const { patient, doctor, ids, seenBy } = await scene(world, records);
    const proxy = await proxyOf(world, patient, { dataTypes: ['medication'] });
    const other = await patient.grant({ dataType: 'document' });
    await seenBy(doctor);
    const shown = await allShownTo(proxy);
    expect([ids.pills, ids.note, ids.mood, other.id].map((id) => shown.includes(id))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    await expect(proxy.grant()).rejects.toThrow('only for: medication');
    await expect(proxy.block()).rejects.toThrow('only for: medication');
    await expect(proxy.grant({ asset: ids.note })).rejects.toThrow('no asset with this id');
    await expect(proxy.post('/emergency-choice', { optOut: true })).rejects.toThrow('forbidden');
    await patient.grant({ role: 'nurse', except: [{ dataType: 'sensitive' }] });
    const grid = { purpose: 'treatment', roles: ['nurse'], dataTypes: ['medication'] };
    expect((await proxy.post('/consents/grid', grid)).cells).toMatchObject([{ shared: 'all' }]);
    const { path } = await openStudy(world, [doctor], {
      parts: [
        { id: 'core', title: 'Pills', dataTypes: ['medication'] },
        { id: 'more', title: 'Notes', dataTypes: ['document'], optional: true },
      ],
    });
    await patient.post(`${path}/join`, { version: 1, parts: ['more'] });
    await expect(proxy.post(`${path}/join`, { version: 1 })).rejects.toThrow('only for');
    await expect(proxy.post(`${path}/withdraw`)).rejects.toThrow('only for');
    await proxy.grant({ dataType: 'medication' });
    expect(await seenBy(doctor)).toEqual(['note', 'pills']);
  });

  it.each(['read', 'decide'])('only to %s opens no route of the other kind', async (only) => {
    const { patient } = await scene(world);
    const proxy = await proxyOf(world, patient, { only });
    for (const { method, path, delegable } of Object.values(routes)) {
      if (!delegable) continue;
      const body = method === 'POST' ? {} : undefined;
      const { status } = await proxy.call(method, path.replace(/:\w+/g, 'x'), body);
      expect(status === 403, path).toBe(![only, 'look'].includes(delegable));
    }
    expect(await patient.all('/delegations')).toMatchObject([{ only }]);
  });
});

describe('after a merge', () => {
  it('her institution sees every delegation and can end it, until the merge is undone', async () => {
    const [ours, theirs] = [await world.north.enrolPatient(), await world.south.enrolPatient()];
    const guardian = await guardianOf({ ...world, north: world.south }, theirs, aged(5));
    const proxy = await proxyOf(world, theirs);
    const merge = { from: theirs.identifier, into: ours.identifier };
    const { id } = await world.south.post('/merges', merge);
    await world.north.post(`/merges/${id}/approve`);
    const overseen = async () =>
      (await world.north.all('/delegations'))
        .map((one) => one.id)
        .filter((one) => [guardian.delegation, proxy.delegation].includes(one));
    expect(await overseen()).toHaveLength(2);
    await world.north.delete(`/delegations/${guardian.delegation}`);
    expect(await verdict(guardian.call('GET', '/assets'))).toBe('409 delegation-ended');

    await world.north.delete(`/merges/${id}`);
    expect(await overseen()).toEqual([]);
    expect(await proxy.get('/me')).toMatchObject({ id: theirs.id });
  });
});

describe('the age', () => {
  it("is the consortium's to change", async () => {
    const { mother, ids } = await family(world, 11, RECORDS);
    for (const member of [world.north, world.south]) {
      await member.post('/proposals', { kind: 'age-of-confidentiality', years: 10 });
    }
    await expect
      .poll(() => verdict(mother.call('GET', `/assets/${ids.test}`)), PATIENTLY)
      .toBe('404 not-found');
    expect(await world.north.get('/me')).toMatchObject({ ageOfConfidentiality: 10 });
  });
});
