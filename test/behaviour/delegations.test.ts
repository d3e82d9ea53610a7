import { describe, expect, it } from 'vitest';
import * as routes from '../../src/http/routes.js';
import { useConsortium } from '../support/consortium.js';
import { scene, verdict } from '../support/scene.js';
import { bind, fileKey, signedBy } from '../support/signer.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium();
const YEAR = new Date().getUTCFullYear();

/** The delegate is a patient of east, and so acts through another node than hers. */
async function withProxy(to = '2090') {
  const cast = await scene(world);
  const delegate = await world.east.enrolPatient();
  const { id, code } = await cast.patient.post('/delegations', { name: 'My son', to });
  await delegate.post('/delegations/accept', { code });
  return { ...cast, id, code, delegate, acting: delegate.under(id) };
}

async function withGuardian(more = {}) {
  const cast = await scene(world);
  const delegate = await world.east.enrolPatient();
  const record = (fields) =>
    world.north.post('/delegations', {
      patient: cast.patient.identifier,
      guardian: delegate.identifier,
      birthDate: `${YEAR - 10}-06-15`,
      ...fields,
    });
  const made = await record(more);
  return { ...cast, made, record, delegate, acting: delegate.under(made.id) };
}

describe('a proxy', () => {
  it('decides and reads for her, under their own name', async () => {
    const { patient, doctor, delegate, acting, id, ids, seenBy } = await withProxy();
    expect(await acting.get('/me')).toMatchObject({ id: patient.id, delegate: delegate.name });
    const rule = await acting.grant();
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await acting.get(`/assets/${ids.note}`)).toEqual({ name: 'note' });
    expect(await patient.all('/consents')).toMatchObject([{ madeBy: { name: delegate.name } }]);
    const acts = (await patient.all('/messages?news=true')).filter(
      (one) => one.actor?.id === delegate.id,
    );
    expect(acts.map(({ action, delegation }) => [action, delegation])).toEqual(
      ['viewDataAsset', 'updateConsent', 'acceptDelegation'].map((action) => [action, id]),
    );
    expect(await delegate.all('/consents')).toEqual([]);
    const own = await delegate.all('/audit');
    expect(own[0]).toMatchObject({ action: 'actAsDelegate', delegation: id });
    expect(JSON.stringify(own)).not.toMatch(new RegExp(`${rule.id}|${ids.note}`));

    await acting.delete(`/consents/${rule.id}`);
    expect(JSON.stringify(await doctor.all('/audit'))).not.toMatch(
      new RegExp(`${id}|${delegate.name}`),
    );
  });

  it('begins only with her code, once, and ends when she says', async () => {
    const { patient, delegate, acting, id, code } = await withProxy();
    const stranger = await world.east.enrolPatient();
    const accept = (who, text) => verdict(who.call('POST', '/delegations/accept', { code: text }));
    expect([await accept(stranger, code), await accept(stranger, 'guess')]).toEqual([
      '409 already-answered',
      '404 not-found',
    ]);
    expect(await verdict(stranger.under(id).call('GET', '/consents'))).toBe('404 not-found');
    expect(await verdict(patient.under(id).call('GET', '/consents'))).toBe('403 forbidden');
    for (const party of [stranger, world.north]) {
      expect(await verdict(party.call('DELETE', `/delegations/${id}`))).toBe('404 not-found');
    }
    const unused = await patient.post('/delegations', { name: 'A neighbour', to: '2090' });
    expect(await accept(patient, unused.code)).toBe('409 conflict');
    await patient.delete(`/delegations/${unused.id}`);
    expect(await accept(stranger, unused.code)).toBe('409 delegation-ended');

    const rule = await acting.grant();
    await patient.delete(`/delegations/${id}`);
    await expect(acting.revoke()).rejects.toThrow('delegation-ended');
    expect(await verdict(acting.call('GET', '/assets'))).toBe('409 delegation-ended');
    expect(await delegate.all('/delegations')).toMatchObject([{ you: 'delegate', state: 'ended' }]);
    expect(await patient.all('/consents')).toMatchObject([{ id: rule.id }]);
  });

  it('can do nothing once it has expired, and both are told before', async () => {
    const { patient, delegate, acting } = await withProxy(secondsFromNow(8));
    await expect
      .poll(() => verdict(acting.call('GET', '/consents')), PATIENTLY)
      .toBe('409 delegation-ended');
    const { body } = await acting.call('POST', '/consents', { effect: 'block' });
    expect(body.detail).toBe('This delegation has expired');
    for (const party of [patient, delegate]) {
      expect((await party.all('/messages?news=true')).map(({ action }) => action)).toContain(
        'remindOfDelegation',
      );
    }
  });

  it('cannot use any other route as her, or undo what she closed', async () => {
    const { patient, doctor, acting, id, ids } = await withProxy();
    const others = Object.values(routes).filter(
      ({ callers, delegable }) => callers.includes('patient') && !delegable,
    );
    expect(others.map(({ path }) => path)).toEqual(
      expect.arrayContaining([
        '/erasure',
        '/tokens',
        '/delegations',
        '/signing-key',
        '/mail',
        '/export',
      ]),
    );
    for (const { method, path } of others) {
      expect(await verdict(acting.call(method, path.replace(/:\w+/g, 'x'))), path).toBe(
        '403 forbidden',
      );
    }
    expect(await verdict(doctor.under(id).call('GET', '/me'))).toBe('403 forbidden');

    const [hers, theirs] = [await patient.block(), await acting.block()];
    await patient.post(`/assets/${ids.note}/mark`, { dataType: 'genetic' });
    await patient.post('/emergency-choice', { optOut: true });
    await acting.post('/emergency-choice', { optOut: true });
    const answers = [
      acting.call('DELETE', `/consents/${hers.id}`),
      acting.call('POST', `/assets/${ids.note}/mark`, { dataType: null }),
      acting.call('POST', '/emergency-choice', { optOut: false }),
      acting.call('DELETE', `/consents/${theirs.id}`),
    ];
    expect(await Promise.all(answers.map(verdict))).toEqual([
      ...Array(3).fill('403 forbidden'),
      '200',
    ]);
  });

  it('is named, and widens, only under her own key if she has one', async () => {
    const { patient, acting } = await withProxy();
    const key = fileKey();
    await bind(patient, key);
    await expect(acting.grant()).rejects.toThrow('signature-required');
    await acting.revoke();
    const body = { name: 'Another', to: '2090' };
    await expect(patient.post('/delegations', body)).rejects.toThrow('signature-required');
    await patient.post('/delegations', body, await signedBy(patient, key, 'nameProxy', body));
  });

  it('keeps nothing of her once she is erased', async () => {
    const { patient, delegate, acting } = await withProxy();
    await patient.post('/erasure', { confirm: true });
    expect(await verdict(acting.call('GET', '/me'))).toBe('404 not-found');
    expect(
      JSON.stringify([await delegate.all('/audit'), await delegate.all('/delegations')]),
    ).not.toContain(patient.name);
  });
});

describe('a guardian', () => {
  it('grants no further than the day that she comes of age', async () => {
    const { doctor, made, acting, seenBy } = await withGuardian({ to: '2099' });
    const to = `${YEAR + 8}-06-15T00:00:00.000Z`;
    expect(made).toMatchObject({ kind: 'guardian', to, atMajority: true, delegate: {} });
    expect(await acting.grant()).toMatchObject({ to });
    expect(await seenBy(doctor, { to: `${YEAR + 8}-06-14` })).toEqual(['note']);
    expect(await seenBy(doctor, { to: `${YEAR + 8}-06-15` })).toEqual([]);
    await expect(acting.grant({ from: '2090' })).rejects.toThrow('from: is after the end');
    expect((await acting.block()).to).toBeUndefined();
  });

  it("is her institution's to record and end, and their grants end with it", async () => {
    const { patient, doctor, delegate, made, record, acting, seenBy } = await withGuardian();
    const path = `/delegations/${made.id}`;
    await expect(record()).rejects.toThrow('acts for this patient already');
    await expect(record({ birthDate: '1980-01-01' })).rejects.toThrow('to: is needed');
    await expect(record({ birthDate: '2020-02-30' })).rejects.toThrow('birthDate:');
    const elsewhere = {
      patient: patient.identifier,
      guardian: delegate.identifier,
      birthDate: '2020-01-01',
    };
    expect(await verdict(world.east.call('POST', '/delegations', elsewhere))).toBe('404 not-found');
    expect(await verdict(delegate.call('POST', '/delegations', elsewhere))).toBe('403 forbidden');
    expect(await verdict(patient.call('DELETE', path))).toBe('403 forbidden');

    await acting.grant();
    expect(await seenBy(doctor, { to: undefined })).toEqual(['note']);
    await world.north.delete(path);
    expect(await seenBy(doctor, { to: undefined })).toEqual([]);
    expect(await doctor.all('/obligations')).toHaveLength(1);
    expect(await verdict(world.north.call('DELETE', path))).toBe('409 delegation-ended');
    for (const party of [patient, delegate]) {
      expect((await party.all('/messages?news=true')).map(({ action }) => action)).toEqual(
        expect.arrayContaining(['recordGuardian', 'endDelegation']),
      );
    }
  });
});
