// Tables of consents: withdrawals, mistakes, opt-out lists, and rows that must not get lost.
import { utils, write } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { hospital, warningsIn } from '../support/broad-consents.js';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier, scene } from '../support/scene.js';
import { table } from '../support/source.js';

const world = useConsortium();

const HEADER = 'identifier,form,date,decision,purpose,to';
const send = (rows, options?, header = HEADER) =>
  table(world.north, 'consents', [header, ...rows].join('\n'), options);
/** Form numbers are the institution's, so each patient's begin with her own number. */
const row = ({ number: { value } }, form, rest) => `${value},${form && value + form},${rest}`;
const YES = '2020-01-01,grant,care,2099';
const said = (findings) => findings.map(({ path, message }) => `${path}: ${message}`);

async function consenting(more?) {
  const all = await hospital(world);
  const her = await all.admit(more);
  await send([row(her, 'A', YES)]);
  return { ...all, her };
}

describe('a row that says withdrawn', () => {
  it.for(['W', ''])('with the form "%s" ends what it names, whatever its period', async (form) => {
    const { her, isShared } = await consenting();
    const report = await send([row(her, form, '2021-01-01,withdrawn,care,2021-01-01')]);
    expect(report.documents).toMatchObject([{ path: 'row 2', outcome: 'ended', refused: 1 }]);
    await send([row(her, 'A', YES)]);
    expect(await isShared(her)).toBe(false);
  });

  it.for(['W', ''])('with the form "%s" is refused if it names nothing', async (form) => {
    const { her } = await consenting();
    const { problems } = await send([row(her, form, '2021-01-01,withdrawn,,')]);
    expect(problems).toMatchObject([{ path: 'row 2, column B (form)' }]);
  });

  it('leaves the refusals of its form, and says which grant it voids', async () => {
    const { her, isShared } = await consenting();
    const rows = ['grant,research,2099', 'withdrawn,,', 'revoke,care,'];
    const { notes } = await send(rows.map((one) => row(her, 'B', `2021-01-01,${one}`)));
    expect(said(notes)).toEqual([expect.stringMatching(/^row 2.*withdrawn on the same day/)]);
    expect(await isShared(her)).toBe(false);
  });

  it('comes to the same before and after its form, and again', async () => {
    const { admit, isShared } = await hospital(world);
    for (const step of ['slice', 'toReversed']) {
      const her = await admit();
      const rows = [row(her, 'A', YES), row(her, 'A', '2021-01-01,withdrawn,,')][step]();
      expect((await send(rows)).outcomes).toEqual({ imported: 1, ended: 1 });
      expect((await send(rows)).outcomes).toEqual({ outdated: 1, unchanged: 1 });
      expect(await isShared(her)).toBe(false);
    }
  });

  it("of today beats her grant of today, and a merge's undoing leaves it with her", async () => {
    const { admit, ehr, isShared, merge } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    await Promise.all([ann, bea].map((who) => ehr.consenting(who)));
    await send([row(ann, 'W', `${new Date().toISOString().slice(0, 10)},withdrawn,care,`)]);
    const undo = await merge(ann, bea);
    await undo();
    expect([await isShared(ann), await isShared(bea)]).toEqual([false, true]);
  });
});

describe('a row that says entered-in-error', () => {
  it.for(['B', ''])('takes back the refusal of the form "%s" for good', async (number) => {
    const { her, isShared } = await consenting();
    const refusal = row(her, number, '2021-01-01,block,care,');
    const [{ form }] = (await send([refusal])).documents;
    expect(await isShared(her)).toBe(false);
    const error = `${her.number.value},${form},2021-01-01,entered-in-error,,`;
    expect((await send([error])).outcomes).toEqual({ struckOut: 1 });
    expect(warningsIn(await send([refusal]))).toEqual(['struckOut']);
    expect(await isShared(her)).toBe(true);
  });

  it('is refused without a form, and if it picks out part of one', async () => {
    const { her } = await consenting();
    const error = (form) => row(her, form, '2021-01-01,entered-in-error,research,');
    expect((await send([error('')])).problems).toHaveLength(1);
    const { problems } = await send([error('B'), row(her, 'B', '2021-01-01,revoke,care,')]);
    expect(said(problems)).toEqual([expect.stringMatching(/^row 3.*whole form/)]);
  });
});

describe('one form', () => {
  it('leaves its refusals out of its grants, also under two numbers of hers', async () => {
    const { patient, doctor, seenBy } = await scene(world, { note: 'document', rash: 'allergy' });
    const other = newIdentifier();
    await world.north.post('/identifiers', { patient: patient.identifier, identifier: other });
    const rows = [
      `${patient.identifier.value},F,2020,no,,,allergy`,
      `${other.value},F,2020,yes,care,2099,`,
    ];
    expect((await send(rows, {}, `${HEADER},data type`)).outcomes).toEqual({ imported: 1 });
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await patient.all('/consents')).toContainEqual(
      expect.objectContaining({ except: [expect.objectContaining({ dataType: 'allergy' })] }),
    );
  });

  it('that is corrected to another patient stops granting for the first', async () => {
    const { her, admit, isShared } = await consenting();
    const signer = await admit();
    const report = await send([`${signer.number.value},${her.number.value}A,${YES}`]);
    expect(warningsIn(report)).toEqual(['sameNumber']);
    await send([row(her, 'A', YES)]);
    expect([await isShared(her), await isShared(signer)]).toEqual([false, true]);
  });

  it('that a parent signed ends at her majority, or where the institution says', async () => {
    const { admit, isShared } = await hospital(world);
    const [grown, ageless] = [
      await admit({ birthDate: '2004-05-06' }),
      await admit({ birthDate: undefined }),
    ];
    const rows = [grown, ageless].map((who) => row(who, 'A', `${YES},Mother`));
    const header = `${HEADER},Signed by`;
    expect((await send(rows, {}, header)).problems).toMatchObject([
      { path: 'row 3, column G (Signed by)', option: '--until DATE' },
    ]);
    await send(rows, { until: '2098' }, header);
    expect([await isShared(grown), await isShared(ageless)]).toEqual([false, true]);
  });

  it('that a parent signed ends at her majority, also if her birth date does not exist', async () => {
    const { admit, isShared } = await hospital(world);
    const her = await admit({ birthDate: '2004-02-30' });
    const report = await send([row(her, 'A', `${YES},Mother`)], {}, `${HEADER},Signed by`);
    expect(report.documents).toMatchObject([{ outcome: 'imported', granted: 1 }]);
    expect(await isShared(her)).toBe(false);
  });
});

describe('a list of opt-outs', () => {
  const optOut = (number) => row({ number }, '', '2021-01-01,block,care,');

  it('imports whole, and holds for whoever has or gets a number', async () => {
    const { her, admit, erase, isShared, ehr } = await consenting();
    const [gone, foreign, unknown] = [
      await admit(),
      await world.south.enrolPatient(),
      newIdentifier(),
    ];
    await erase(gone);
    const list = [her.number, gone.number, foreign.identifier, unknown].map(optOut);
    const outcomesOf = async () => (await send(list)).documents.map(({ outcome }) => outcome);
    expect(await outcomesOf()).toEqual(['imported', 'erased', 'waiting', 'waiting']);
    const newcomer = await admit({ identifier: [unknown] });
    await ehr.consenting(newcomer);
    expect([await isShared(her), await isShared(newcomer)]).toEqual([false, false]);
    expect(await outcomesOf()).toEqual(['unchanged', 'erased', 'waiting', 'unchanged']);
    expect(await foreign.all('/consents')).toHaveLength(1);
  });

  it('reaches the patient who had a retired number, which takes no grant', async () => {
    const old = newIdentifier();
    const { her, isShared } = await consenting({ identifier: [newIdentifier(), old] });
    await world.north.post('/identifiers/retire', { identifier: old });
    expect((await send([row({ number: old }, 'B', YES)])).problems).toHaveLength(1);
    expect(said((await send([optOut(old)])).notes)).toEqual([expect.stringContaining('retired')]);
    expect(await isShared(her)).toBe(false);
  });

  it("is refused for a patient's number without its zeros, unless the name is another", async () => {
    await consenting({ identifier: [{ ...newIdentifier(), value: '0048151' }] });
    const of = (name) => send([`48151,${name},2021,block`], {}, 'id,name,date,decision');
    for (const name of ['', 'Greta Holm'])
      expect(said((await of(name)).problems)).toEqual([expect.stringContaining('leading zeros')]);
    expect((await of('Pieter Bakker')).outcomes).toEqual({ waiting: 1 });
  });
});

describe('no row is lost in silence', () => {
  const NO = '2021-01-01,revoke,care,';
  const stranger = () => `${newIdentifier().value},,${NO}`;
  const dryRun = { dryRun: true };

  it('if its period has ended', async () => {
    const { her } = await consenting();
    const report = await send([row(her, 'B', `${NO}2021-12-31`)]);
    expect(said(report.notes)).toEqual([
      'row 2, column F (to): its period has ended, so it makes no rule',
    ]);
    expect(warningsIn(report)).toEqual(['noRule']);
  });

  it.for([
    ['above the header', [HEADER, stranger()], stranger(), 'row 1: it is above the header'],
    [
      'under another header',
      [stranger(), 'identifier,form,to,decision,purpose,date'],
      HEADER,
      'row 3',
    ],
    [
      'between stray quotes',
      [`1,"F,${NO}`, stranger(), `3,G",${NO}`],
      HEADER,
      'row 2: a quotation mark',
    ],
  ])('if it is %s', async ([, rows, first, cause]) => {
    expect(said((await send(rows, dryRun, first)).problems)).toEqual([
      expect.stringContaining(cause),
    ]);
  });

  it('if it is a title, or on another sheet', async () => {
    const book = utils.book_new();
    const sheets = { Forms: ['Ward 4', HEADER, stranger()], Withdrawals: ['who,when', '7,2021'] };
    for (const [name, rows] of Object.entries(sheets))
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((one) => one.split(','))), name);
    const { notes } = await table(world.north, 'consents', write(book, { type: 'buffer' }), dryRun);
    expect(notes.map(({ path }) => path)).toEqual(['row 1', 'sheet Withdrawals']);
  });

  it('if there are more problems than a report lists', async () => {
    const report = await send(Array.from({ length: 1_003 }, () => '7,,2021,perhaps,,'));
    expect([report.problems.length, report.unlisted]).toEqual([1_000, { problems: 3, notes: 0 }]);
  });
});
