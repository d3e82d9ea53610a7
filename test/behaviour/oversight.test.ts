import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { daysAgo, formOf, onPaper, researchScene, staffOf } from '../support/desk.js';
import { scene, times, verdict } from '../support/scene.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium({ consortiumLimits: { smallestCount: 3 } });

/** A doctor of south has read two records of a patient of north, which east holds. */
async function visit() {
  const cast = await scene(world, { mood: 'mental-health', genes: 'genetic' });
  await cast.patient.grant();
  await cast.seenBy(cast.doctor);
  const logOf = (member, query = `person=${cast.doctor.id}`) => member.all(`/access-log?${query}`);
  return { ...cast, logOf };
}

describe('the access log', () => {
  it("has a read for the reader's institution and for the holder, and no category", async () => {
    const { doctor, patient, logOf } = await visit();
    const read = {
      person: { name: doctor.name },
      institution: 'south',
      purpose: 'treatment',
      count: 2,
    };
    const [ofSouth, ofEast] = [await logOf(world.south), await logOf(world.east)];
    expect(ofSouth).toMatchObject([{ ...read, patient: { identifier: patient.identifier } }]);
    expect(ofEast).toMatchObject([read]);
    expect(JSON.stringify([ofSouth, ofEast])).not.toMatch(/mental|genetic|sensitive|rule/);
    expect(JSON.stringify([ofSouth, ofEast])).not.toContain(patient.name);
  });

  it('is narrowed by patient and period, page by page', async () => {
    const { doctor, patient, seenBy, logOf } = await visit();
    await visit();
    await times(2, () => seenBy(doctor));
    const hers = await logOf(world.south, `patient=${patient.id}&limit=2`);
    expect(hers.map(({ person }) => person.id)).toEqual(Array(3).fill(doctor.id));
    const within = async (period) =>
      (await logOf(world.south, `person=${doctor.id}&${period}`)).length;
    expect(await within(`from=${daysAgo(1)}&to=${daysAgo(0)}`)).toBe(3);
    expect([await within(`to=${daysAgo(2)}`), await within(`from=${daysAgo(-1)}`)]).toEqual([0, 0]);
  });

  it('undoes no pseudonym', async () => {
    const { form, patient, researcher, terms } = await researchScene(world, { check: false });
    await form.take(patient, ['data']);
    const cohort = await researcher.cohort(terms);
    await researcher.download(cohort);
    await form.take(patient, [], onPaper({ kind: 'withdrawal' }));
    for (const member of [world.south, world.east]) {
      const reads = await member.all(`/access-log?person=${researcher.id}`);
      expect(reads).toMatchObject([{ cohort: true }]);
      expect(await member.all(`/access-log?patient=${patient.id}`)).toEqual([]);
      const shown = JSON.stringify([reads, await member.all('/access-log/deletions')]);
      for (const secret of [cohort.assets[0].patient, patient.id, patient.identifier.value]) {
        expect(shown).not.toContain(secret);
      }
    }
  });

  it('keeps the read, and not her, after her erasure', async () => {
    const { patient, logOf } = await visit();
    await patient.post('/erasure', { confirm: true });
    const reads = await logOf(world.south);
    expect(reads).toMatchObject([{ patient: { erased: true } }]);
    expect(JSON.stringify(reads)).not.toContain(patient.identifier.value);
  });

  it('follows her through a merge and back', async () => {
    const [a, b] = [await visit(), await visit()];
    const readers = async ({ patient, logOf }) =>
      (await logOf(world.south, `patient=${patient.id}`)).map(({ person }) => person.id);
    const pair = { from: a.patient.identifier, into: b.patient.identifier };
    const { id } = await world.north.post('/merges', pair);
    expect(await readers(b)).toEqual([b.doctor.id, a.doctor.id]);
    await world.north.delete(`/merges/${id}`);
    expect([await readers(a), await readers(b)]).toEqual([[a.doctor.id], [b.doctor.id]]);
  });

  it('gives a spreadsheet in which a name is no formula', async () => {
    const { patient, seenBy } = await visit();
    const doctor = await world.north.enrolProcessor('doctor', '=1+1, "Дарья"');
    await seenBy(doctor);
    const { officer } = await staffOf(world);
    const { text } = await officer.call('GET', `/access-log/csv?person=${doctor.id}`);
    const [head, row, ...rest] = text.trim().split('\r\n');
    expect([head.slice(0, 15), rest]).toEqual(['"time","person"', []]);
    expect(row).toContain(`,"'=1+1, ""Дарья""","north",`);
    expect(row).toContain(patient.name);
  });
});

describe('a deletion that is owed', () => {
  it('can be answered with a legal ground and a date, which she sees, and is overdue after', async () => {
    const { patient, doctor, nurse } = await visit();
    await patient.revoke();
    const [{ id }] = await doctor.all('/obligations');
    const keep = (who, until) =>
      verdict(who.call('POST', `/obligations/${id}/keep`, { ground: '§ 630f BGB', until }));
    const owed = async (state) =>
      (await world.south.all(`/access-log/deletions?state=${state}`)).filter(
        (one) => one.id === id,
      );
    expect([await keep(nurse, daysAgo(-9)), await keep(doctor, daysAgo(2))]).toEqual([
      '404 not-found',
      '400 invalid-input',
    ]);
    expect(await keep(doctor, daysAgo(-900))).toBe('200');
    const kept = { kept: { ground: '§ 630f BGB' }, overdue: false };
    expect(await patient.all('/deletions')).toMatchObject([kept]);
    expect((await patient.get('/messages?limit=1')).items[0].text).toContain('§ 630f BGB');
    expect([await owed('open'), await owed('overdue')]).toMatchObject([[kept], []]);

    await keep(doctor, secondsFromNow(5));
    await expect
      .poll(() => owed('overdue'), PATIENTLY)
      .toMatchObject([{ processor: { name: doctor.name } }]);
    await doctor.post(`/obligations/${id}/confirm`);
    expect([await owed('overdue'), await keep(doctor, daysAgo(-9))]).toEqual([
      [],
      '409 already-answered',
    ]);
  });
});

describe('the figures', () => {
  it('count forms by month, hide small numbers, and drop what is invalidated', async () => {
    const form = await formOf(world);
    const patients = await times(4, () => world.north.enrolPatient());
    const ending = onPaper({ day: daysAgo(10 * 365 - 40) });
    const signed = await times(3, (at) => form.take(patients[at], ['records']));
    await form.take(patients[3], ['records'], ending);
    await form.take(patients[0], [], onPaper({ kind: 'withdrawal' }));
    const shown = async () => {
      const { form: all } = await form.clerk.get(`/figures?form=${form.id}`);
      const counts = (series) => series.map(({ count }) => count).filter((count) => count !== 0);
      return Object.fromEntries(Object.entries(all).map(([name, one]) => [name, counts(one)]));
    };
    expect(await shown()).toEqual({
      signed: [3],
      declined: [],
      withdrawn: [null],
      expiring: [null],
    });
    await form.act(form.clerk, signed[1], 'invalidate', { note: 'Twice' });
    expect((await shown()).signed).toEqual([null]);
  });

  it('count each read once for its reader, and once for its holder', async () => {
    const { doctor, seenBy } = await visit();
    await times(2, () => seenBy(doctor));
    const count = async (member, whose) =>
      (await member.get('/figures?months=1')).reads[whose][0].count;
    const both = async () => [
      await count(world.south, 'byStaff'),
      await count(world.east, 'byOthers'),
    ];
    const before = await both();
    await seenBy(doctor);
    expect(await both()).toEqual(before.map((one) => one + 1));
  });
});
