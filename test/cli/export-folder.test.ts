import { mkdirSync, readdirSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { findFiles } from '../../src/cli/options/find-files.js';
import { useFolder, useNode, utf16 } from '../support/cli.js';
import { bundle, ndjson, person } from '../support/fhir-records.js';

const folder = useFolder();
const node = useNode(folder);

const event = (eventId, eventDetail = {}) => ({
  exportId: 'x',
  timestamp: '2026-01-05',
  eventId,
  eventDetail,
});
const outcome = (severity, diagnostics?) => ({
  resourceType: 'OperationOutcome',
  issue: [{ severity, code: 'processing', diagnostics }],
});
const LOG = ndjson(event('kickoff'), event('download_error', { body: outcome('error') }));
const MANIFEST = JSON.stringify({ transactionTime: '2026-01-05', output: [] }, undefined, 2);

function lay(name, byPath) {
  for (const [path, content] of Object.entries(byPath)) {
    mkdirSync(dirname(folder.path(`${name}/${path}`)), { recursive: true });
    folder.file(`${name}/${path}`, content);
  }
  return folder.path(name);
}

describe('the folder of a bulk client', () => {
  it('is sorted by content, with a reason for each file that holds no records', async () => {
    const { resource } = person();
    const root = lay('sorted', {
      'attachments/a.json': '{"pages":3}',
      'attachments/b.xml':
        '<?xml version="1.0"?><!-- <Patient> --><ClinicalDocument xmlns="urn:v3">',
      'attachments/c.json': JSON.stringify(resource),
      'deleted/1.Bundle.ndjson': ndjson(bundle({ request: { method: 'DELETE', url: 'Flag/1' } })),
      'error/1.ndjson.gz': gzipSync(ndjson(outcome('warning'), outcome('error', 'No Goal'))),
      'error/2.ndjson': ndjson(outcome('information')),
      'error/3.ndjson': ndjson(outcome('error'), resource),
      'Goal.ndjson': '\n',
      'joined.ndjson': LOG + ndjson(resource),
      'log.ndjson': LOG,
      'manifest.json': utf16(MANIFEST),
      'other/bare.xml': '<Patient/>',
      'other/cut.ndjson.gz': gzipSync(LOG).subarray(0, 30),
      'other/log.ndjson': ndjson(resource),
      'other/manifest.json': '{"name":"unknown"}',
    });
    const { files, companions, passedOver } = await findFiles([root]);
    const reasons = [...companions].map(([path, { reason }]) => [relative(root, path), reason]);
    expect(Object.fromEntries(reasons)).toEqual({
      'attachments/a.json': 'an attachment',
      'attachments/b.xml': 'XML that is not FHIR: <ClinicalDocument>',
      'error/1.ndjson.gz': 'the server reports 1 error, so records may be missing: No Goal',
      'error/2.ndjson': "the server's messages, of which none is an error",
      'Goal.ndjson': 'it is empty',
      'log.ndjson': "the export's log",
      'manifest.json': "the export's manifest",
    });
    expect(passedOver).toEqual([...companions.keys()]);
    expect(files).toHaveLength(8);
    expect(files.map(({ path }) => relative(root, path))).toContain('deleted/1.Bundle.ndjson');
  });

  it('imports with status 0, as a folder and as a shell names its files', async () => {
    const her = person('x1');
    const root = lay('export', {
      'Patient.ndjson': ndjson(her.resource),
      'flag.xml': `<Flag xmlns="http://hl7.org/fhir"><id value="f"/>
        <subject><reference value="Patient/x1"/></subject></Flag>`,
      'error/OperationOutcome.ndjson': ndjson(outcome('error')),
      'log.ndjson': LOG,
      'manifest.json': MANIFEST,
    });
    const report = await node.north.json('import', root);
    expect(report).toMatchObject({ files: 2, stored: 2, rejected: 0 });
    expect(report.passedOver).toHaveLength(3);
    const named = readdirSync(root).map((name) => `${root}/${name}`);
    expect(await node.north.text('import', ...named)).toMatch(/log\.ndjson[^]*manifest\.json/);
  });

  it('may hold no records at all, unlike any other folder or file', async () => {
    const quiet = lay('quiet', { 'log.ndjson': LOG, 'manifest.json': MANIFEST });
    expect(await node.north.json('import', quiet)).toMatchObject({ files: 0, resources: 0 });
    expect(await node.as('wrong').failure('import', quiet)).toMatch('(unauthenticated)');
    expect(await node.north.failure('import', folder.file('none.json', ''))).toMatch('is empty');
  });
});
