import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { placet, useFolder, useNode } from '../support/cli.js';
import { mailServer, webhookReceiver } from '../support/receivers.js';
import { EDITION } from '../support/studies.js';
import { PATIENTLY } from '../support/waiting.js';

const [hooks, post] = await Promise.all([webhookReceiver(), mailServer()]);
const folder = useFolder();
const node = useNode(folder, () => [
  ...['--webhook-origin', `north=${hooks.origin}`],
  ...['--smtp', post.settings.server, '--mail-from', post.settings.from],
]);
afterAll(() => [hooks, post].forEach((server) => server.close()));

const json = (value) => folder.file(undefined, JSON.stringify(value));
const add = (processor, patient, dataType, content) =>
  processor.text(
    'asset',
    'add',
    patient.identifier,
    '--data-type',
    dataType,
    '--file',
    json(content),
  );

describe('the command line', () => {
  it('asks for consent, with the news sent both ways, and shares one file', async () => {
    const [patient, doctor] = await Promise.all([
      node.patient(),
      node.processor('doctor', 'Dr Zoë'),
    ]);
    await patient.text('mail', 'set', 'ada@patients.example');
    expect(await doctor.quiet('webhook', 'set', hooks.origin)).toMatch(/^whsec_/);
    const bytes = Buffer.from([0, 255, 10, 13]);
    const asset = await patient.quiet(
      'asset',
      'upload',
      folder.file('scan.PDF', bytes),
      '--data-type',
      'document',
    );
    const id = await doctor.quiet(
      'request',
      'send',
      patient.identifier,
      '--purpose',
      'treatment',
      '--to',
      '2090',
      '--reason',
      'Follow-up',
    );
    expect(await patient.text('request', 'list')).toMatch(/open .*Dr Zoë.*Follow-up/);
    expect(await patient.text('request', 'accept', id, '--data-type', 'document')).toContain(
      'accepted',
    );
    expect(await patient.failure('request', 'decline', id)).toContain('accepted already');
    await expect.poll(() => [post.mails.length, hooks.calls.length], PATIENTLY).toEqual([1, 1]);

    const found = await patient.quiet('directory', 'north', 'zoe');
    await patient.text(
      'asset',
      'share',
      asset,
      '--with',
      found,
      '--to',
      '2090',
      '--purpose',
      'health-check',
    );
    const { assets } = await doctor.json(
      'access',
      'patient',
      patient.identifier,
      '--purpose',
      'health-check',
    );
    expect(assets).toMatchObject([{ file: { type: 'application/pdf' } }]);
    const saved = folder.path();
    await doctor.run('access', 'fetch', assets[0].url, '--output', saved);
    expect(readFileSync(saved)).toEqual(bytes);
  });

  it('runs a study, with criteria, a count and a feed', async () => {
    const [patient, researcher] = await Promise.all([node.patient(), node.processor('researcher')]);
    const edition = {
      ...EDITION,
      parts: [{ id: 'core', title: 'Core', dataTypes: ['condition'] }],
    };
    const study = json({
      ...edition,
      id: 'hearts',
      parent: 'research',
      title: 'Hearts',
      team: [researcher.id],
    });
    await node.south.text('proposal', 'approve', await node.north.quiet('study', 'propose', study));
    await add(researcher, patient, 'condition', {
      resourceType: 'Condition',
      code: { coding: [{ system: 'urn:x', code: 'a=b' }] },
    });
    expect(await node.north.text('study', 'revise', 'hearts', json(edition))).toContain(
      'version 2',
    );
    expect(await patient.failure('study', 'join', 'hearts', '--at-version', '1')).toContain(
      'version 2',
    );
    expect(await patient.text('study', 'join', 'hearts', '--at-version', '2')).toContain(
      EDITION.text,
    );
    expect(await researcher.text('study', 'enrolment', 'hearts')).toMatch(/Joined +1/);
    const terms = ['--purpose', 'hearts', '--having', 'urn:x|a=b,other'];
    expect((await researcher.json('access', 'cohort', ...terms)).assets).toHaveLength(1);
    expect(await researcher.text('access', 'count', ...terms)).toBe('Fewer than 10 patients.\n');
    const feed = async () =>
      JSON.parse((await researcher.run('study', 'feed', 'hearts')).stdout).action;
    expect(await feed()).toBe('add');
    await patient.text('study', 'withdraw', 'hearts');
    expect(await feed()).toBe('delete');
  });

  it('acts under a delegation, declares and reviews an emergency, and merges', async () => {
    const [patient, son, twin, doctor] = await Promise.all([
      node.patient('Ada'),
      node.patient('Ben'),
      node.patient(),
      node.processor('doctor'),
    ]);
    const code = await patient.quiet('delegation', 'proxy', '--name', 'Ben', '--to', '2090');
    const id = await son.quiet('delegation', 'accept', code);
    expect(await son.text('--delegation', id, 'consent', 'revoke')).toContain('Ben');
    expect(await son.failure('--delegation', '', 'consent', 'revoke')).toContain(
      'must not be empty',
    );
    expect(
      await node.north.text(
        'delegation',
        'guardian',
        twin.identifier,
        '--guardian',
        son.identifier,
        '--birth-date',
        '2025-01-01',
      ),
    ).toContain('2043-01-01 (of age)');

    await add(doctor, twin, 'allergy', {});
    await node.north.text('identifier', 'add', twin.identifier, 'urn:other|7');
    expect(
      await node.north.text(
        'merge',
        'propose',
        '--from',
        'urn:other|7',
        '--into',
        patient.identifier,
      ),
    ).toBe('Merged.\n');
    await node.south.text(
      'proposal',
      'approve',
      await node.north.quiet('emergency', 'enable', '--role', 'doctor', '--data-type', 'allergy'),
    );
    const access = await doctor.json(
      'access',
      'emergency',
      patient.identifier,
      '--reason',
      'Found unconscious',
    );
    expect(access.assets).toHaveLength(1);
    expect(await node.north.quiet('emergency', 'reviews')).toBe(access.id);
    await node.north.text('emergency', 'close', access.id, 'justified');
    expect(await patient.text('emergency', 'list')).toMatch(/ justified +Found unconscious/);
  });

  it('refuses a wrong mail server without repeating its password', async () => {
    const said = await placet.failure(
      'serve',
      '--data',
      folder.path(),
      '--smtp',
      'http://a:hunter2@localhost',
      '--mail-from',
      'a@b',
    );
    expect([said.includes('--smtp'), said.includes('hunter2')]).toEqual([true, false]);
  });
});
