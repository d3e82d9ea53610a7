import { describe, expect, it } from 'vitest';
import { cli, useFolder, useNode } from '../support/cli.js';
import { bundle, person } from '../support/fhir-records.js';
import { consent, deny, permit, purposes, recipient } from '../support/consents.js';

const folder = useFolder();
const node = useNode(folder);
const json = (value) => folder.file(undefined, JSON.stringify(value));
const document = () =>
  json(
    consent(permit({ purpose: purposes('TREAT') }, deny({ actor: [recipient('Organization/1')] }))),
  );
const actors = { 'Organization/1': { institution: 'south' } };

describe('import consent', () => {
  it('with --dry-run needs no node, prints rules and problems, and exits with 1 on a refusal', async () => {
    const offline = cli({ env: { PLACET_URL: 'no node' } });
    const args = ['import', 'consent', document(), '--dry-run'];
    const { status, stdout } = await offline.run(...args, '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      {
        rules: [],
        problems: [
          { path: 'Consent.provision.provision[0].actor[0].reference' },
          { option: '--until DATE' },
        ],
      },
    ]);
    const settled = [...args, '--until', '2040', '--mapping', json({ actors })];
    expect(await offline.json(...settled)).toMatchObject({
      rules: [
        { effect: 'revoke', institution: 'south' },
        { effect: 'grant', purpose: 'treatment', to: '2041-01-01T00:00:00.000Z' },
      ],
      problems: [],
    });
    expect(await offline.text(...settled)).toMatch(/^grant .*treatment.* except .*south/m);
    expect(await offline.failure(...args, '--mapping', json({ actor: {} }))).toContain(
      'unknown field',
    );
  });

  it('enters it for a patient from a table, who can export her rules and trail', async () => {
    const table = [
      'import',
      'table',
      'patients',
      folder.file('list.csv', 'Id;Name\n007;Ada'),
      '--system',
      'urn:example',
    ];
    expect(await node.north.text(...table, '--dry-run')).toContain('Nothing was changed');
    expect(await node.north.text(...table)).toMatch(/imported +1/);
    const patients = { 'Patient/1': { system: 'urn:example', value: '007' } };
    const args = [
      'import',
      'consent',
      document(),
      '--until',
      '2040',
      '--mapping',
      json({ actors, patients }),
    ];
    expect(await node.north.json(...args, '--check')).toMatchObject({
      applied: false,
      problems: [],
    });
    expect(await node.north.json(...args)).toMatchObject({ applied: true });

    const patient = await node.redeem(
      await node.north.quiet('patient', 'invite', 'urn:example|007'),
    );
    expect(JSON.parse(await patient.text('export', 'consents')).entry).toHaveLength(2);
    expect(await patient.text('export', 'audit')).toContain('"importConsent","allowed"');
    expect(await patient.text('export', 'audit', '--format', 'fhir')).toContain('"AuditEvent"');
  });
});

describe('import with Consents among the records', () => {
  it('says that they are not applied, and applies them on request', async () => {
    const { resource } = person();
    const patient = { reference: `Patient/${resource.id}` };
    const form = consent(permit({ purpose: purposes('TREAT') }), { id: 'among', patient });
    const args = ['import', json(bundle(resource, form))];
    expect(await node.north.text(...args)).toMatch(/^NOT APPLIED: 1 Consent\b/m);
    expect(await node.north.failure(...args, '--until', '2040')).toContain('--apply-consents');
    const { status, stdout } = await node.north.run(...args, '--apply-consents');
    expect([status, stdout]).toEqual([1, expect.stringContaining('see --until DATE')]);
    expect(await node.north.text(...args, '--apply-consents', '--until', '2040')).toMatch(
      /entry 2 +Consent\/among +imported +1 +0 +0/,
    );
  });
});

describe('import table consents', () => {
  it('prints what each form changed, and its warnings', async () => {
    const rows = 'id,form,date,decision\n90210,W-1,2024,withdrawn';
    const args = ['import', 'table', 'consents', folder.file('forms.csv', rows)];
    const text = await node.north.text(...args, '--system', 'urn:example');
    expect(text).toMatch(/^Done, with a warning on 1 document/);
    expect(text).toMatch(/row 2 +W-1 +waiting/);
    expect(text).toMatch(/^Warning: row 2: .*ends nothing/m);
  });
});
