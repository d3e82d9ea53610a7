import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { scene, verdict } from '../support/scene.js';
import { bind, fileKey, signedBy } from '../support/signer.js';
import { EDITION, openStudy } from '../support/studies.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();
const RECORDS = { lab: 'lab-result', genes: 'genetic', scan: 'imaging' };

async function setting() {
  const cast = await scene(world, RECORDS);
  const researcher = await world.south.enrolProcessor('researcher');
  const study = await openStudy(world, [researcher]);
  const { patient } = cast;
  return {
    ...cast,
    ...study,
    researcher,
    join: (body = {}) => patient.post(`${study.path}/join`, { version: 1, ...body }),
    revise: (more) => world.south.post(`${study.path}/versions`, { ...EDITION, ...more }),
    seen: () => cast.seenBy(researcher, { purpose: study.id }),
    standing: async () => (await patient.get(study.path)).participation,
    news: async () => (await patient.all('/messages?news=true')).map(({ action }) => action),
    owed: async () => (await researcher.all('/obligations')).map(({ reason }) => reason),
    async feed(id?) {
      const capacity = { role: 'researcher', institution: 'south' };
      id ??= (await researcher.post(`${study.path}/feed`, capacity)).id;
      await researcher.untilDone(id);
      const lines = await researcher.lines(`${study.path}/feed/${id}`);
      const summary = lines.map(({ action, content }) => `${action} ${content?.name ?? ''}`.trim());
      return { id, lines, summary };
    },
  };
}

describe('a study', () => {
  it('becomes a leaf under research once a majority agrees, for patients to browse', async () => {
    const draft = { ...EDITION, id: 'hearts', parent: 'research', title: 'Hearts', team: [] };
    const { state, proposal } = await world.south.post('/studies', draft);
    const patient = await world.east.enrolPatient();
    expect([state, await verdict(patient.call('GET', '/studies/hearts'))]).toEqual([
      'proposed',
      '404 not-found',
    ]);
    expect(await world.east.all('/proposals')).toMatchObject([{ study: { text: EDITION.text } }]);
    await world.east.post(`/proposals/${proposal}/approve`);
    expect((await patient.get('/hierarchies')).purpose).toContainEqual({
      id: 'hearts',
      parent: 'research',
      label: 'Hearts',
      leaf: true,
    });
    expect((await patient.all('/studies')).find(({ id }) => id === 'hearts')).toMatchObject({
      state: 'open',
      sponsor: 'south',
      duo: [{ label: 'disease specific research' }, { label: 'non-commercial use only' }],
    });
  });

  it.each([
    [{ parent: 'care' }, '400 parent'],
    [{ parent: 'cancer-research' }, '409 purpose'],
    [{ id: 'cancer-research' }, '409 id'],
    [{ duo: ['DUO:0000046'] }, '400 duo'],
    [{ duo: ['DUO:9999999'] }, '400 duo[0]'],
    [{ team: ['nobody'] }, '404 team'],
    [{ to: '2020' }, '400 to'],
    [
      { parts: [...EDITION.parts, { id: 'all', title: 'All', dataTypes: ['results'] }] },
      '400 parts[2].dataTypes',
    ],
  ])('with %j is refused', async (fields, expected) => {
    const draft = {
      ...EDITION,
      id: 'new',
      parent: 'disease-research',
      title: 'New',
      team: [],
      ...fields,
    };
    const { status, body } = await world.south.call('POST', '/studies', draft);
    expect(`${status} ${body.detail.split(':')[0]}`).toBe(expected);
  });

  it('gets the parts that she chose, for its team alone, until she withdraws', async () => {
    const { patient, id, path, join, seen, owed, researcher } = await setting();
    expect(await seen()).toEqual([]);
    await join();
    expect(await seen()).toEqual(['lab']);
    await expect(join()).rejects.toThrow('already-answered');
    await join({ parts: ['genes'] });
    expect(await seen()).toEqual(['genes', 'lab']);
    const outsider = await world.south.enrolProcessor('researcher');
    await expect(outsider.request(patient, { purpose: id })).rejects.toThrow('not-on-team');
    await expect(outsider.cohort({ purpose: id })).rejects.toThrow('not-on-team');
    await expect(outsider.get(`${path}/enrolment`)).rejects.toThrow('not-on-team');
    await expect(world.north.get(`${path}/enrolment`)).rejects.toThrow('not-on-team');
    expect(await researcher.get(`${path}/enrolment`)).toMatchObject({
      joined: 1,
      parts: [{ chosenBy: 1 }, { chosenBy: 1 }],
    });
    const [grant] = await patient.all('/consents');
    expect((await patient.get(`/consents/${grant.id}/receipt`)).rule.wording.text).toBe(
      EDITION.text,
    );

    await patient.post(`${path}/withdraw`);
    expect([await seen(), await owed()]).toEqual([[], ['consent-ended']]);
    expect(await verdict(patient.call('POST', `${path}/withdraw`))).toBe('409 conflict');
    expect(await world.south.get(`${path}/enrolment`)).toMatchObject({ joined: 0, withdrawn: 1 });
  });

  it('gets no more than it asks under a wide grant, which does not undo her choice of parts', async () => {
    const { patient, path, join, seen } = await setting();
    const wide = await patient.grant({ purpose: 'research' });
    expect(await seen()).toEqual(['genes', 'lab']);
    await join();
    expect(await seen()).toEqual(['lab']);
    await patient.post(`${path}/withdraw`);
    expect(await seen()).toEqual([]);
    await join({ parts: ['genes'] });
    await patient.block({ dataType: 'sensitive' });
    expect(await seen()).toEqual(['lab']);
    await patient.delete(`/consents/${wide.id}`);
  });

  it('needs new consent for a version that asks for more, and keeps the old meanwhile', async () => {
    const { patient, path, join, revise, seen, standing, news } = await setting();
    await join();
    await revise({ text: 'The same, in better words.' });
    await expect.poll(news, PATIENTLY).toContain('reviseStudy');
    expect(await standing()).toMatchObject({ state: 'joined' });

    await revise({ parts: [{ id: 'core', title: 'More', dataTypes: ['results'] }] });
    expect([await seen(), await standing()]).toMatchObject([
      ['lab'],
      { state: 'needs-consent', paused: false },
    ]);
    await expect.poll(news, PATIENTLY).toContain('askStudyConsent');
    await expect(join({ version: 2 })).rejects.toThrow('study-changed');
    await join({ version: 3 });
    expect(await seen()).toEqual(['lab', 'scan']);
    expect((await patient.get(`${path}?version=1`)).text).toBe(EDITION.text);
  });

  it('loses at once what a version drops, and everything when its use is widened', async () => {
    const { join, revise, seen, standing, owed } = await setting();
    await join({ parts: ['genes'] });
    await seen();
    await revise({ parts: EDITION.parts.slice(0, 1) });
    expect(await seen()).toEqual(['lab']);
    await expect.poll(owed, PATIENTLY).toHaveLength(1);

    await revise({ duo: ['DUO:0000007'] });
    expect([await seen(), await standing()]).toMatchObject([
      [],
      { state: 'needs-consent', paused: true },
    ]);
    await expect.poll(owed, PATIENTLY).toHaveLength(2);
    await join({ version: 3 });
    expect(await seen()).toEqual(['lab']);
  });

  it("is its sponsor's to change, and obliges whoever leaves the team", async () => {
    const { path, join, seen, owed } = await setting();
    await join();
    await seen();
    for (const [step, body] of [['team', { team: [] }], ['versions', EDITION], ['close']]) {
      expect(await verdict(world.north.call('POST', `${path}/${step}`, body))).toBe(
        '403 forbidden',
      );
    }
    await world.south.post(`${path}/team`, { team: [] });
    await expect(seen()).rejects.toThrow('not-on-team');
    await expect.poll(owed, PATIENTLY).toEqual(['role-lost']);
  });

  it('takes nobody and gives nothing once closed, and can still be left', async () => {
    const { patient, researcher, id, path, join, revise, seen, owed, news } = await setting();
    await join();
    const access = await researcher.request(patient, { purpose: id });
    await researcher.download(access);
    await world.south.post(`${path}/close`);
    const steps = [
      () => join({ parts: ['genes'] }),
      seen,
      () => researcher.download(access),
      () => revise({}),
      () => world.south.post(`${path}/close`),
    ];
    for (const step of steps)
      await expect(step()).rejects.toThrow(/"status":409,"code":"study-closed"/);
    await expect.poll(news, PATIENTLY).toContain('closeStudy');
    expect(await owed()).toEqual([]);
    await patient.post(`${path}/withdraw`);
    expect(await owed()).toEqual(['consent-ended']);
  });

  it('counts her as withdrawn once its last grant is gone, whoever ended that', async () => {
    const { patient, path, join, standing } = await setting();
    await join({ parts: ['genes'] });
    const states = [];
    for (const { id } of await patient.all('/consents')) {
      await patient.delete(`/consents/${id}`);
      states.push((await standing()).state);
    }
    const parent = await world.east.enrolPatient();
    const guardianship = {
      patient: patient.identifier,
      guardian: parent.identifier,
      birthDate: '2025-01-01',
    };
    const { id, to } = await world.north.post('/delegations', guardianship);
    const { participation } = await parent.under(id).post(`${path}/join`, { version: 1 });
    await world.north.delete(`/delegations/${id}`);
    expect([participation.to, ...states, (await standing()).state]).toEqual([
      to,
      'joined',
      'withdrawn',
      'withdrawn',
    ]);
  });

  it('is joined only under her signature, if she has a key', async () => {
    const { patient, id, path, join } = await setting();
    const key = fileKey();
    await bind(patient, key);
    await expect(join()).rejects.toThrow('signature-required');
    await patient.post(
      `${path}/join`,
      { version: 1 },
      await signedBy(patient, key, 'joinStudy', { id, version: 1 }),
    );
    expect((await patient.post(`${path}/withdraw`)).participation.state).toBe('withdrawn');
  });
});

describe("a study's feed", () => {
  it('has what to add and delete since the last download, by pseudonym', async () => {
    const { patient, nurse, researcher, path, join, feed } = await setting();
    await join({ parts: ['genes'] });
    const first = await feed();
    expect(first.summary.sort()).toEqual(['add genes', 'add lab']);
    expect(JSON.stringify(first.lines)).not.toContain(patient.id);
    expect((await feed(first.id)).lines).toEqual(first.lines);
    expect((await feed()).lines).toEqual([]);
    await expect(feed(first.id)).rejects.toThrow('not your latest');

    await nurse.add(patient, 'lab-result', { name: 'later' });
    await join();
    await researcher.post(`${path}/feed`, { role: 'researcher', institution: 'south' });
    const second = await feed();
    expect(second.summary).toEqual(['delete', 'add later']);
    expect(new Set([...first.lines, ...second.lines].map((line) => line.patient)).size).toBe(1);
    expect(await researcher.all('/obligations')).toMatchObject([
      { id: second.lines[0].obligation },
    ]);

    await patient.post(`${path}/withdraw`);
    await join();
    const third = (await feed()).summary;
    expect([third[0], third.slice(1).sort()]).toEqual(['delete', ['add lab', 'add later']]);
    await patient.post('/erasure', { confirm: true });
    expect((await feed()).lines).toMatchObject([
      { action: 'delete', patient: first.lines[0].patient },
    ]);
    expect(await researcher.get(`${path}/enrolment`)).toMatchObject({ joined: 0, withdrawn: 0 });
  });
});
