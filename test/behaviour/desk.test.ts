import { beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { careScene, staffOf, textOf } from '../support/desk.js';
import { aged, guardianOf } from '../support/family.js';
import { MRN } from '../support/party.js';
import { newIdentifier, times, verdict } from '../support/scene.js';
import { named, result, Source } from '../support/source.js';

const world = useConsortium();

const search = async (text) =>
  (await staffOf(world)).clerk.post('/patients/search', { search: text });
const namesFor = async (text) => (await search(text)).items.map(({ name }) => name);

describe('a search', () => {
  beforeAll(async () => {
    const enrol = (member, name, value, birthDate?) =>
      member.post('/patients', { name, birthDate, identifiers: [{ system: MRN, value }] });
    await enrol(world.north, 'Zoë Müller-Lüdenscheidt', '0012 345', '1970-04-03');
    await enrol(world.north, "Seán O'Brien", 'AB-77');
    await enrol(world.north, 'Дарья Иванова', 'c3');
    await enrol(world.north, '山田 太郎', 'c4');
    await enrol(world.south, 'Zoë Müller', 'of-south');
  });

  it.each([
    ...['zoe muller', 'MUELLER, Zoe', 'lüdens', '12345', '0012 345', `${MRN}|0012 345`].map(
      (text) => [text, 'Zoë Müller-Lüdenscheidt'],
    ),
    ['03.04.1970', 'Zoë Müller-Lüdenscheidt'],
    ['müller 1970-04-03', 'Zoë Müller-Lüdenscheidt'],
    ['o’brien sean', "Seán O'Brien"],
    ['obrien', "Seán O'Brien"],
    ['ab77', "Seán O'Brien"],
    ['иванова', 'Дарья Иванова'],
    ['ivanova', 'Дарья Иванова'],
    ['山田', '山田 太郎'],
  ])('for %s finds %s', async (text, name) => {
    expect(await namesFor(text)).toEqual([name]);
  });

  it.each(['of-south', 'zoe brien', 'müller 1971-04-03', '%', '.*'])(
    'for %s finds nobody',
    async (text) => {
      expect(await search(text)).toEqual({ items: [], more: false });
    },
  );

  it('says when there are more, and finds one of them by both her names', async () => {
    await times(30, (at) => world.north.enrolPatient(`Jansen ${'x'.repeat(at + 1)}y`));
    await world.north.enrolPatient('Wilhelmina Jansen');
    expect(await search('jansen')).toMatchObject({ items: { length: 25 }, more: true });
    expect(await namesFor('jansen wilh')).toEqual(['Wilhelmina Jansen']);
  });

  it("finds her by the id that a signed form gives, and no other member's patient", async () => {
    const { form, patient } = await careScene(world);
    const { id } = await form.take(patient, ['records']);
    const { patientId } = await form.clerk.get(`/forms/signed/${id}`);
    expect(await namesFor(patientId)).toEqual([patient.name]);
    expect(await namesFor((await world.south.enrolPatient()).id)).toEqual([]);
  });

  it('follows a changed name and a merge', async () => {
    const ehr = new Source(world.north);
    const [her, twin] = [ehr.patient(named('Ilse', 'Voorhout')), ehr.patient(named('I', 'Kraay'))];
    await ehr.send(her, twin);
    await ehr.send({ ...her, ...named('Ilse', 'Naaktgeboren') });
    expect(await namesFor('naaktgeboren')).toEqual(['Ilse Naaktgeboren']);
    const { id } = await world.north.post('/merges', { from: twin.number, into: her.number });
    expect(await namesFor(twin.number.value)).toEqual(['Ilse Naaktgeboren']);
    await world.north.delete(`/merges/${id}`);
    expect(await namesFor(twin.number.value)).toEqual(['I Kraay']);
  });
});

describe('her page', () => {
  it('shows who she is, her account and her delegates, and so does her invitation', async () => {
    const { clerk } = await staffOf(world);
    const identifier = newIdentifier();
    const who = { name: 'Noor', birthDate: aged(9) };
    const look = () => clerk.post('/patients/view', { patient: identifier });
    await clerk.post('/patients', { ...who, identifiers: [identifier] });
    await guardianOf(world, { identifier }, who.birthDate);
    expect(await look()).toMatchObject({ ...who, account: 'invited' });
    expect((await look()).delegates).toEqual([{ kind: 'guardian', to: expect.any(String) }]);
    const invited = await clerk.post('/invitations', { patient: identifier });
    expect(invited).toMatchObject(who);
    await clerk.redeem(invited.invitation);
    expect((await look()).account).toBe('active');
    const ofSouth = world.south.call('POST', '/patients/view', { patient: identifier });
    expect(await verdict(ofSouth)).toBe('404 not-found');
  });
});

describe("the desk's stop", () => {
  it('ends all sharing until a named person lifts it, and leaves her own block', async () => {
    const { form, patient, doctor, shared } = await careScene(world);
    const about = { patient: patient.identifier };
    const resume = (who) =>
      verdict(who.call('POST', '/patients/resume', { ...about, reason: 'Asked' }));
    await patient.grant();
    await patient.block({ dataType: 'mental-health' });
    await shared();
    await times(2, () => form.clerk.post('/patients/stop', about));
    expect([await shared(), await doctor.all('/obligations')]).toMatchObject([
      [],
      [{ assets: { length: 1 } }],
    ]);
    await form.take(patient, ['records']);
    expect([await resume(world.north), await shared()]).toEqual(['403 forbidden', []]);
    expect([await resume(form.clerk), await shared()]).toEqual(['200', ['note']]);
    expect(await resume(form.clerk)).toBe('409 conflict');
    const texts = (await patient.all('/messages')).map(({ text }) => text).join('\n');
    expect(texts).toContain(form.clerk.name);
    await form.clerk.post('/patients/stop', about);
    expect(await shared()).toEqual([]);
  });
});

describe('a print for her', () => {
  const print = (who, { identifier }, what, more = {}) =>
    who.call('POST', '/patients/print', {
      patient: identifier,
      what,
      reason: 'She asked',
      ...more,
    });

  it("has her choices or her trail, and is in that trail under the officer's name", async () => {
    const { form, patient, doctor, shared } = await careScene(world);
    await form.take(patient, ['records']);
    await patient.block({ dataType: 'genetic' });
    await shared();
    const overview = await textOf(await print(form.officer, patient, 'overview'));
    expect(overview).toMatch(/She asked.*Blocked.*Genetic.*Shared.*Sharing your records/);
    const trail = await textOf(await print(form.officer, patient, 'trail'));
    expect(trail).toMatch(new RegExp(`${doctor.name}.*received 1 record.*You added a rule`));
    const [{ text }] = (await patient.get('/messages?limit=1')).items;
    expect(text).toMatch(new RegExp(`${form.officer.name}.*She asked`));
  });

  it('of her whole file has every one of hundreds of records', async () => {
    const { officer } = await staffOf(world);
    const ehr = new Source(world.north);
    const her = ehr.patient();
    await ehr.send(her, ...Array.from({ length: 250 }, (_, at) => result(`r${at}`, her, at)));
    const text = await textOf(await print(officer, { identifier: her.number }, 'file'));
    expect(new Set(text.match(/valueInteger: \d+/g)).size).toBe(250);
    const json = await print(officer, { identifier: her.number }, 'file', { format: 'json' });
    expect(json.text.match(/valueInteger/g)).toHaveLength(250);
    const reads = await officer.all(`/access-log?person=${officer.name}`);
    expect(reads[0]).toMatchObject({ action: 'printForPatient', patient: { name: 'Greta Holm' } });
  });

  it("takes a reason, a name, and a patient of the officer's own institution", async () => {
    const { officer } = await staffOf(world);
    const [own, other] = await Promise.all([world.north, world.south].map((m) => m.enrolPatient()));
    const answers = [
      print(officer, own, 'file', { reason: ' ' }),
      print(world.north, own, 'file'),
      print(officer, other, 'file'),
    ];
    expect(await Promise.all(answers.map(verdict))).toEqual([
      '400 invalid-input',
      '403 forbidden',
      '404 not-found',
    ]);
  });
});

describe('a duty', () => {
  it('cannot be widened by its holder', async () => {
    const { clerk } = await staffOf(world);
    const doctor = await world.north.enrolProcessor();
    const content = btoa('name,role\nMe,doctor');
    const answers = [
      clerk.call('POST', '/invitations', { staff: 'Me again' }),
      clerk.call('POST', '/invitations', { staff: clerk.name, duty: 'full' }),
      clerk.call('POST', '/invitations', { processor: doctor.id }),
      clerk.call('POST', '/imports/tables/staff', { content }),
    ];
    expect(await Promise.all(answers.map(verdict))).toEqual(Array(4).fill('403 forbidden'));
    expect((await clerk.all('/credentials')).map(({ staff }) => staff)).toEqual([clerk.name]);
  });

  it('changes at once, and stays when its holder is invited again', async () => {
    const { north } = world;
    const jo = await north.enrolAdministrator(undefined, 'Jo');
    const { invitation } = await jo.post('/invitations', { staff: 'Her friend' });
    expect((await jo.get('/me')).duty).toBe('full');
    await north.post('/administrators/Jo/duty', { duty: 'clerk' });
    expect(await verdict(jo.call('GET', '/audit'))).toBe('403 forbidden');
    await expect(north.redeem(invitation)).rejects.toThrow(/invitation/);
    expect((await (await north.enrolAdministrator(undefined, 'Jo')).get('/me')).duty).toBe('clerk');
  });
});
