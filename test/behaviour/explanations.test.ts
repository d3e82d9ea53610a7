import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { scene, verdict } from '../support/scene.js';

const world = useConsortium();
const RECORDS = { note: 'document', lab: 'lab-result', mood: 'mental-health' };

describe('the grid', () => {
  it('names the rules that decide each cell', async () => {
    const { patient } = await scene(world, RECORDS);
    const grant = await patient.grant({ role: 'care-staff' });
    const revoke = await patient.revoke({ role: 'nurse' });
    const block = await patient.block({ dataType: 'mental-health' });
    const { cells } = await patient.post('/consents/grid', {
      purpose: 'treatment',
      roles: ['doctor', 'care-staff', 'research-staff'],
      dataTypes: ['clinical', 'mental-health'],
    });
    expect(cells.map(({ shared, rules, uncovered }) => [shared, rules, uncovered])).toEqual([
      ['all', [grant.id], false],
      ['none', [block.id], false],
      ['some', [grant.id, revoke.id], false],
      ['none', [block.id], false],
      ['none', [], true],
      ['none', [block.id], false],
    ]);
  });

  it('names a node that is not there', async () => {
    const asked = { purpose: 'treatment', roles: ['doktor'], dataTypes: ['any'] };
    const { body } = await (await world.north.enrolPatient()).call('POST', '/consents/grid', asked);
    expect(body).toMatchObject({ code: 'unknown-node', detail: expect.stringContaining('doktor') });
  });
});

describe('a preview', () => {
  const told = async (patient, change) =>
    (await patient.post('/consents/preview', change)).changes.map(
      ({ role, processorName, gains, loses, keeps }) =>
        `${processorName ?? role} +${gains.count} -${loses.count} =${keeps.count}`,
    );

  it('says who gains and loses, and who does not after all, and changes nothing', async () => {
    const { patient, doctor, ids } = await scene(world, RECORDS);
    await patient.block({ role: 'nurse', dataType: 'sensitive' });
    const add = { effect: 'grant', role: 'care-staff', purpose: 'treatment', to: '2099' };
    const audit = await patient.all('/audit');
    expect(await told(patient, { add })).toEqual(['care-staff +3 -0 =0', 'nurse +2 -0 =0']);
    expect(await patient.all('/audit')).toEqual(audit);

    const { id } = await patient.post('/consents', add);
    expect(await told(patient, { add })).toEqual([]);
    expect(await told(patient, { asset: ids.lab, mark: 'genetic' })).toEqual(['nurse +0 -1 =1']);
    await patient.grant({ role: 'doctor', processor: doctor.id, dataType: 'document' });
    expect(await told(patient, { delete: id })).toEqual([
      'care-staff +0 -3 =0',
      'nurse +0 -2 =0',
      `${doctor.name} +0 -2 =1`,
    ]);
  });

  it('of a rule that begins later is of that moment', async () => {
    const { patient } = await scene(world, RECORDS);
    const add = { effect: 'grant', purpose: 'any', from: '2090', to: '2099' };
    expect(await patient.post('/consents/preview', { add })).toMatchObject({
      at: '2090-01-01T00:00:00.000Z',
      changes: [{ gains: { count: 3 } }],
    });
  });

  it("is refused as the change would be, and for another's rule or asset", async () => {
    const { patient, ids } = await scene(world, RECORDS);
    const { id } = await patient.block();
    const other = await world.north.enrolPatient();
    const changes = [{ add: { effect: 'grant' } }, { delete: id }, { asset: ids.lab, mark: null }];
    const answers = changes.map((one) => verdict(other.call('POST', '/consents/preview', one)));
    expect(await Promise.all(answers)).toEqual([
      '400 invalid-input',
      '404 not-found',
      '404 not-found',
    ]);
  });
});

describe('a receipt', () => {
  it('has the wording that she agreed to, also after she withdraws, for her alone', async () => {
    const patient = await world.north.enrolPatient();
    const wording = { text: 'Artsen mogen <b>alles</b> inzien.\nOok later.', language: 'nl' };
    const { id } = await patient.grant({ wording });
    await patient.delete(`/consents/${id}`);
    expect(await patient.get(`/consents/${id}/receipt`)).toMatchObject({
      rule: { id, wording, status: 'withdrawn' },
      patient: { name: patient.name, identifiers: [patient.identifier] },
      institution: { id: 'north' },
    });
    const other = await world.north.enrolPatient();
    expect(await verdict(other.call('GET', `/consents/${id}/receipt`))).toBe('404 not-found');
  });
});

it('offers as contacts those who asked for her data or added some, and nobody else', async () => {
  const { patient, doctor, nurse } = await scene(world);
  expect(await patient.all('/contacts')).toMatchObject([{ id: nurse.id }]);
  await doctor.request(patient);
  expect(await patient.all('/contacts')).toMatchObject([{ name: doctor.name }, { id: nurse.id }]);
});
