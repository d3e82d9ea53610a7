import { describe, expect, it } from 'vitest';
import { care } from '../../src/service/desk/examples/care.js';
import { useConsortium } from '../support/consortium.js';
import { careScene, daysAgo, formOf, onPaper, onTablet, researchScene } from '../support/desk.js';
import { verdict } from '../support/scene.js';

const world = useConsortium();

const BOTH = ['records', 'sensitive'];
const causeOf = async (call) => (await call).body.detail;

describe('a form', () => {
  it('gets a new version only when it changes, and keeps the old ones', async () => {
    const { north } = world;
    const { definition, path } = await formOf(world);
    expect(await north.post('/forms', definition)).toMatchObject({ version: 1 });
    expect(await north.post('/forms', { ...definition, text: 'New' })).toMatchObject({
      version: 2,
    });
    expect((await north.get(`${path}?version=1`)).text).toBe(care.text);
    expect((await north.get(path)).text).toBe('New');
    expect(await verdict(world.south.call('GET', path))).toBe('404 not-found');
  });

  it("says under each part what its rules do, whatever the author's title claims", async () => {
    const rules = [{ role: 'researcher', purpose: 'payment', years: 3 }];
    const parts = [{ id: 'harmless', title: 'Only my own doctor', rules }];
    const { path, clerk } = await formOf(world, { title: 'T', text: 'T', parts });
    const [{ meaning }] = (await clerk.get(`${path}/sheet`)).parts;
    expect(meaning.join(' ')).toMatch(/Who: Researcher.*For: Payment.*Including: .*Mental.*: 3/i);
  });

  it('gives its sheets and its version in a dry run, and stays as it was', async () => {
    const { definition, path } = await formOf(world);
    const tried = (more) => world.north.post('/forms', { ...definition, ...more, dryRun: true });
    const { version, ...sheet } = await world.north.get(`${path}/sheet?language=nl&kind=refusal`);
    const same = await tried({});
    expect([same.version, same.sheets.length]).toEqual([version, 9]);
    expect(same.sheets).toContainEqual({ ...sheet, kind: 'refusal' });
    const next = await tried({ text: 'New' });
    expect([next.version, next.sheets[0].text]).toEqual([2, 'New']);
    expect(await world.north.get(path)).toMatchObject({ version: 1, text: care.text });
  });

  it('takes a typed name on a tablet, and the same name again after a withdrawal', async () => {
    const { form, patient, shared } = await careScene(world);
    const signature = { name: 'Zoë' };
    await form.take(patient, ['records'], { signature });
    await form.take(patient, [], { signature, kind: 'withdrawal' });
    const { id } = await form.take(patient, ['records'], { signature });
    expect(await shared()).toEqual(['note']);
    expect((await form.clerk.get(`/forms/signed/${id}`)).signature).toEqual(signature);
  });

  it('is read in each of its languages, and in no other', async () => {
    const { path, clerk } = await formOf(world);
    const dutch = await clerk.get(`${path}/sheet?language=nl&kind=withdrawal`);
    expect(dutch.parts[0].title).toBe('Zorgverleners mogen mijn gegevens inzien');
    expect(dutch.parts[0].meaning[0]).toMatch(/^Wie: /);
    expect(await causeOf(clerk.call('GET', `${path}/sheet?language=fr`))).toMatch(/en, nl, de/);
  });

  const rule = { purpose: 'care', years: 1 };
  const part = (id, more = {}, optional = false) => ({
    ...{ id, title: id, optional },
    rules: [{ ...rule, ...more }],
  });
  it.each([
    [{ parts: [part('a', { years: undefined })] }, /needs `years` or `to`/],
    [{ parts: [part('a', { role: 'wizard' })] }, /parts\[0\]\.rules\[0\]\.role/],
    [{ parts: [part('a'), part('a')] }, /listed twice/],
    [{ parts: [part('a'), part('b', { dataType: 'genetic' }, true)] }, /overlaps the part "a"/],
    [{ translations: [{ language: 'nl', text: 'T', parts: {} }] }, /no title for "a"/],
    [{ wording: {} }, /wording/],
  ])('is refused with %j', async (more, cause) => {
    const form = { id: 'bad', title: 'T', text: 'T', parts: [part('a')], ...more };
    expect(await causeOf(world.north.call('POST', '/forms', form))).toMatch(cause);
  });

  it('takes no consent once it is retired, but still a withdrawal', async () => {
    const { form, patient, shared } = await careScene(world);
    await form.take(patient, ['records']);
    await world.north.delete(form.path);
    const again = form.clerk.call('POST', `${form.path}/take`, form.filled(patient, BOTH));
    expect([await verdict(again), await shared()]).toEqual(['409 conflict', ['note']]);
    await form.take(patient, [], onTablet({ kind: 'withdrawal' }));
    expect(await shared()).toEqual([]);
  });
});

describe('signing', () => {
  it.each([
    ['in the portal', 'portal', (form, her, parts) => form.sign(her, parts)],
    ['on a tablet', 'tablet', (form, her, parts) => form.take(her, parts)],
  ])('%s grants what she ticks, and refuses what she does not', async (_, way, sign) => {
    const { form, patient, shared } = await careScene(world);
    expect(await form.standing(patient)).toMatchObject({ status: 'not-asked', askAgain: true });
    expect(await sign(form, patient, BOTH)).toMatchObject({ way, standing: { status: 'agreed' } });
    expect(await shared()).toEqual(['mood', 'note']);
    await sign(form, patient, ['records']);
    expect(await shared()).toEqual(['note']);
    expect(await form.standing(patient)).toMatchObject({
      askAgain: false,
      parts: [{ status: 'agreed' }, { status: 'declined' }],
    });
    await sign(form, patient, []);
    expect([await shared(), await form.status(patient)]).toEqual([[], 'declined']);
  });

  it('a refusal ends what she has shared in other ways, and she is not asked again', async () => {
    const { form, patient, shared } = await careScene(world);
    await patient.grant();
    await form.take(patient, ['sensitive'], onPaper({ kind: 'refusal' }));
    expect(await shared()).toEqual(['note']);
    await form.take(patient, [], onPaper({ kind: 'refusal' }));
    expect(await shared()).toEqual([]);
    expect(await form.standing(patient)).toMatchObject({ status: 'declined', askAgain: false });
  });

  it.each(['before', 'after'])(
    'a paper withdrawal beats a consent of the same day that is entered %s it',
    async (order) => {
      const { form, patient, shared } = await careScene(world);
      const day = daysAgo(3);
      const papers = [
        [BOTH, onPaper({ day })],
        [[], onPaper({ day, kind: 'withdrawal' })],
      ];
      for (const paper of order === 'before' ? papers : papers.reverse()) {
        await form.take(patient, ...paper);
      }
      expect([await shared(), await form.status(patient)]).toEqual([[], 'withdrawn']);
      await form.take(patient, BOTH, onPaper({ day: daysAgo(2) }));
      expect([await shared(), await form.status(patient)]).toEqual([['mood', 'note'], 'agreed']);
    },
  );

  it('an old paper consent does not undo what she has refused since', async () => {
    const { form, patient, shared } = await careScene(world);
    await patient.revoke({ dataType: 'mental-health' });
    await form.take(patient, BOTH, onPaper({ day: daysAgo(10) }));
    expect(await shared()).toEqual(['note']);
  });

  it('paper that lacks the part which the form needs grants nothing', async () => {
    const { form, patient, shared } = await careScene(world);
    await form.take(patient, ['sensitive'], onPaper());
    expect([await shared(), await form.status(patient)]).toEqual([[], 'declined']);
  });

  it('a withdrawal on an old sheet ends what she agreed to in a wider version', async () => {
    const { form, patient, shared } = await careScene(world, {
      parts: [care.parts[0]],
      translations: [],
    });
    await world.north.post('/forms', { ...care, id: form.id });
    await form.sign(patient, BOTH, { version: 2 });
    await form.take(patient, [], onTablet({ kind: 'withdrawal' }));
    expect(await shared()).toEqual([]);
  });

  it('keeps new data apart from earlier data', async () => {
    const { form, patient, shared } = await researchScene(world, { check: false });
    await form.sign(patient, ['data']);
    expect(await shared()).toEqual(['new']);
    await form.sign(patient, ['data', 'earlier-data']);
    expect(await shared()).toEqual(['new', 'old']);
    await form.sign(patient, ['earlier-data'], { kind: 'withdrawal' });
    expect([await shared(), await form.status(patient)]).toEqual([['new'], 'agreed']);
  });

  it.each([
    [['records'], { day: daysAgo(-2), scan: onPaper().scan }, /day: is in the future/],
    [['records'], { scan: onPaper().scan }, /day: is needed/],
    [['records'], {}, /either a scan or a signature/],
    [['records'], onPaper({ scan: btoa('<html>') }), /a PDF, a PNG or a JPEG/],
    [['records'], { signature: { strokes: [[[1, 1]]] } }, /has no line in it/],
    [['records'], onTablet({ signer: { name: 'A', relation: 'Aunt' } }), /until: is needed/],
    [['records'], onTablet({ version: 7 }), /no such version/],
    [['sensitive'], onTablet(), /takes the part "records"/],
    [['kidney'], onTablet(), /no part "kidney"/],
  ])('is refused, and leaves nothing, in case %#', async (parts, how, cause) => {
    const [form, patient] = await Promise.all([formOf(world), world.north.enrolPatient()]);
    const taken = form.clerk.call('POST', `${form.path}/take`, form.filled(patient, parts, how));
    expect(await causeOf(taken)).toMatch(cause);
    expect([await patient.all('/forms/signed'), await patient.all('/consents')]).toEqual([[], []]);
  });

  it("is not for another member's patient, nor shown to another member or patient", async () => {
    const { form, patient } = await careScene(world);
    const stranger = await world.south.enrolPatient();
    const taken = form.clerk.call('POST', `${form.path}/take`, form.filled(stranger, BOTH));
    expect(await verdict(taken)).toBe('404 not-found');
    const { id } = await form.take(patient, BOTH, onPaper());
    for (const other of [world.south, stranger, await world.north.enrolPatient()]) {
      for (const end of ['', '/copy', '/scan']) {
        expect(await verdict(other.call('GET', `/forms/signed/${id}${end}`))).toBe('404 not-found');
      }
    }
    const invalidated = world.south.call('POST', `/forms/signed/${id}/invalidate`, { note: 'No' });
    expect(await verdict(invalidated)).toBe('404 not-found');
  });
});

describe('a check', () => {
  const checked = () => careScene(world, { check: true });
  const waiting = async ({ form }) =>
    (await form.clerk.all('/forms/signed/waiting')).filter((one) => one.form === form.id);

  it('holds the grants back until a second person passes them, but no refusal', async () => {
    const cast = await checked();
    const { form, patient, shared } = cast;
    await patient.grant({ dataType: 'mental-health' });
    const signed = await form.take(patient, ['records']);
    expect([await shared(), signed.standing.status]).toEqual([[], 'unchecked']);
    expect(await waiting(cast)).toMatchObject([{ id: signed.id, changedBy: form.clerk.name }]);
    for (const unfit of [form.clerk, world.north]) {
      const passed = unfit.call('POST', `/forms/signed/${signed.id}/check`, { finding: 'passed' });
      expect(await verdict(passed)).toBe('403 forbidden');
    }
    await form.pass(signed);
    expect([await shared(), await waiting(cast)]).toEqual([['note'], []]);
  });

  it('that comes after her withdrawal grants nothing', async () => {
    const { form, patient, shared } = await checked();
    const signed = await form.take(patient, BOTH);
    await form.sign(patient, [], { kind: 'withdrawal' });
    await form.pass(signed);
    expect([await shared(), await form.status(patient)]).toEqual([[], 'withdrawn']);
  });

  it('does not bring back a grant that she has deleted', async () => {
    const { form, patient, shared } = await checked();
    const signed = await form.take(patient, ['records']);
    await form.pass(signed);
    const grant = (await patient.all('/consents')).find(({ effect }) => effect === 'grant');
    await patient.delete(`/consents/${grant.id}`);
    await form.act(form.colleague, signed, 'check', { finding: 'faulted', note: 'Smudged' });
    await form.pass(signed);
    expect([await shared(), await form.status(patient)]).toEqual([[], 'withdrawn']);
  });

  it('keeps a fault and its correction in the history, with what stood there before', async () => {
    const { form, patient, doctor, shared } = await checked();
    const signed = await form.take(patient, BOTH, onPaper());
    await form.pass(signed);
    await shared();
    await form.act(form.officer, signed, 'check', { finding: 'faulted', note: 'One tick only' });
    expect([await shared(), await doctor.all('/obligations')]).toMatchObject([
      [],
      [{ assets: { length: 2 } }],
    ]);
    expect(await form.standing(patient)).toMatchObject({ askAgain: true, why: 'faulty' });
    const changed = { version: 1, parts: ['records'], day: daysAgo(0) };
    await form.act(form.clerk, signed, 'correct', { note: 'Mistyped', changed });
    expect(await shared()).toEqual([]);
    const stale = { finding: 'passed', steps: 3 };
    await expect(form.act(form.colleague, signed, 'check', stale)).rejects.toThrow(/has changed/);
    const { history } = await form.pass(signed);
    expect(await shared()).toEqual(['note']);
    expect(history).toMatchObject([
      { act: 'taken', staff: form.clerk.name },
      { act: 'passed', staff: form.colleague.name },
      { act: 'faulted', staff: form.officer.name, note: 'One tick only' },
      { act: 'corrected', before: { parts: BOTH } },
      { act: 'passed' },
    ]);
  });

  it('is needed before an invalidation lifts a refusal', async () => {
    const { form, patient, shared } = await checked();
    await patient.grant();
    const paper = onPaper({ kind: 'withdrawal' });
    const signed = await form.take(patient, [], paper);
    await form.act(form.clerk, signed, 'invalidate', { note: 'Of her sister' });
    expect(await shared()).toEqual([]);
    await form.pass(signed);
    expect([await shared(), await form.status(patient)]).toEqual([['mood', 'note'], 'not-asked']);
    await expect(form.take(patient, [], paper)).rejects.toThrow(/was entered before/);
  });

  it('cannot change or lift what she has signed herself', async () => {
    const { form, patient } = await checked();
    const own = await form.sign(patient, [], { kind: 'refusal' });
    const drawn = await form.take(patient, ['records']);
    const changed = { version: 1, parts: BOTH };
    await expect(form.act(form.clerk, own, 'invalidate', { note: 'No' })).rejects.toThrow(/portal/);
    await expect(form.act(form.clerk, drawn, 'correct', { note: 'No', changed })).rejects.toThrow(
      /only she can change it/,
    );
  });
});

describe('her status', () => {
  it('is withdrawn once her own rules leave nothing of the form, and tells no more', async () => {
    const { form, patient } = await careScene(world);
    await form.take(patient, BOTH);
    const look = () => form.clerk.post('/patients/view', { patient: patient.identifier });
    const before = await look();
    await patient.block({ dataType: 'sexual-health' });
    await patient.grant({ purpose: 'research' });
    expect(await look()).toEqual(before);
    await patient.revoke({ purpose: 'care' });
    expect(await form.standing(patient)).toMatchObject({ status: 'withdrawn', askAgain: false });
  });

  it('says to ask her again when it has ended, ends soon, or has a version to read', async () => {
    const { form, patient } = await careScene(world);
    const reason = async () => (await form.standing(patient)).why;
    await form.take(patient, BOTH, onPaper({ day: daysAgo(11 * 366) }));
    expect([await form.status(patient), await reason()]).toEqual(['expired', 'expired']);
    await form.take(patient, BOTH, onPaper({ day: daysAgo(10 * 365 - 30) }));
    expect([await form.status(patient), await reason()]).toEqual(['agreed', 'expires-soon']);
    await form.take(patient, BOTH);
    await world.north.post('/forms', { ...form.definition, text: 'A typo mended' });
    expect(await reason()).toBeUndefined();
    await world.north.post('/forms', { ...form.definition, askAgain: true });
    expect([await form.status(patient), await reason()]).toEqual(['agreed', 'new-version']);
  });

  it('is in her trail at each look, also under a repeated Idempotency-Key', async () => {
    const { form, patient } = await careScene(world);
    const about = [{ patient: patient.identifier }, { 'idempotency-key': 'the same' }];
    await form.clerk.post(`${form.path}/status`, ...about);
    await form.clerk.post(`${form.path}/status`, ...about);
    const looks = (await patient.all('/audit')).filter(({ action }) => action === 'viewPatient');
    expect(looks).toHaveLength(2);
  });
});
