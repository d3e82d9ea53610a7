import { existsSync, readFileSync, statSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { start, useFolder, useNode, utf16 } from '../support/cli.js';
import { answering, sourceServer } from '../support/source-server.js';

const ehr = await sourceServer();
afterAll(() => ehr.close());

const folder = useFolder();
const node = useNode(folder, () => ['--pointer-origin', `north=${ehr.origin}`]);

const GRANT = ['consent', 'grant', '--purpose', 'any', '--to', '2099'];
const TREATMENT = ['--purpose', 'treatment'];
const CONTENT = '{"potassium":4.50,"count":12345678901234567890}';

async function patientWithAsset(processor) {
  const patient = await node.patient();
  const add = ['asset', 'add', patient.identifier, '--data-type', 'lab-result'];
  const asset = await processor.quiet(...add, '--file', folder.file('lab.json', utf16(CONTENT)));
  return { ...patient, asset };
}

describe('an institution', () => {
  it('enrols, invites and appoints', async () => {
    const { north } = node;
    const nurse = await node.processor('nurse', 'Zoë');
    expect(await north.text('processor', 'list')).toMatch(new RegExp(`${nurse.id} +Zoë +nurse`));
    await north.text('role', 'revoke', nurse.id, 'nurse');
    const again = await node.redeem(await north.quiet('processor', 'invite', nurse.id));
    expect(await again.json('whoami')).toMatchObject({ id: nurse.id, roles: [] });

    const enrol = [
      'patient',
      'enrol',
      '--name',
      'Ada',
      '--identifier',
      'a|1',
      '--identifier',
      'b|2|3',
    ];
    const first = await north.json(...enrol, '--idempotency-key', 'ada');
    expect(await north.json(...enrol, '--idempotency-key', 'ada')).toEqual(first);
    expect(await north.failure(...enrol)).toMatch('(identifier-taken)');
    const ada = await node.redeem(await north.quiet('patient', 'invite', 'b|2|3'));
    expect(await ada.text('whoami')).toMatch(/Identifiers +a\|1, b\|2\|3/);
  });

  it('changes the trees and the members by majority', async () => {
    const { north, south } = node;
    const id = await north.quiet(
      'hierarchy',
      'extend',
      'role',
      'dentist',
      '--parent',
      'care-staff',
    );
    expect(await south.text('proposal', 'list')).toMatch('add role dentist under care-staff');
    expect(await south.text('proposal', 'approve', id)).toMatch('adopted');
    expect(await north.text('hierarchy', 'show')).toMatch(/^ {4}dentist .*\n {2}research-staff/m);

    expect(await north.json('member', 'admit', 'east')).toMatchObject({ adopted: false });
    expect(await south.json('member', 'admit', 'east')).toMatchObject({ adopted: true });
    expect(await north.quiet('member', 'list')).toBe('north\nsouth\neast');
  });
});

describe('a patient', () => {
  it('gives every field of a scope, and deletes the rule', async () => {
    const doctor = await node.processor('doctor');
    const patient = await patientWithAsset(doctor);
    const rule = await patient.json(
      ...GRANT,
      ...['--role', 'doctor', '--institution', 'north', '--data-type', 'results', '--from', '2090'],
      ...['--processor', doctor.id, '--asset', patient.asset],
      ...['--data-from', '2020', '--data-to', '2021-06'],
      ...['--except', 'purpose=research,data-type=imaging', '--except', 'dataTo=2020-02'],
    );
    expect(rule).toMatchObject({
      ...{ role: 'doctor', institution: 'north', dataType: 'results', status: 'scheduled' },
      ...{ processor: doctor.id, asset: patient.asset, to: '2100-01-01T00:00:00.000Z' },
      ...{ dataFrom: '2020-01-01T00:00:00.000Z', dataTo: '2021-07-01T00:00:00.000Z' },
      except: [
        { purpose: 'research', dataType: 'imaging' },
        { dataTo: '2020-03-01T00:00:00.000Z' },
      ],
    });
    expect(await patient.text('consent', 'list')).toMatch('purpose=research,data-type=imaging; ');
    await patient.text('consent', 'delete', rule.id);
    expect(await patient.json('consent', 'list')).toEqual({ items: [] });
    expect(await patient.text('consent', 'list', '--history')).toMatch('withdrawn');
  });

  it('reads a rule from a file, and never makes another rule than was written', async () => {
    const patient = await node.patient();
    const file = folder.file('rule.json', '\ufeff{\r\n"effect": "block", "role": "nurse"\r\n}\r\n');
    const misspelt = folder.file('misspelt.json', '{"rol": "nurse"}');
    for (const [args, cause] of [
      [[...GRANT, '--file', file], 'effect: is block'],
      [[...GRANT, '--file', misspelt], 'misspelt.json: rol: unknown field'],
      [[...GRANT, '--except', 'rol=nurse'], '"rol" is not one of role'],
      [[...GRANT, '--except', 'role=nurse,role=doctor'], 'one --except for each role'],
      [[...GRANT, '--role', ''], 'role: '],
      [[...GRANT, 'nurse'], 'too many arguments'],
      [['consent', 'block', '--file', file, '--role', 'doctor'], 'gives it too'],
      [['consent', 'block', '--role', 'nurse', '--role', 'doctor'], 'only once'],
      [['consent', 'grant', ...TREATMENT], 'to: a grant must name its end'],
    ]) {
      expect(await patient.failure(...args)).toMatch(cause);
    }
    await patient.text('consent', 'block', '--file', file, ...TREATMENT);
    const { items } = await patient.json('consent', 'list');
    expect(items).toMatchObject([{ effect: 'block', role: 'nurse', purpose: 'treatment' }]);
  });

  it('sees her assets, and is erased only if she confirms', async () => {
    const patient = await patientWithAsset(await node.processor('doctor'));
    expect(await patient.failure('erase')).toMatch('--confirm');
    expect(await patient.text('asset', 'list')).toMatch(`${patient.asset}  lab-result`);
    expect(await patient.text('asset', 'show', patient.asset, '--at-version', '1')).toBe(CONTENT);
    expect(await patient.json('erase', '--confirm')).toEqual({ erased: true });
    expect(await patient.failure('whoami')).toMatch('(unauthenticated)');
  });
});

describe('a processor', () => {
  it('fetches while consent holds, and then confirms the deletion', async () => {
    const doctor = await node.processor('doctor');
    const patient = await patientWithAsset(doctor);
    await patient.text(...GRANT);
    const access = await doctor.quiet('access', 'patient', patient.identifier, ...TREATMENT);
    const url = await doctor.quiet('access', 'show', access);
    expect(await doctor.text('access', 'fetch', url)).toBe(CONTENT);
    const saved = folder.path();
    await doctor.text('access', 'download', access, '-o', saved);
    expect(await doctor.failure('access', 'fetch', url, '-o', saved)).toMatch('already exists');
    expect(readFileSync(saved, 'utf8')).toBe(`${CONTENT}\n`);
    expect(statSync(saved).mode & 0o777).toBe(0o600);
    expect(await patient.text('audit', '--first', '1')).toMatch(/Dr Bo +downloadAssets +allowed/);

    await patient.text('consent', 'revoke');
    const unsaved = folder.path();
    expect(await doctor.failure('access', 'fetch', url, '-o', unsaved)).toMatch('(access-denied)');
    expect(existsSync(unsaved)).toBe(false);
    expect(await doctor.text('messages')).toMatch('You must delete 1 record');
    await doctor.text('obligation', 'confirm', await doctor.quiet('obligation', 'list'));
    expect(await doctor.text('obligation', 'list', '--state', 'open')).toBe('None.\n');
    expect(await patient.text('deletions')).toMatch(/Dr Bo +confirmed/);
  });

  it('gets a cohort, and must say in which of several roles', async () => {
    const both = await node.processor('researcher');
    await node.south.text('role', 'assign', both.id, 'doctor');
    const patient = await node.patient();
    const add = ['asset', 'add', patient.identifier, '--data-type'];
    await both.text(...add, 'imaging', '--file', folder.file('scan.json', '{}'));
    const letter = ehr.serve(answering('a scanned letter', 'text/plain'));
    const colleague = await node.processor('doctor');
    await colleague.text(...add, 'document', '--pointer', letter, '--date', '2024');
    await patient.text(...GRANT);

    const cohort = ['access', 'cohort', '--purpose', 'clinical-trial', '--data-type', 'imaging'];
    expect(await both.failure(...cohort)).toMatch('researcher at north, doctor at south');
    expect(await both.text(...cohort, '--role', 'researcher')).toMatch('1, of 1 patient');
    const id = await both.quiet(...cohort, '--institution', 'north', '--no-wait');
    expect(await both.json('access', 'show', id, '--wait')).toMatchObject({
      state: 'done',
      assets: [{ dataType: 'imaging', patient: expect.any(String) }],
    });

    const letters = [...TREATMENT, '--role', 'doctor', '--data-type', 'document'];
    const { assets } = await both.json('access', 'patient', patient.identifier, ...letters);
    expect(await both.text('access', 'fetch', assets[0].url)).toBe('a scanned letter');
  });
});

describe('any command', () => {
  it("shows others' control characters as escapes, and keeps them in JSON", async () => {
    const name = 'Eve\u001b[2J\u009b1m\nforged row\u202e';
    const eve = await node.processor('nurse', name);
    const outputs = [
      await node.north.text('processor', 'list'),
      await node.north.text('audit'),
      await eve.text('whoami', '--json'),
      await eve.failure(name),
    ];
    for (const output of outputs) {
      expect(output).toMatch('Eve\\u001b[2J\\u009b1m');
      expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
      expect(output).not.toMatch(/^forged/m);
    }
    expect(await eve.json('whoami')).toMatchObject({ name });
  });

  it.each([
    [['consnt'], "unknown command 'consnt' (Did you mean consent?)"],
    [['consent'], 'consent: needs one of grant'],
    [['whoami', '--verbose'], "unknown option '--verbose'"],
    [['whoami', '--token', ''], 'PLACET_TOKEN'],
    [['whoami', '--token', 'a\nb'], 'token: must be one line'],
    [['whoami', '--url', 'localhost'], 'url: must be like'],
    [['whoami', '--json', '--quiet'], 'cannot be used with'],
    [['patient', 'invite', '12345'], 'SYSTEM|VALUE'],
    [['role', 'assign', 'x'], "missing required argument 'role'"],
    [['consent', 'list', '--json'], '(forbidden)'],
  ])('fails in one line on %j', async (args, cause) => {
    expect(await node.north.failure(...args)).toMatch(cause);
  });

  it('is silent when its reader has gone', async () => {
    const { child, ended } = start(['hierarchy', 'show'], node.north.options);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });

  it('loads no server code to call a node', async () => {
    const env = { ...node.north.options.env, NODE_DEBUG: 'esm' };
    const { stderr } = await start(['whoami'], { env }).ended;
    expect(stderr).toMatch('dist/client/client.js');
    expect(stderr).not.toMatch(/dist\/(service|http|contract)\/|node_modules\/(zod|fastify)\//);
  });
});
