import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier } from '../support/scene.js';
import { named, result, Source, table, valuesFor, version } from '../support/source.js';

const world = useConsortium();

const form = ({ value }, date = '2024-01-01', decision = 'yes') =>
  `${value},F${date}${decision},${date},${decision},care,2099`;
const forms = (...rows) =>
  table(world.north, 'consents', ['identifier,form,date,decision,purpose,to', ...rows].join('\n'));

/** North and east hold records of Greta, who has a number that is retired, and is then erased. */
async function erased() {
  const [ehr, lab] = [new Source(world.north), new Source(world.east)];
  const retired = newIdentifier();
  const ssn = { system: 'http://hl7.org/fhir/sid/us-ssn', value: newIdentifier().value };
  const her = ehr.patient({ identifier: [newIdentifier(), retired, ssn] });
  const other = ehr.patient(named('Bea', 'Lind'));
  const nightly = () =>
    ehr.send(her, other, result('o', her, 1, version(2)), result('b', other, 2));
  await nightly();
  await lab.send(her, result('o', her, 3));
  await world.north.post('/identifiers/retire', { identifier: retired });
  await forms(form(her.number));
  await ehr.consenting(other);
  await (await world.north.invitePatient(her.number)).post('/erasure', { confirm: true });
  return {
    ehr,
    lab,
    her,
    other,
    retired,
    ssn,
    nightly,
    doctor: await world.south.enrolProcessor(),
  };
}

describe('after her erasure', () => {
  it('each institution that held her records is told, and no other', async () => {
    const told = () =>
      Promise.all(
        [world.north, world.east, world.south].map(
          async (member) =>
            (await member.all('/messages?news=true')).filter(
              ({ action }) => action === 'erasePatient',
            ).length,
        ),
      );
    const before = await told();
    await erased();
    expect((await told()).map((count, at) => count - before[at])).toEqual([1, 1, 0]);
  });

  it('no import enrols her again, at any member and under any of her names', async () => {
    const { ehr, lab, her, retired, ssn, nightly, doctor } = await erased();
    expect(await nightly()).toMatchObject({
      erased: 2,
      unchanged: 2,
      rejected: 0,
      notes: [{ place: 'entry 1' }],
    });
    const stranger = new Source(world.south);
    const under = (identifier, id = 'x') => ({ ...her, id, identifier: [identifier] });
    const successor = ehr.patient();
    const link = [{ type: 'replaced-by', other: { reference: `Patient/${successor.id}` } }];
    const attempts = [
      [lab, her],
      [ehr, result('later', her, 4)],
      [ehr, under(newIdentifier(), her.id)],
      [ehr, successor, { ...her, link }],
      [stranger, under(retired)],
      [stranger, under({ ...ssn, system: 'urn:oid:2.16.840.1.113883.4.1' })],
      [stranger, result('x', her, 4, { subject: { identifier: her.number } })],
    ];
    for (const [source, ...entries] of attempts) {
      expect(await source.send(...entries)).toMatchObject({
        erased: entries.length,
        patientsEnrolled: 0,
      });
    }
    expect(await valuesFor(doctor, her)).toEqual([]);
  });

  it('tables and documents pass over her, and go on for the others', async () => {
    const { her, other } = await erased();
    const list = `identifier,name\n${her.number.value},Greta Holm\n${newIdentifier().value},New One`;
    expect(await table(world.north, 'patients', list)).toMatchObject({
      applied: true,
      outcomes: { erased: 1, imported: 1 },
      notes: [{}],
    });
    expect((await forms(form(her.number), form(other.number))).outcomes).toEqual({
      erased: 1,
      imported: 1,
    });
    const consent = {
      resourceType: 'Consent',
      id: 'c',
      status: 'active',
      dateTime: '2024-01-01',
      patient: { identifier: her.number },
      provision: { type: 'deny' },
    };
    const files = [{ name: 'c.json', content: btoa(JSON.stringify(consent)) }];
    expect(await world.north.post('/imports/consents', { files })).toMatchObject({
      problems: [],
      outcomes: { erased: 1 },
    });
  });

  it("her records come back under nobody else, unless they turn out to be another's", async () => {
    const { ehr, her, other, doctor } = await erased();
    expect(await ehr.send(result('o', other, 1, version(1)))).toMatchObject({ stored: 0 });
    await ehr.send(result('o', other, 5, version(3)));
    expect(await valuesFor(doctor, other)).toEqual([2, 5]);
    await ehr.send(result('o', her, 6, version(4)));
    expect(await valuesFor(doctor, other)).toEqual([2]);

    const merged = await erased();
    const link = [{ type: 'replaces', other: { reference: `Patient/${merged.her.id}` } }];
    expect(
      await merged.ehr.send({ ...merged.other, link }, result('o', merged.other, 1, version(3))),
    ).toMatchObject({ erased: 1 });
  });

  it('what a source had moved to a linked record is set aside', async () => {
    const ehr = new Source(world.north);
    const [old, kept, doctor] = [ehr.patient(), ehr.patient(), await world.south.enrolProcessor()];
    await ehr.send(old, kept, result('o', old, 1));
    const [was] = [await world.north.invitePatient(old.number), await ehr.consenting(kept)];
    await was.block();
    const link = [{ type: 'replaces', other: { reference: `Patient/${old.id}` } }];
    const nightly = () => ehr.send({ ...kept, link }, result('o', kept, 1), result('own', kept, 2));
    await nightly();
    await was.post('/erasure', { confirm: true });
    await nightly();
    expect(await valuesFor(doctor, kept)).toEqual([2]);
  });

  it('someone else who has her id in a Bundle of their own is enrolled', async () => {
    const ehr = new Source(world.north);
    const [her, him] = [
      ehr.patient({ id: '1' }),
      ehr.patient({ id: '1', birthDate: '1950-05-05' }),
    ];
    await ehr.send(her, result('1', her, 1));
    await (await ehr.consenting(her)).post('/erasure', { confirm: true });
    expect(await ehr.send(him, result('1', him, 2))).toMatchObject({
      stored: 2,
      patientsEnrolled: 1,
    });
    expect(await ehr.send(result('2', him, 3))).toMatchObject({ rejected: 1 });
  });

  it('a deliberate enrolment starts afresh, and her old forms grant nothing', async () => {
    const { her, nightly, doctor } = await erased();
    const { invitation } = await world.north.post('/patients', {
      identifiers: [her.number],
      name: 'Greta Holm',
    });
    const anew = await world.north.redeem(invitation);
    expect(await nightly()).toMatchObject({ stored: 2, erased: 0, rejected: 0 });
    expect(await forms(form(her.number), form(her.number, '2023-01-01', 'no'))).toMatchObject({
      outcomes: { beforeErasure: 1, imported: 1 },
      notes: [{}],
    });
    expect(await valuesFor(doctor, her)).toEqual([]);
    await anew.grant();
    expect(await valuesFor(doctor, her)).toEqual([1]);
    await anew.post('/erasure', { confirm: true });
    expect(await nightly()).toMatchObject({ erased: 2 });
  });

  it('an institution can name someone whose erasure left no trace', async () => {
    const ehr = new Source(world.east);
    const [gone, living] = [ehr.patient(), await world.north.enrolPatient()];
    const note = (identifier) =>
      world.north.post('/erased-identifiers', { identifiers: [identifier] });
    await note(gone.number);
    await expect(note(living.identifier)).rejects.toThrow('is enrolled');
    expect(await ehr.send(gone)).toMatchObject({ erased: 1 });
  });
});
