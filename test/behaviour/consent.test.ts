import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { DEPRESSION } from '../support/fhir-records.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium({ timeZone: 'Europe/Amsterdam' });
const MIXED = { lab: 'lab-result', mood: 'mental-health', both: ['lab-result', 'genetic'] };

describe('rules', () => {
  it('allow nothing before a grant, and then only its role, institution and purpose', async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world);
    expect(await seenBy(nurse)).toEqual([]);
    await patient.grant({ role: 'care-staff', institution: 'south', purpose: 'care' });
    await world.south.post('/roles', { processor: doctor.id, role: 'researcher' });
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await seenBy(doctor, { purpose: 'clinical-trial' })).toEqual([]);
    expect(await seenBy(doctor, { role: 'researcher' })).toEqual([]);
    expect(await seenBy(nurse)).toEqual([]);
  });

  it('let a revoke cut into a wider grant, and a later grant restore it', async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world);
    await patient.grant({ role: 'care-staff' });
    await patient.revoke({ role: 'nurse' });
    expect([await seenBy(doctor), await seenBy(nurse)]).toEqual([['note'], []]);
    const again = await patient.grant({ role: 'nurse' });
    expect(await seenBy(nurse)).toEqual(['note']);
    await patient.delete(`/consents/${again.id}`);
    expect(await seenBy(nurse)).toEqual([]);
  });

  it('let a block beat earlier and later grants until it is lifted', async () => {
    const { patient, doctor, seenBy } = await scene(world, MIXED);
    await patient.grant();
    const block = await patient.block({ dataType: 'sensitive' });
    await patient.grant({ dataType: 'mental-health', processor: doctor.id });
    expect(await seenBy(doctor)).toEqual(['lab']);
    await patient.delete(`/consents/${block.id}`);
    expect(await seenBy(doctor)).toEqual(['both', 'lab', 'mood']);
  });

  it('keep withdrawn and lifted rules in history, and a revoke for good', async () => {
    const { patient } = await scene(world, {});
    const rules = [await patient.grant(), await patient.block(), await patient.revoke()];
    const remove = ({ id }) => verdict(patient.call('DELETE', `/consents/${id}`));
    expect(await Promise.all(rules.map(remove))).toEqual(['200', '200', '409 revoke-is-final']);
    expect(await remove(rules[0])).toBe('404 not-found');
    expect(await patient.all('/consents')).toEqual([rules[2]]);
    const history = await patient.all('/consents?history=true&limit=1');
    expect(history.map(({ status }) => status)).toEqual(['withdrawn', 'lifted', 'active']);
  });

  it('can name one processor, one asset, and exceptions', async () => {
    const { patient, doctor, nurse, ids, seenBy } = await scene(world, MIXED);
    const colleague = await world.south.enrolProcessor('doctor');
    await patient.grant({ processor: doctor.id, except: [{ dataType: 'genetic' }] });
    await patient.grant({ role: 'nurse', asset: ids.mood });
    expect(await seenBy(doctor)).toEqual(['lab', 'mood']);
    expect(await seenBy(colleague)).toEqual([]);
    expect(await seenBy(nurse)).toEqual(['mood']);
    await patient.block({ asset: ids.mood, except: [{ processor: doctor.id }] });
    expect([await seenBy(doctor), await seenBy(nurse)]).toEqual([['lab', 'mood'], []]);
  });

  it('need all data types of an asset allowed, whichever was asked for', async () => {
    const { patient, doctor, seenBy } = await scene(world, MIXED);
    await patient.grant({ dataType: 'results' });
    expect(await seenBy(doctor, { dataType: 'lab-result' })).toEqual(['lab']);
    await patient.grant({ dataType: 'sensitive' });
    expect(await seenBy(doctor, { dataType: 'clinical' })).toEqual(['both', 'lab']);
    expect(await seenBy(doctor, { dataType: 'mental-health' })).toEqual(['mood']);
  });

  it('need all declared data types of a FHIR resource too', async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world, {});
    await nurse.add(patient, MIXED.both, { resourceType: 'Observation', name: 'both' });
    await nurse.add(patient, 'condition', { resourceType: 'Condition', code: DEPRESSION });
    await nurse.add(patient, 'genetic', { resourceType: 'Patient' });
    await patient.grant({ dataType: 'genetic' });
    await patient.grant({ dataType: 'condition' });
    expect(await seenBy(doctor)).toEqual([]);
  });

  it('put undated data outside a grant, and inside a revoke, block or exception', async () => {
    const dated = (date) => ({ dataType: 'document', date });
    const records = { old: dated('2019-12-31T23:59'), new: dated('2020'), undated: 'document' };
    const { patient, doctor, seenBy } = await scene(world, records);
    await patient.grant({ dataFrom: '2020' });
    expect(await seenBy(doctor)).toEqual(['new']);
    await patient.grant({ except: [{ dataFrom: '2020' }] });
    expect(await seenBy(doctor)).toEqual(['new', 'old']);
    await patient.grant();
    await patient.revoke({ dataTo: '2019' });
    expect(await seenBy(doctor)).toEqual(['new']);
    await patient.grant();
    await patient.block({ dataFrom: '2020-06' });
    expect(await seenBy(doctor)).toEqual(['old']);
  });
});

describe('time', () => {
  it("includes a whole last day, month or year, in the consortium's zone", async () => {
    const { patient, doctor, seenBy } = await scene(world);
    const rule = await patient.grant({ to: '2090-06' });
    expect(rule.to).toBe('2090-06-30T22:00:00.000Z');
    expect(await seenBy(doctor, { to: '2090-06-30' })).toEqual(['note']);
    expect(await seenBy(doctor, { from: '2001', to: rule.to })).toEqual(['note']);
    expect(await seenBy(doctor, { to: '2090-06-30T22:00:00.001Z' })).toEqual([]);
    expect(await seenBy(doctor, { to: undefined })).toEqual(['note']);
  });

  it('needs every instant covered, by one rule or several', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant({ to: '2080' });
    await patient.grant({ from: '2081-01-02' });
    expect(await seenBy(doctor)).toEqual([]);
    await patient.grant({ from: '2081-01-01', to: '2081-01-01' });
    const access = await doctor.request(patient);
    expect(access.assets).toHaveLength(1);
    await patient.block({ from: '2090-05-05', to: '2090-05-05' });
    expect(await verdict(doctor.call('GET', access.assets[0].url))).toBe('403 access-denied');
    expect(await seenBy(doctor, { to: '2090-05-04' })).toEqual(['note']);
  });

  it('refuses a period that has ended, and allows nothing under a future grant', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    const request = { patient: patient.identifier, ...doctor.terms({ to: '2020' }) };
    const answers = await Promise.all([
      verdict(patient.call('POST', '/consents', { effect: 'block', to: '2020' })),
      verdict(doctor.call('POST', '/access/patient', request)),
      verdict(doctor.call('POST', '/access/cohort', doctor.terms({ to: '2020' }))),
    ]);
    expect(answers).toEqual(Array(3).fill('400 period-ended'));
    expect((await patient.grant({ from: '2080' })).status).toBe('scheduled');
    expect(await seenBy(doctor, { to: undefined })).toEqual([]);
    expect(await seenBy(doctor, { from: '2081' })).toEqual([]);
    expect((await doctor.cohort({ from: '2081', dataType: 'document' })).assets).toEqual([]);
  });

  it('lists a future period once it begins', async () => {
    const { patient, doctor } = await scene(world);
    await patient.grant();
    const from = secondsFromNow(4);
    const { id, assets } = await doctor.request(patient, { from });
    expect(assets).toEqual([]);
    await expect.poll(() => doctor.all(`/access/${id}`, 'assets'), PATIENTLY).toHaveLength(1);
    expect(Date.now()).toBeGreaterThanOrEqual(Date.parse(from));
  });
});

describe('a request', () => {
  it('names a leaf role that is held there now, and a leaf purpose', async () => {
    const { patient, doctor } = await scene(world);
    await patient.grant({ purpose: 'any' });
    for (const [terms, expected] of [
      [{ role: 'nurse' }, '403 role-not-held'],
      [{ institution: 'north' }, '403 role-not-held'],
      [{ role: 'care-staff' }, '400 not-a-leaf'],
      [{ institution: 'any' }, '400 not-a-leaf'],
      [{ purpose: 'care' }, '400 not-a-leaf'],
      [{ dataType: 'x-ray' }, '400 unknown-node'],
    ]) {
      const answers = [patient.identifier, newIdentifier()].map((identifier) =>
        doctor.call('POST', '/access/patient', { patient: identifier, ...doctor.terms(terms) }),
      );
      answers.push(doctor.call('POST', '/access/cohort', doctor.terms(terms)));
      expect(await Promise.all(answers.map(verdict))).toEqual(Array(3).fill(expected));
    }
  });

  it('cannot tell an unknown patient from no consent, a block or no data', async () => {
    const [silent, blocking, empty] = await Promise.all([
      scene(world),
      scene(world),
      scene(world, {}),
    ]);
    await Promise.all([blocking.patient.grant(), blocking.patient.block(), empty.patient.grant()]);
    const unknown = { doctor: await world.south.enrolProcessor(), patient: {} };
    unknown.patient.identifier = newIdentifier();

    async function allThatIsSeen({ doctor, patient }) {
      const body = { patient: patient.identifier, ...doctor.terms({ from: '2020' }) };
      const answers = [await doctor.call('POST', '/access/patient', body)];
      const access = `/access/${answers[0].body.id}`;
      for (const path of [access, `${access}/data`, '/audit', '/messages', '/obligations']) {
        answers.push(await doctor.call('GET', path));
      }
      return answers.map(({ status, headers, text }) =>
        `${status} ${headers.get('content-length')} ${text}`
          .replaceAll(doctor.name, 'NAME')
          .replace(/"time":"[^"]+"|\b[0-9a-f]{32}\b/g, '_'),
      );
    }
    const [first, ...others] = await Promise.all(
      [unknown, silent, blocking, empty].map(allThatIsSeen),
    );
    expect(first[0]).toMatch(/^200 .*"assets":\[\]/);
    expect(others).toEqual([first, first, first]);
  });
});

describe('audit and messages', () => {
  it('tell the patient who asked, fetched or was refused, and for what', async () => {
    const { patient, doctor, nurse, ids } = await scene(world);
    await doctor.request(patient);
    await patient.grant();
    const { assets } = await doctor.request(patient);
    await doctor.get(assets[0].url);
    await patient.revoke();
    await doctor.call('GET', assets[0].url);
    await nurse.call('POST', '/access/patient', { patient: patient.identifier, ...doctor.terms() });

    const asked = { actor: { id: doctor.id, name: doctor.name }, purpose: 'treatment' };
    const audit = await patient.all('/audit?limit=3');
    expect(audit.filter(({ actor }) => actor?.kind === 'processor').reverse()).toMatchObject([
      { action: 'addDataAsset', actor: { id: nurse.id }, assets: [ids.note] },
      { ...asked, outcome: 'refused', reason: 'no-consent', role: 'doctor', institution: 'south' },
      { ...asked, outcome: 'allowed', count: 1, dataTypes: ['document'] },
      { ...asked, outcome: 'allowed', action: 'fetchAsset', assets: [ids.note] },
      { ...asked, outcome: 'refused', action: 'fetchAsset' },
      { actor: { id: nurse.id }, outcome: 'refused', reason: 'role-not-held' },
    ]);
    expect((await patient.all('/messages')).map(({ kind }) => kind).reverse()).toEqual([
      ...['account-changed', 'account-changed', 'data-added', 'access-requested'],
      ...['transaction-succeeded', 'access-requested', 'data-released', 'transaction-succeeded'],
      ...['deletion-required', 'access-requested', 'access-requested'],
    ]);
    expect((await doctor.all('/messages?limit=2')).slice(0, 5)).toMatchObject([
      { kind: 'transaction-failed', action: 'fetchAsset' },
      { kind: 'deletion-required' },
      { kind: 'transaction-succeeded', patient: { identifier: patient.identifier } },
      { kind: 'transaction-succeeded', action: 'requestAccessByPatientId' },
      { kind: 'transaction-failed', action: 'requestAccessByPatientId' },
    ]);
  });

  it('show nobody what does not involve them, and no rule to anyone but the patient', async () => {
    const { patient, doctor, nurse, ids, seenBy } = await scene(world);
    const neighbour = await world.north.enrolPatient();
    const grant = await patient.grant({ to: '2099-03-04' });
    expect(await seenBy(doctor)).toEqual(['note']);
    const block = await patient.block({ asset: ids.note });
    await patient.get(`/assets/${ids.note}`);

    const her = [patient.id, patient.identifier.value];
    const rules = [grant.id, block.id, grant.to, 'updateConsent', 'viewDataAsset', '"effect"'];
    const visit = ['downloadAssets', 'requestAccess', 'requireDeletion'];
    for (const [party, hidden] of [
      [doctor, [nurse.id, patient.id, patient.name, ids.note]],
      [nurse, [doctor.id, patient.name, ...visit]],
      [neighbour, [...her, doctor.id, nurse.id, ...visit]],
      [world.north, [doctor.id, nurse.id, ...visit]],
      [world.south, [...her, nurse.id, ...visit]],
      [world.east, [...her, doctor.id, ...visit]],
    ]) {
      const seen = JSON.stringify([await party.all('/audit'), await party.all('/messages')]);
      expect([...hidden, ...rules].filter((secret) => seen.includes(secret))).toEqual([]);
    }
  });

  it('show an institution the roles that it gave and took, and what failed', async () => {
    const { id } = await world.north.enrolProcessor(null);
    await world.east.post('/roles', { processor: id, role: 'midwife' });
    await world.east.delete(`/roles/${id}/midwife`);
    await world.east.call('DELETE', `/roles/${id}/midwife`);
    expect((await world.east.get('/messages?limit=3')).items).toMatchObject([
      { kind: 'transaction-failed', action: 'revokeRole', reason: 'not-found' },
      { kind: 'transaction-succeeded', action: 'revokeRole', processor: { id }, role: 'midwife' },
      { kind: 'transaction-succeeded', action: 'assignRole', processor: { id }, role: 'midwife' },
    ]);
    expect(JSON.stringify(await world.north.all('/audit'))).not.toContain('midwife');
  });
});
