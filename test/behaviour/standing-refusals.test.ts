import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { aged } from '../support/family.js';
import { fhirClientOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { newIdentifier, scene, times } from '../support/scene.js';
import { result, Source, table } from '../support/source.js';
import { openStudy } from '../support/studies.js';

const world = useConsortium({ consortiumLimits: { liveRules: 12 } });
const today = () => new Date().toISOString().slice(0, 10);

describe('her choice about a study', () => {
  async function inStudy() {
    const cast = await scene(world, { lab: 'lab-result', genes: 'genetic' });
    const { id, path } = await openStudy(world, [cast.doctor]);
    const got = () => cast.seenBy(cast.doctor, { purpose: id, to: undefined });
    const onPaper = async (patient, purpose) => {
      const row = `${patient.identifier.value},${today()},yes,${purpose},2090`;
      const report = await table(world.north, 'consents', `id,date,decision,purpose,to\n${row}`);
      expect(report.applied).toBe(true);
    };
    return { ...cast, id, path, got, onPaper };
  }

  it('stands against every broad grant and every form, until she chooses it by name', async () => {
    const { patient, doctor, id, path, got, onPaper, seenBy } = await inStudy();
    await patient.post(`${path}/join`, { version: 1 });
    const broad = await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual(['lab']);
    await patient.post(`${path}/withdraw`);
    await patient.grant({ purpose: 'any' });
    for (const purpose of ['research', id]) await onPaper(patient, purpose);
    expect(await got()).toEqual([]);
    expect(await seenBy(doctor, { purpose: 'cancer-research' })).toEqual(['genes', 'lab']);

    // What she is shown is what holds.
    const grid = { purpose: id, roles: ['doctor'], dataTypes: ['any'] };
    expect((await patient.post('/consents/grid', grid)).cells).toMatchObject([{ shared: 'none' }]);
    const listed = (await patient.all('/consents')).find((rule) => rule.id === broad.id);
    expect(listed.except).toMatchObject([{ purpose: id }]);

    await patient.grant({ purpose: id, dataType: 'genetic' });
    expect(await got()).toEqual(['genes']);
  });

  it('can be to leave one that she is in only by a broad grant', async () => {
    const { patient, doctor, path, got } = await inStudy();
    await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual(['genes', 'lab']);
    await patient.post(`${path}/withdraw`);
    await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual([]);
    expect(await doctor.all('/obligations')).toHaveLength(1);
  });

  it('is a revoke that names it, too', async () => {
    const { patient, id, got } = await inStudy();
    await patient.revoke({ purpose: id, dataType: 'genetic' });
    await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual(['lab']);
  });

  it.each(['from', 'into'])('survives a merge as its %s, and the undoing', async (side) => {
    const { patient, path, got } = await inStudy();
    await patient.post(`${path}/join`, { version: 1 });
    await patient.post(`${path}/withdraw`);
    const other = await world.north.enrolPatient();
    await other.grant({ purpose: 'research' });
    const merge = { from: other.identifier, into: other.identifier, [side]: patient.identifier };
    const { id } = await world.north.post('/merges', merge);
    await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual([]);
    await world.north.delete(`/merges/${id}`);
    await patient.grant({ purpose: 'research' });
    expect(await got()).toEqual([]);
  });
});

describe('where she keeps her identity out of research', () => {
  const RESEARCH = { purpose: 'cancer-research', to: undefined };
  const identity = { purpose: 'research', dataType: 'identity' };

  it.each([
    ['a block', (her) => her.block(identity)],
    ['a revoke', (her) => her.revoke(identity)],
    [
      'an exception',
      async (her, { id }) => {
        await her.grant({ purpose: 'any', except: [identity] });
        await her.delete(`/consents/${id}`);
      },
    ],
  ])(
    'by %s, her number gives a researcher nothing, and a cohort still has her',
    async (_, keepOut) => {
      const ehr = new Source(world.north);
      const her = ehr.patient();
      await ehr.send(her, result('o', her, 1));
      const patient = await world.north.invitePatient(her.number);
      const researcher = await world.south.enrolProcessor('researcher');
      const byNumber = async (terms) =>
        (await researcher.download(await researcher.request(patient, terms))).length;
      const grant = await patient.grant({ purpose: 'any', processor: researcher.id });
      expect(await byNumber(RESEARCH)).toBe(2);

      await keepOut(patient, grant);
      expect([await byNumber(RESEARCH), await byNumber({ to: undefined })]).toEqual([0, 2]);
      const [owed] = await researcher.all('/obligations');
      expect(owed.assets).toHaveLength(2);
      const search = `Observation?patient:identifier=${tokenOf(patient.identifier)}`;
      const found = async (purpose) =>
        resourcesIn((await fhirClientOf(researcher, purpose).raw(search)).body).length;
      expect([await found(RESEARCH.purpose), await found('treatment')]).toEqual([0, 1]);
      const cohort = await researcher.download(await researcher.cohort(RESEARCH));
      expect(cohort.filter(({ valueInteger }) => valueInteger === 1)).toHaveLength(1);
      // So that the next test's cohort is without her.
      await patient.block();
    },
  );

  it('only by not granting it, her number gives what she grants', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant({ purpose: 'research', dataType: 'document' });
    expect(await seenBy(doctor, RESEARCH)).toEqual(['note']);
  });
});

describe('at the limit liveRules', () => {
  it('she can refuse as much again, and beyond that leave a study and block everything', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    const { path } = await openStudy(world, [doctor]);
    await times(12, () => patient.grant({ purpose: 'any' }));
    await times(12, () => patient.revoke({ role: 'nurse' }));
    await expect(patient.revoke({ role: 'nurse' })).rejects.toThrow('or block everything');
    await patient.post(`${path}/withdraw`);
    expect(await seenBy(doctor)).toEqual(['note']);
    await patient.block();
    expect(await seenBy(doctor)).toEqual([]);
    await expect(patient.block()).rejects.toThrow('everything is blocked already');
  });
});

describe('her trail has it when another member learns that she exists', () => {
  const own = async () => (await world.south.enrolPatient()).identifier;
  const attempts = {
    'a proposed merge': async (her) => ['/merges', { from: await own(), into: her }],
    'a merge that is refused': (her) => ['/merges', { from: her, into: newIdentifier() }],
    'an enrolment': (her) => ['/patients', { identifiers: [her], name: 'Anyone' }],
    'a new identifier': async (her) => ['/identifiers', { patient: await own(), identifier: her }],
    'a note of an erasure': (her) => ['/erased-identifiers', { identifiers: [her] }],
    'a guardianship that is refused': async (her) => [
      '/delegations',
      { patient: await own(), guardian: her, birthDate: aged(40) },
    ],
    'an import that is held back': (her) => [
      '/imports',
      { resourceType: 'Patient', id: her.value, identifier: [her], name: [{ family: 'Other' }] },
    ],
    'a dry run of a table': (her) => [
      '/imports/tables/patients',
      { content: btoa(`id,name\n${her.value},Anyone`), system: her.system, dryRun: true },
    ],
  };

  it.each(Object.keys(attempts))('by %s', async (name) => {
    const patient = await world.north.enrolPatient('Greta Holm');
    await world.south.call('POST', ...(await attempts[name](patient.identifier)));
    const news = await patient.all('/messages?news=true');
    expect(news.find(({ action }) => action === 'findPatient')).toMatchObject({
      actor: { id: 'south' },
    });
  });

  it('by a record that is refused for naming someone else', async () => {
    const [patient, other] = await times(2, () => world.north.enrolPatient());
    const doctor = await world.south.enrolProcessor();
    const content = { resourceType: 'Observation', subject: { identifier: other.identifier } };
    await expect(doctor.add(patient, 'observation', content)).rejects.toThrow('another patient');
    expect((await patient.all('/audit'))[0]).toMatchObject({
      action: 'findPatient',
      actor: { id: doctor.id },
    });
  });
});
