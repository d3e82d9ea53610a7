import { randomInt, randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { MRN } from '../support/party.js';
import { newIdentifier, verdict } from '../support/scene.js';
import { named, result, Source, table, valuesFor, version } from '../support/source.js';

const world = useConsortium();
let doctor;
beforeAll(async () => (doctor = await world.south.enrolProcessor()));

const digits = () => String(randomInt(1e8, 9e8));
const numberIn = (system, more = {}) => ({ system, value: randomUUID(), ...more });
const EMIL = { ...named('Emil', 'Varga'), birthDate: '2004-11-23' };

/** Greta is north's, consents, and has the result 1. */
async function greta(more = {}) {
  const ehr = new Source(world.north);
  const her = ehr.patient(more);
  await ehr.send(her, result('o', her, 1));
  return { ehr, her, patient: await ehr.consenting(her) };
}

describe('a Patient with the number of someone who is enrolled', () => {
  it.each([
    ['north', 'same', { birthDate: '1979-02-04' }, undefined],
    ['north', 'same', named('Greta', 'Lind'), undefined],
    ['north', 'same', named('Maja', 'Lind'), undefined],
    ['north', 'same', EMIL, 'birth-date'],
    ['north', 'other', named('Maja', 'Lind'), undefined],
    ['north', 'other', { birthDate: '1979' }, undefined],
    ['north', 'other', { birthDate: '1951-04-02' }, 'birth-date'],
    ['north', 'other', named('Tove', 'Holm'), 'name'],
    ['north', 'other', { ...EMIL, birthDate: undefined }, 'name'],
    ['east', 'other', named('G.', 'Holm'), undefined],
    ['east', 'other', named('Грета', 'Хольм'), undefined],
    ['east', 'other', named('Greta', 'Lind'), undefined],
    ['east', 'other', named('Maja', 'Lind'), 'name'],
    ['east', 'other', { birthDate: '1979-02-04' }, 'birth-date'],
  ])('from %s, in the %s source, with %j: conflict %s', async (member, which, change, conflict) => {
    const { ehr, her } = await greta();
    const source = which === 'same' ? ehr : new Source(world[member]);
    const report = await source.send({ ...her, ...change }, result('new', her, 2));
    expect(report).toMatchObject({ heldBack: conflict ? 2 : 0, patientsEnrolled: 0 });
    expect((await source.reviews()).map((review) => review.conflict)).toEqual(
      [conflict ?? []].flat(),
    );
    expect(await valuesFor(doctor, her)).toEqual(conflict ? [1] : [1, 2]);
  });

  it('keeps her name, birth date and death up to date, whatever comes again', async () => {
    const { ehr, her, patient } = await greta();
    const lab = new Source(world.north);
    const married = { ...her, ...named('Greta', 'Lind'), birthDate: '1979-04-03' };
    const dead = { ...married, deceasedDateTime: '2024-05-06' };
    await lab.send({ ...her, id: 'lab' });
    await ehr.send(married);
    await ehr.send(dead);
    await ehr.send(her);
    expect(await lab.send({ ...her, id: 'lab', gender: 'female' })).toMatchObject({ rejected: 0 });
    await new Source(world.east).send({ ...married, ...named('G', 'Lind') });
    expect(await patient.get('/me')).toMatchObject({
      name: 'Greta Lind',
      birthDate: '1979-04-03',
      deceased: '2024-05-06',
    });
    await ehr.send({ ...married, deceasedBoolean: false });
    expect((await patient.get('/me')).deceased).toBeUndefined();
    const form = `identifier,name,date,decision\n${her.number.value},Greta Holm,2024-01-01,no`;
    expect(await table(world.north, 'consents', form)).toMatchObject({ applied: true });
  });
});

describe('the review list', () => {
  /** A laboratory sends Emil with Greta's insurance number, and then one more result of his. */
  async function heldBack(member = world.north) {
    const policy = numberIn('urn:example:insurer');
    const { her } = await greta({ identifier: [newIdentifier(), policy] });
    const lab = new Source(member);
    const him = lab.patient({ ...EMIL, identifier: [numberIn('urn:example:lab'), policy] });
    const nightly = () => lab.send(him, result('o', him, 2));
    await nightly();
    await nightly();
    expect(await lab.send(result('later', him, 3))).toMatchObject({ heldBack: 1 });
    const [review, ...more] = await lab.reviews();
    expect([review.resources, more]).toEqual([3, []]);
    return { her, him, lab, review, nightly, policy };
  }

  it("shows both sides, but nothing of another member's patient", async () => {
    const own = await heldBack();
    expect(own.review).toMatchObject({
      incoming: { name: 'Emil Varga', birthDate: '2004-11-23' },
      patients: [{ name: 'Greta Holm', birthDate: '1979-04-02' }],
    });
    const { her, review, nightly } = await heldBack(world.east);
    const shown = JSON.stringify([review, await nightly(), await world.east.all('/messages')]);
    expect(review.patients).toEqual([{ elsewhere: true }]);
    expect(shown).not.toMatch(new RegExp(`Greta|Holm|1979-04|${her.number.value}`));
    expect(
      await verdict(
        world.south.call('POST', `/reviews/${review.id}/answer`, { answer: 'discard' }),
      ),
    ).toBe('404 not-found');
  });

  it('files another person under their own number, and does not ask again', async () => {
    const { her, him, lab, review, nightly, policy } = await heldBack();
    expect((await lab.answer(review, 'another-person')).report).toMatchObject({ stored: 3 });
    expect(await nightly()).toMatchObject({ unchanged: 2 });
    const byPolicy = result('x', him, 4, { subject: { identifier: policy } });
    expect(await lab.send(result('last', him, 5), byPolicy)).toMatchObject({
      stored: 1,
      rejected: 1,
    });
    expect(await (await lab.consenting(him)).get('/me')).toMatchObject({
      name: 'Emil Varga',
      identifiers: [him.number],
    });
    expect([await valuesFor(doctor, her), await valuesFor(doctor, him)]).toEqual([[1], [2, 3, 5]]);
    expect(await lab.reviews()).toEqual([]);
  });

  it('discards, now and in later imports', async () => {
    const { her, him, lab, review, nightly } = await heldBack();
    await lab.answer(review, 'discard');
    expect(await nightly()).toMatchObject({ discarded: 2, rejected: 0 });
    expect(await lab.send(result('x', him, 4))).toMatchObject({ discarded: 1 });
    expect(await lab.reviews('answered')).toMatchObject([{ answer: 'discard', resources: 0 }]);
    expect(await valuesFor(doctor, her)).toEqual([1]);
    await expect(lab.answer(review, 'same-person')).rejects.toThrow('already-answered');
  });

  it('files the same person, and takes it all back if that was wrong', async () => {
    const { her, him, lab, review, nightly } = await heldBack(world.east);
    await lab.answer(review, 'same-person');
    expect(await nightly()).toMatchObject({ unchanged: 2 });
    expect(await valuesFor(doctor, her)).toEqual([1, 2, 3]);

    await world.east.delete(`/reviews/${review.id}/answer`);
    expect(await lab.send(him, result('o', him, 2), result('later', him, 3))).toMatchObject({
      heldBack: 3,
      setAside: 3,
    });
    expect(await valuesFor(doctor, her)).toEqual([1]);
    await lab.answer(review, 'another-person');
    await lab.send(result('last', him, 5));
    await lab.consenting(him);
    expect([await valuesFor(doctor, her), await valuesFor(doctor, him)]).toEqual([[1], [2, 3, 5]]);
    expect((await world.east.all('/reviews')).filter(({ kind }) => kind === 'records')).toEqual([]);
  });

  it('needs a number for another person who has none of their own', async () => {
    const { ehr, her } = await greta();
    await ehr.send({ ...her, ...EMIL }, result('new', her, 2));
    const [review] = await ehr.reviews();
    await expect(ehr.answer(review, 'another-person')).rejects.toThrow('a number of her own');
    const identifier = newIdentifier();
    await ehr.answer(review, 'another-person', { identifier });
    await (await world.north.invitePatient(identifier)).grant();
    expect(await ehr.send(result('whose', her, 3))).toMatchObject({ rejected: 1 });
    expect([await valuesFor(doctor, her), await valuesFor(doctor, identifier)]).toEqual([[1], [2]]);
  });

  it('asks before it gives a new number to the bearer of an id, or revives a retired one', async () => {
    const { ehr, her, patient } = await greta();
    const renumbered = { ...her, identifier: [newIdentifier()] };
    await ehr.send(renumbered);
    const [first] = await ehr.reviews();
    await ehr.answer(first, 'same-person');
    await world.north.post('/identifiers/retire', { identifier: her.number });
    expect(await ehr.send(her, result('o', her, 1))).toMatchObject({ heldBack: 2, setAside: 0 });
    const [second] = await ehr.reviews();
    expect([first.conflict, second.conflict]).toEqual(['renumbered', 'retired']);
    await ehr.answer(second, 'same-person');
    const list = `identifier,name\n${her.number.value},Greta Holm`;
    expect((await table(world.north, 'patients', list)).outcomes).toEqual({ retired: 1 });
    expect((await patient.get('/me')).identifiers).toEqual(renumbered.identifier);
    expect([await valuesFor(doctor, her), await valuesFor(doctor, renumbered)]).toEqual([[], [1]]);
  });

  it('loses what it holds when the patient whom it is about is erased', async () => {
    const { her, lab } = await heldBack();
    await (await world.north.invitePatient(her.number)).post('/erasure', { confirm: true });
    expect(await lab.reviews()).toEqual([]);
  });
});

describe('a number', () => {
  it.each([
    ['of a subscriber', { type: { coding: [{ code: 'SN' }] } }, {}],
    ['of a policy', { type: { text: 'Policy number' } }, {}],
    ['without a type, by their order of birth', {}, { multipleBirthInteger: 2 }],
    ['without a type, by their given names', {}, named('Tove', 'Holm')],
  ])('that twins share leaves them two, and leads to neither: %s', async (_, kind, other) => {
    const ehr = new Source(world.north);
    const shared = numberIn('urn:example:insurer', kind);
    const twins = [{ multipleBirthInteger: 1 }, { multipleBirthInteger: 1, ...other }].map((more) =>
      ehr.patient({ identifier: [newIdentifier(), shared], ...more }),
    );
    const nightly = () => ehr.send(...twins.flatMap((one, at) => [one, result(`o${at}`, one, at)]));
    expect(await nightly()).toMatchObject({ patientsEnrolled: 2, stored: 4 });
    expect(await nightly()).toMatchObject({ unchanged: 4 });
    for (const one of twins) await ehr.consenting(one);
    const numbers = [...twins, { system: shared.system, value: shared.value }];
    expect(await Promise.all(numbers.map((one) => valuesFor(doctor, one)))).toEqual([[0], [1], []]);
  });

  it.each([
    ['http://hl7.org/fhir/sid/us-ssn', 'urn:oid:2.16.840.1.113883.4.1'],
    ['2.16.840.1.113883.2.4.6.3', 'http://fhir.nl/fhir/NamingSystem/bsn'],
    ['http://hl7.org/fhir/sid/passport-NLD', 'urn:oid:2.16.840.1.113883.4.330.528'],
    ['urn:oid:1.2.3.4.5', '1.2.3.4.5'],
  ])('in %s is the same in %s', async (system, spelling) => {
    const value = digits();
    const { her } = await greta({ identifier: [{ system, value }] });
    const spelled = { system: spelling, value };
    const report = await new Source(world.east).send(
      { ...her, identifier: [spelled] },
      result('x', her, 2),
    );
    expect([report.patientsEnrolled, await valuesFor(doctor, spelled)]).toEqual([0, [1, 2]]);
    const again = world.east.call('POST', '/patients', { identifiers: [spelled], name: 'G' });
    expect(await verdict(again)).toBe('409 identifier-taken');
  });

  it("follows a consortium's own aliases, also where it has made two records already", async () => {
    const [value, policy] = [digits(), numberIn('urn:example:family-plan')];
    const one = await greta({ identifier: [{ system: 'urn:example:old', value }, policy] });
    const other = await greta({ identifier: [{ system: 'urn:example:new', value }] });
    await one.patient.block();
    const numbering = {
      aliases: [['urn:example:old', 'urn:example:new']],
      shared: [policy.system],
    };
    await world.north.post('/numbering', numbering);
    expect(await valuesFor(doctor, other.her)).toEqual([1]);
    expect(await world.east.post('/numbering', numbering)).toMatchObject({ adopted: true });
    expect(await valuesFor(doctor, other.her)).toEqual([]);
    expect(await other.ehr.send(other.her)).toMatchObject({ mergesProposed: 1 });
    const him = one.ehr.patient({ ...EMIL, identifier: [newIdentifier(), policy] });
    expect(await one.ehr.send(him)).toMatchObject({ patientsEnrolled: 1 });
  });

  it.each(['UNKNOWN', '000-00-0000', '999999999', 'n/a', '4.41097E+11'])(
    'such as %s identifies nobody',
    async (value) => {
      const ehr = new Source(world.north);
      const none = { system: 'urn:example:ssn', value };
      const people = [{}, EMIL].map((more) =>
        ehr.patient({ identifier: [newIdentifier(), none], ...more }),
      );
      const report = await ehr.send(...people, ehr.patient({ identifier: [none] }));
      expect(report).toMatchObject({ patientsEnrolled: 2, rejected: 1, heldBack: 0 });
      expect(report.notes).toHaveLength(2);
      expect((await table(world.north, 'patients', `id,name\n${value},A`)).problems).toHaveLength(
        1,
      );
    },
  );

  it('that a spreadsheet has reformatted enrols nobody in silence', async () => {
    const value = digits();
    const { her } = await greta({
      identifier: [
        { system: MRN, value: `00${value}` },
        { system: MRN, value: `1${value}` },
      ],
    });
    const inThousands = (text, mark) => text.replace(/\B(?=(\d{3})+$)/g, mark);
    const tried = (number) =>
      table(world.north, 'patients', `id;name\n${number};Greta Holm`, { dryRun: true });
    for (const form of [
      value,
      `1${value}.0`,
      ...[',', '.', ' ', "'"].map((mark) => inThousands(`1${value}`, mark)),
    ]) {
      expect((await tried(form)).problems, form).toHaveLength(1);
    }
    expect(await tried(inThousands(digits(), '.'))).toMatchObject({
      outcomes: { imported: 1 },
      notes: [{}],
    });
    const lab = new Source(world.north);
    await lab.send({ ...her, identifier: [{ system: MRN, value: `1${value}.0` }] });
    expect(await lab.reviews()).toMatchObject([{ conflict: 'reformatted' }]);
    const list = `id,name\n1${value},Emil Varga`;
    expect(await table(world.east, 'patients', list)).toMatchObject({
      outcomes: { conflicting: 1 },
      notes: [{}],
    });
  });
});

describe("a source's link", () => {
  const linked = (who, type, other) => ({
    ...who,
    ...version(2),
    link: [{ type, other: { reference: `Patient/${other.id}` } }],
  });

  /** Two records, both of which consent. `old` has the results 1 and 2, and `kept` has 3. */
  async function two(home = world.north) {
    const ehr = new Source(world.north);
    const [old, kept] = [ehr.patient(), ehr.patient()];
    if (home !== world.north) await new Source(home).send(old);
    await ehr.send(old, kept, result('a', old, 1), result('b', old, 2), result('c', kept, 3));
    const [was, is] = [await new Source(home).consenting(old), await ehr.consenting(kept)];
    const moved = [result('a', kept, 1), result('b', kept, 2)];
    const merges = async (member = world.north) =>
      (await member.all('/merges')).filter(
        ({ into, from }) => into?.value === kept.number.value || from?.value === old.number.value,
      );
    return { ehr, old, kept, was, is, moved, merges };
  }

  it('shows in her grid and her preview, as it does in the decision', async () => {
    const { ehr, old, kept, was, is } = await two();
    await was.block();
    await ehr.send(linked(old, 'replaced-by', kept));
    const asked = { purpose: 'treatment', roles: ['doctor'], dataTypes: ['any'] };
    expect(await is.post('/consents/grid', asked)).toMatchObject({ cells: [{ shared: 'none' }] });
    const add = { effect: 'grant', purpose: 'payment', to: '2099' };
    expect(await is.post('/consents/preview', { add })).toMatchObject({ changes: [] });
  });

  it.each([
    ['on the old record', ({ old, kept }) => [linked(old, 'replaced-by', kept)]],
    ['on the survivor', ({ old, kept }) => [linked(kept, 'replaces', old)]],
    [
      'as an old number',
      ({ old, kept }) => [{ ...kept, identifier: [kept.number, { ...old.number, use: 'old' }] }],
    ],
  ])('%s proposes a merge, and her refusals follow the records', async (_, patients) => {
    const cast = await two();
    const { ehr, kept, was, moved, merges } = cast;
    const first = (await was.all('/assets')).find(({ record }) => record === 'Observation/a');
    await was.block({ asset: first.id });
    expect(await ehr.send(...patients(cast), ...moved)).toMatchObject({
      mergesProposed: 1,
      retracted: 2,
      rejected: 0,
    });
    expect(await ehr.send(...patients(cast), ...moved)).toMatchObject({
      mergesProposed: 0,
      stored: 0,
    });
    expect(await valuesFor(doctor, kept)).toEqual([2, 3]);
    const [merge] = await merges();
    expect(merge).toMatchObject({ from: cast.old.number, into: kept.number, bySource: true });
    await world.north.post(`/merges/${merge.id}/approve`);
    expect([await valuesFor(doctor, kept), await valuesFor(doctor, cast.old)]).toEqual([
      [2, 3],
      [2, 3],
    ]);
  });

  it.each([
    ['a revoke', (was) => was.revoke()],
    ['a withdrawn grant', async (was) => was.delete(`/consents/${(await was.grant()).id}`)],
  ])('lets %s of one hold for both, until it is turned down for good', async (_, refuse) => {
    const { ehr, old, kept, was, merges } = await two();
    const reader = await world.south.enrolProcessor();
    await ehr.send(linked(old, 'replaced-by', kept));
    expect(await valuesFor(reader, kept)).toEqual([3]);
    await refuse(was);
    expect([await valuesFor(reader, kept), (await reader.all('/obligations')).length]).toEqual([
      [],
      1,
    ]);
    await world.north.delete(`/merges/${(await merges())[0].id}`);
    expect(await ehr.send(linked(old, 'replaced-by', kept))).toMatchObject({ mergesProposed: 0 });
    expect(await valuesFor(reader, kept)).toEqual([3]);
  });

  it('keeps her mark and her request to withhold, and waits for a Patient that comes later', async () => {
    const { ehr, old, was } = await two();
    const assets = await was.all('/assets');
    const [a, b] = ['a', 'b'].map((id) =>
      assets.find(({ record }) => record === `Observation/${id}`),
    );
    await was.post(`/assets/${a.id}/mark`, { dataType: 'genetic' });
    await was.post(`/assets/${b.id}/corrections`, { reason: 'Too high', withhold: true });
    const later = ehr.patient();
    await ehr.send(linked(old, 'replaced-by', later));
    expect(await ehr.send(later, result('a', later, 1), result('b', later, 2))).toMatchObject({
      mergesProposed: 1,
    });
    await (
      await world.north.invitePatient(later.number)
    ).grant({ except: [{ dataType: 'sensitive' }] });
    expect(await valuesFor(doctor, later)).toEqual([]);
  });

  it("needs the word of both members, and shows neither the other's patient", async () => {
    const { ehr, old, kept, merges } = await two(world.east);
    await ehr.send(linked(old, 'replaced-by', kept));
    const [[ours], [theirs]] = [await merges(), await merges(world.east)];
    expect([ours.from, ours.names.from, theirs.into, theirs.names.into]).toEqual(
      Array(4).fill(undefined),
    );
    expect(await world.east.post(`/merges/${ours.id}/approve`)).toMatchObject({ merged: false });
    expect(await world.north.post(`/merges/${ours.id}/approve`)).toMatchObject({ merged: true });
  });
});
