// Signed forms where they meet merges, erasure, delegates, bound keys and imports.
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { careScene, daysAgo, formOf, onPaper, onTablet } from '../support/desk.js';
import { aged, guardianOf, proxyOf } from '../support/family.js';
import { scene, verdict } from '../support/scene.js';
import { bind, fileKey, signedBy } from '../support/signer.js';
import { result, Source, valuesFor } from '../support/source.js';
import { visitingPatient } from '../support/visitor.js';

const world = useConsortium({ consortiumLimits: { smallestCount: 1 } });

const BOTH = ['records', 'sensitive'];
const signedCount = async ({ clerk, id }) =>
  (await clerk.get(`/figures?form=${id}&months=2`)).form.signed.reduce((n, m) => n + m.count, 0);

it('a consent on which nothing is ticked is told to her as a refusal', async () => {
  const { form, patient } = await careScene(world);
  await form.take(patient, [], onPaper());
  expect((await patient.get('/messages?limit=1')).items[0].text).toContain('entered your refusal');
});

describe('a merge', () => {
  async function twins() {
    const [cast, other] = await Promise.all([careScene(world), scene(world, { own: 'allergy' })]);
    const pair = { from: other.patient.identifier, into: cast.patient.identifier };
    const ofOther = () => other.seenBy(cast.doctor, { to: undefined });
    return {
      ...cast,
      twin: other.patient,
      ofOther,
      merge: () => world.north.post('/merges', pair),
    };
  }

  it('brings the forms of both together, and its undoing gives each her own', async () => {
    const { form, patient, twin, shared, ofOther, merge } = await twins();
    const paper = onPaper({ day: daysAgo(1), kind: 'withdrawal' });
    await form.take(patient, BOTH, onPaper({ day: daysAgo(2) }));
    const { id } = await form.take(twin, [], paper);
    const merged = await merge();
    expect([await shared(), await form.status(patient)]).toEqual([[], 'withdrawn']);
    const scan = await patient.call('GET', `/forms/signed/${id}/scan`);
    expect(scan.bytes.toString('base64')).toBe(paper.scan);

    await world.north.delete(`/merges/${merged.id}`);
    expect([await shared(), await ofOther()]).toEqual([['mood', 'note'], []]);
    expect([await form.status(patient), await form.status(twin)]).toEqual(['agreed', 'withdrawn']);
    expect(await verdict(patient.call('GET', `/forms/signed/${id}/scan`))).toBe('404 not-found');
    expect(await signedCount(form)).toBe(1);
  });

  it('leaves a consent that was signed meanwhile in doubt, and granting for neither', async () => {
    const { form, patient, twin, shared, ofOther, merge } = await twins();
    const merged = await merge();
    const signed = await form.take(patient, BOTH);
    expect(await shared()).toEqual(['mood', 'note', 'own']);
    await world.north.delete(`/merges/${merged.id}`);
    expect([await shared(), await ofOther()]).toEqual([[], []]);
    expect([await patient.all('/forms/signed'), await twin.all('/forms/signed')]).toEqual([[], []]);
    expect(await form.clerk.all('/forms/signed/waiting')).toMatchObject([{ state: 'in-doubt' }]);
    await expect(form.pass(signed)).rejects.toThrow(/either of two people/);
    await form.act(form.clerk, signed, 'invalidate', { note: 'Entered for the other' });
    expect(await form.clerk.all('/forms/signed/waiting')).toEqual([]);
  });

  it('that is undone has a form checked again that was passed meanwhile', async () => {
    const { patient, twin, ofOther, merge } = await twins();
    const form = await formOf(world, undefined, { check: true });
    const signed = await form.take(twin, BOTH);
    const merged = await merge();
    await form.pass(signed);
    await world.north.delete(`/merges/${merged.id}`);
    expect([await form.status(patient), await form.status(twin)]).toEqual([
      'not-asked',
      'unchecked',
    ]);
    expect(await ofOther()).toEqual([]);
    await form.pass(signed);
    expect([await form.status(twin), await ofOther()]).toEqual(['agreed', ['own']]);
  });

  it("that is undone keeps a withdrawal of meanwhile, and the desk's stop, for both", async () => {
    for (const refuse of [
      ({ form, patient }) => form.take(patient, [], onTablet({ kind: 'withdrawal' })),
      ({ form, patient }) => form.clerk.post('/patients/stop', { patient: patient.identifier }),
    ]) {
      const cast = await twins();
      await Promise.all([cast.patient.grant(), cast.twin.grant()]);
      const merged = await cast.merge();
      await refuse(cast);
      await world.north.delete(`/merges/${merged.id}`);
      expect([await cast.shared(), await cast.ofOther()]).toEqual([[], []]);
    }
  });
});

describe('her erasure', () => {
  it('takes her forms, their scans, her place in the search and her share in the figures', async () => {
    const { form, patient } = await careScene(world, { check: true });
    const { id } = await form.take(patient, BOTH, onPaper());
    expect(await signedCount(form)).toBe(1);
    await patient.post('/erasure', { confirm: true });
    expect(await verdict(form.clerk.call('GET', `/forms/signed/${id}/scan`))).toBe('404 not-found');
    const waiting = await form.clerk.all('/forms/signed/waiting');
    const found = await form.clerk.post('/patients/search', { search: patient.name });
    expect([waiting.filter((one) => one.id === id), found.items]).toEqual([[], []]);
    expect(await signedCount(form)).toBe(0);
    expect(JSON.stringify(await world.north.all('/audit'))).not.toContain(patient.name);
  });

  it('is not undone by a paper consent from before it', async () => {
    const { form, patient } = await careScene(world);
    await patient.post('/erasure', { confirm: true });
    await world.north.post('/patients', { name: 'Back', identifiers: [patient.identifier] });
    const signed = await form.take(patient, BOTH, onPaper({ day: daysAgo(5) }));
    expect(signed.hindrance).toMatch(/before she had her data erased/);
    expect(await (await world.north.invitePatient(patient.identifier)).all('/consents')).toEqual(
      [],
    );
  });
});

describe('someone who signs for her', () => {
  it('is named on the form, and as a proxy needs the right to decide', async () => {
    const { form, patient, shared } = await careScene(world);
    const looker = await proxyOf(world, patient, { only: 'read' });
    await expect(form.sign(looker, BOTH)).rejects.toThrow(/forbidden/);
    const son = await proxyOf(world, patient);
    const { signer } = await form.sign(son, BOTH);
    expect(signer).toEqual({ name: son.adult.name, relation: 'proxy' });
    expect(await shared()).toEqual(['mood', 'note']);
  });

  it.each(['portal', 'desk'])('for a child grants no longer than her youth (%s)', async (where) => {
    const { form, patient } = await careScene(world);
    const mother = await guardianOf(world, patient, aged(10));
    const signer = { name: 'Mother', relation: 'Mother' };
    const { standing } = await (where === 'portal'
      ? form.sign(mother, ['records'])
      : form.take(patient, ['records'], onTablet({ signer })));
    expect(standing.status).toBe('agreed');
    expect(Date.parse(standing.until)).toBeLessThan(Date.parse(daysAgo(-8 * 366)));
  });
});

describe('a key that she has bound', () => {
  it('is needed for her consent, which the desk cannot give, and not for her no', async () => {
    const [form, patient] = await Promise.all([formOf(world), visitingPatient(world.north)]);
    const key = fileKey();
    await bind(patient, key);
    expect((await form.take(patient, BOTH)).hindrance).toMatch(/has bound a key/);
    expect(await form.status(patient)).not.toBe('agreed');
    await expect(form.sign(patient, BOTH)).rejects.toThrow(/signature-required/);
    const choice = { version: 1, parts: BOTH };
    const headers = await signedBy(patient, key, 'signForm', { id: form.id, ...choice });
    await patient.post(`${form.path}/sign`, { ...choice, signature: { name: 'Me' } }, headers);
    expect(await form.status(patient)).toBe('agreed');
    await form.take(patient, [], onTablet({ kind: 'withdrawal' }));
    expect(await form.status(patient)).toBe('withdrawn');
  });
});

it('covers a whole record of a patient with no account, through each nightly import', async () => {
  const ehr = new Source(world.north);
  const her = ehr.patient();
  const results = Array.from({ length: 300 }, (_, at) => result(`r${at}`, her, at));
  await ehr.send(her, ...results);
  const [form, doctor] = await Promise.all([formOf(world), world.south.enrolProcessor()]);
  const terms = doctor.terms;
  doctor.terms = () => terms({ to: undefined });
  await form.take({ identifier: her.number }, ['records']);
  await ehr.send(her, ...results);
  expect(await valuesFor(doctor, her)).toHaveLength(300);
  await form.take({ identifier: her.number }, [], onPaper({ kind: 'withdrawal' }));
  await ehr.send(her, ...results);
  expect(await valuesFor(doctor, her)).toEqual([]);
  expect((await doctor.all('/obligations')).flatMap(({ assets }) => assets)).toHaveLength(301);
});
