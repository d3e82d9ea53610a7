import { describe, expect, it } from 'vitest';
import { cli, useFolder, useNode } from '../support/cli.js';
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
