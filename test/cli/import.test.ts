import { mkdirSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cli, useFolder, useNode, utf16 } from '../support/cli.js';
import { ndjson } from '../support/fhir-records.js';

const folder = useFolder();
const node = useNode(folder);

const patient = (id) => ({
  resourceType: 'Patient',
  id,
  identifier: [{ system: 'urn:example:mrn', value: id }],
  name: [{ text: 'Zoë Müller' }],
});
const observation = (id, of) => ({
  resourceType: 'Observation',
  id,
  subject: { reference: `Patient/${of}` },
});

describe('placet import', () => {
  it('reads a tree of files as tools write them, once, and says what it passed over', async () => {
    mkdirSync(folder.path('export/deep'), { recursive: true });
    const bundle = {
      resourceType: 'Bundle',
      type: 'collection',
      entry: [{ resource: patient('b') }],
    };
    folder.file(
      'export/1.NDJSON.gz',
      gzipSync(ndjson(observation('1', 'a'), observation('2', 'b'))),
    );
    folder.file('export/deep/2.jsonl', `\ufeff${ndjson(patient('a')).replace('\n', '\r\n')}`);
    const twice = folder.file('export/3.json', utf16(JSON.stringify(bundle, undefined, 2)));
    const passedOver = [folder.file('export/._3.json', '\0'), folder.file('export/notes.txt', '')];
    symlinkSync('..', folder.path('export/deep/loop'));

    const report = await node.north.json('import', folder.path('export'), twice);
    expect(report).toMatchObject({ files: 3, resources: 4, stored: 4, rejected: 0, passedOver });
    const again = await node.north.text('import', 'fhir', folder.path('export'));
    expect(again).toMatch(/Unchanged +4\n[^]*PASSED OVER[^]*notes\.txt/);
    const zoe = await node.redeem(await node.north.quiet('patient', 'invite', 'urn:example:mrn|b'));
    expect(await zoe.json('whoami')).toMatchObject({ name: 'Zoë Müller' });
  });

  it('stores the rest, and exits with 1, if anything is rejected', async () => {
    const file = folder.file('a "bad" día.txt', `${ndjson(patient('c'))}{"resourceType":\n`);
    const { status, stdout, stderr } = await node.north.run('import', file, '--json');
    expect(status).toBe(1);
    const rejections = [{ place: expect.stringContaining('a "bad" día.txt') }];
    expect(JSON.parse(stdout)).toMatchObject({ stored: 1, rejections });
    expect(stderr).toMatch(/^placet: rejected: 1 of 2 resources; the first is .*\n$/);
  });

  it('keeps the ids of two sources apart', async () => {
    await node.north.text(
      'import',
      '--source',
      'lab',
      folder.file('d.ndjson', ndjson(patient('d'))),
    );
    const later = folder.file('later.ndjson', ndjson(observation('3', 'd')));
    expect((await node.north.run('import', later)).status).toBe(1);
    expect(await node.north.json('import', later, '--source', 'lab')).toMatchObject({ stored: 1 });
  });

  it('sends nothing if a path is wrong', async () => {
    const good = folder.file('e.ndjson', ndjson(patient('e')));
    mkdirSync(folder.path('fhir'));
    expect(await node.north.failure('import', good, 'absent')).toMatch('absent: no such file');
    expect(await node.north.failure('import', folder.path('fhir'))).toMatch('holds no .json');
    const inFolder = cli({ ...node.north.options, cwd: folder.path('.') });
    expect(await inFolder.failure('import', 'fhir', good)).toMatch('write ./fhir');
    expect(await node.north.json('import', good)).toMatchObject({ patientsEnrolled: 1 });
  });

  it('gives the refusal that comes while a large file is still being sent', async () => {
    const large = folder.file('large.ndjson', Buffer.alloc(64 * 2 ** 20, '\n'));
    expect(await node.as('wrong').failure('import', large)).toMatch('(unauthenticated)');
  });
});
