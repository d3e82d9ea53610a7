import { randomUUID } from 'node:crypto';
import { utils, write } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { scene } from '../support/scene.js';

const world = useConsortium();

const send = (kind, file, options = {}) =>
  world.north.post(`/imports/tables/${kind}`, {
    content: Buffer.from(file).toString('base64'),
    ...options,
  });
const problemsOf = async (...args) =>
  (await send(...args)).problems.map(({ path, message }) => `${path}: ${message}`);

function workbook(sheets) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer' });
}

describe('a table of patients', () => {
  const NAME = 'Zoë O’Brien, jr';
  it.for([
    ['plain', `identifier,name\n007,"${NAME}"\n`],
    [
      'semicolons, a title and gaps',
      `Export of 3 May\r\n\r\n NAAM ;Patiëntnummer;Ward\r\n;;\r\n${NAME};007;B\r\n\r\n`,
    ],
    ['a declared separator', `\ufeffsep=|\nMRN|Full name\n="007"|${NAME}`],
    [
      'UTF-16 and tabs',
      Buffer.from(`\ufeffID\tFirst name\tSurname\r007\tZoë\tO’Brien, jr\r`, 'utf16le'),
    ],
    [
      'a code page',
      Buffer.from('id;name\n007;Zo\xeb O\x92Brien, jr', 'latin1'),
      { encoding: 'windows-1252' },
    ],
    [
      'a workbook',
      workbook({
        Notes: [['Read me']],
        List: [['Patients'], [], ['Id', 'Name'], [{ t: 'n', v: 7, z: '000' }, NAME]],
      }),
    ],
  ])('is read as %s', async ([, file, options]) => {
    const system = `urn:example:${randomUUID()}`;
    expect(await send('patients', file, { system, ...options })).toMatchObject({
      problems: [],
      outcomes: { imported: 1 },
    });
    const patient = await world.north.invitePatient({ system, value: '007' });
    expect((await patient.get('/me')).name).toBe(NAME);
    expect((await send('patients', file, { system, ...options })).outcomes).toEqual({
      unchanged: 1,
    });
  });

  it.for([
    [Buffer.from('id,name\n1,A\n2,Zo\xeb', 'latin1'), 'line 3: is not UTF-8; give --encoding'],
    ['id,name\n1,A\n1.23457E+11,B', 'row 3, column A (id): a spreadsheet has rounded it'],
    ['id,name\n1,A\n\n1,B', 'row 4, column B (name): row 2 has this number'],
    ['id,name\n1,A\n2,', 'row 3, column B (name): it has no name'],
    ['id,name\n1,A\n#REF!,B', 'row 3, column A (id): it is #REF!'],
    ['id,name\n1,A\n2,Smit, Jan', 'column C: it has no heading'],
    ['id,name\n1,A\n2,"B\n3,C', 'Quote Not Closed'],
    ['id,mrn,name\n1,2,A', 'row 1, column B: "identifier" is there twice'],
    ['who,what\n1,A', 'no row has the columns'],
    [
      workbook({
        A: [
          ['id', 'name'],
          ['1', 'A'],
        ],
        B: [['id', 'name']],
      }),
      '--sheet',
    ],
    [
      workbook({
        A: [
          ['id', 'name'],
          ['1', 'A'],
        ],
      }).subarray(0, 900),
      'damaged',
    ],
  ])('changes nothing if it is bad, and says where (%#)', async ([file, cause]) => {
    const system = `urn:example:${randomUUID()}`;
    expect(await problemsOf('patients', file, { system })).toEqual([
      expect.stringContaining(cause),
    ]);
    expect((await send('patients', 'id,name\n1,A', { system, dryRun: true })).outcomes).toEqual({
      imported: 1,
    });
  });
});

describe('a table of staff', () => {
  const rolesOf = async (name) =>
    (await world.north.all('/processors'))
      .filter((one) => one.name === name)
      .map(({ roles }) => roles);

  it('enrols each person once, with roles by id or label', async () => {
    const file =
      'Staff number,Name,Role\n01,Bo,DOCTOR; study coordinator\n02,Cy,\n01,Bo,Laboratory Technician';
    expect((await send('staff', file, { dryRun: true })).outcomes).toEqual({ imported: 2 });
    expect(await rolesOf('Bo')).toEqual([]);
    await send('staff', file);
    expect((await send('staff', `${file}\n02,Cy,nurse`)).outcomes).toEqual({
      unchanged: 1,
      imported: 1,
    });
    expect([await rolesOf('Bo'), await rolesOf('Cy')]).toEqual([
      [['doctor', 'study-coordinator', 'lab-technician']],
      [['nurse']],
    ]);
    expect(await problemsOf('staff', 'id,name,role\n03,Di,nurse\n02,Ed,doctor')).toEqual([
      expect.stringMatching(/^row 3.*that of "Cy"/),
    ]);
    expect(
      await problemsOf('staff', 'name,role\nDi,care staff\nFay,wizard\nGil,nurse\nGil,doctor'),
    ).toHaveLength(3);
    expect(await rolesOf('Di')).toEqual([]);
  });
});

describe('a table of nodes', () => {
  it('is a proposal, in any order of rows', async () => {
    const file = 'Tree;Id;Parent;Label\nRole;porter;Helpers;Porter\nrole;helpers;Care staff;';
    expect((await send('hierarchy', file)).outcomes).toEqual({ proposed: 1 });
    await world.south.post(`/proposals/${(await world.south.all('/proposals'))[0].id}/approve`);
    expect((await world.north.get('/hierarchies')).role).toContainEqual(
      expect.objectContaining({ id: 'porter', parent: 'helpers' }),
    );
    expect(
      await problemsOf('hierarchy', 'id,parent\nfine,\nsurgeon,doctor', { tree: 'role' }),
    ).toEqual([expect.stringMatching(/^row 3, column A.*stays a leaf/)]);
  });
});

describe('consents on paper', () => {
  const HEADER = 'Patient;Form;Signed;Consent;Purpose;Data type;Valid until';
  const fileOf = ({ identifier }, ...rows) =>
    [HEADER, ...rows.map((row) => `${identifier.system}|${identifier.value};${row}`)].join('\n');

  it('count by their date, a refusal first, until the form is withdrawn', async () => {
    const { patient, doctor, seenBy } = await scene(world, {
      note: 'document',
      mind: 'mental-health',
    });
    const rows = ['7;31.1.2024;Nee;;Mental health;', '7;31 Jan 2024;yes;TREATMENT;;31-12-2099'];
    expect((await send('consents', fileOf(patient, ...rows))).outcomes).toEqual({ imported: 1 });
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(
      (await send('consents', fileOf(patient, ...rows, '7;2025-01-01;withdrawn'))).outcomes,
    ).toEqual({ unchanged: 1, ended: 1 });
    expect(await seenBy(doctor)).toEqual([]);
  });

  it("take a workbook's dates from its cells, however they are shown", async () => {
    const { identifier, ...patient } = await world.north.enrolPatient();
    const day = (v) => ({ t: 'n', v, z: 'm/d/yy' });
    const rows = [
      ['Patient', 'Date', 'Decision', 'Purpose', 'To'],
      [identifier.value, day(45_385), 'grant', 'care', day(55_062)],
    ];
    await send('consents', workbook({ Forms: rows }), { system: identifier.system });
    expect((await patient.get('/consents')).items).toMatchObject([
      { to: '2050-10-02T00:00:00.000Z', document: { date: '2024-04-03T00:00:00.000Z' } },
    ]);
  });

  it('must have her name, if they have one', async () => {
    const { identifier } = await world.north.enrolPatient('Ada de Vries');
    const signedBy = (name) => `id;name;date;decision\n${identifier.value};${name};2024;no`;
    const options = { system: identifier.system, dryRun: true };
    expect(await problemsOf('consents', signedBy('VRIES, A. de'), options)).toEqual([]);
    expect(await problemsOf('consents', signedBy('Jan de Vries'), options)).toEqual([
      'row 2, column B (name): this number is that of "Ada de Vries"',
    ]);
    expect((await world.north.get('/audit?limit=1')).items).toMatchObject([
      { action: 'checkFile' },
    ]);
  });

  it('are not guessed at', async () => {
    const patient = await world.north.enrolPatient();
    const good = ';2024;yes;care;;2099';
    for (const [file, cause] of [
      [
        fileOf(patient, good, ';03/04/2024;yes;care;;2099'),
        'row 3, column C (Signed): "03/04/2024" may be',
      ],
      [fileOf(patient, good, ';2024;maybe;care;;2099'), 'row 3, column D (Consent)'],
      [
        fileOf(patient, good, ';2024;yes;;;2099'),
        'row 3, column E (Purpose): purpose: a grant must name',
      ],
      [
        fileOf(patient, good, ';2024;yes;care;;'),
        'row 3, column G (Valid until): to: a grant must name',
      ],
      [
        fileOf(patient, `${good};not HIV`).replace(HEADER, `${HEADER};Remarks`),
        'column H: "Remarks"',
      ],
    ]) {
      expect(await problemsOf('consents', file)).toEqual([expect.stringContaining(cause)]);
    }
    expect(await patient.all('/consents')).toEqual([]);
  });
});

describe('the audit trail as CSV', () => {
  it.for([',', ';'])(
    'with %s has every entry, and no formula under either separator',
    async (separator) => {
      const name = '=HYPERLINK("x"),@SUM(1);+1';
      await world.east.enrolProcessor('doctor', name);
      const { text } = await world.east.call('GET', `/audit/csv?separator=${separator}`);
      const rows = parse(text, { delimiter: separator, columns: true, bom: true });
      expect(rows.map(({ id }) => id)).toEqual(
        (await world.east.all('/audit')).map(({ id }) => id).reverse(),
      );
      expect(rows.at(-1).processor).toBe(`'=HYPERLINK("x"),'@SUM(1);'+1`);
      expect(text).not.toMatch(/(^|[,;])"*[=+@-]/m);
    },
  );
});
