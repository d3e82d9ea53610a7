import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useFolder, useNode } from '../support/cli.js';
import { bundle, ndjson, person } from '../support/fhir-records.js';

const folder = useFolder();
const node = useNode(folder);

const idOf = ({ identifier }) => `${identifier.system}|${identifier.value}`;
const fileOf = (...resources) => folder.file(undefined, ndjson(...resources));
const signIn = async (her) => node.redeem(await node.north.quiet('patient', 'invite', idOf(her)));
const born = ({ resource }, birthDate, family = 'Zwartkruis') => ({
  ...resource,
  birthDate,
  name: [{ family }],
});

describe('the review list', () => {
  it('shows a conflict, files by the answer, and takes an answer back', async () => {
    const her = person();
    const him = person(undefined, her.identifier);
    await node.north.text('import', fileOf(born(her, '1980-01-02')));
    const night = fileOf(born(him, '1955-06-07', 'Okafor\u001b[2J'), him.has('Condition'));
    const { status, stdout } = await node.north.run('import', night);
    expect(status).toBe(1);
    expect(stdout).toMatch(/held back for review +2\n[^]*placet review list\n$/);

    const id = await node.north.quiet('review', 'list');
    const shown = await node.north.text('review', 'show', id);
    expect(shown).toMatch(/incoming +Okafor.* 1955-06-07.*\npatient 1 +Zwartkruis +1980-01-02/);
    expect(shown).not.toContain('\u001b');
    await node.north.text('review', 'answer', id, 'discard');
    expect(await node.north.text('import', night)).toMatch(/discarded in a review +2/);
    expect(await node.north.text('review', 'list', '--answered')).toMatch(/birth-date.* discard/);

    await node.north.text('review', 'reopen', id);
    await node.north.run('import', night);
    const answer = ['review', 'answer', id, 'another-person'];
    expect(await node.north.failure(...answer)).toMatch('a number of her own');
    expect(await node.north.text(...answer, '--identifier', 'urn:new|1')).toMatch(/Stored +2/);
    expect(await node.north.text('asset', 'held', 'urn:new|1')).toMatch(/current +Condition/);
    expect(await node.south.failure('review', 'show', id)).toMatch('(not-found)');

    await node.south.run('import', night);
    const theirs = await node.south.text('review', 'list');
    expect(theirs).toMatch("another member's patient");
    expect(theirs).not.toMatch('Zwartkruis');
  });

  it("gets what came during a source's merge, once that is undone", async () => {
    const [ending, staying] = [person(), person()];
    const link = [{ type: 'replaced-by', other: { reference: `Patient/${staying.resource.id}` } }];
    const linked = fileOf({ ...ending.resource, link }, staying.resource);
    expect(await node.north.text('import', linked)).toMatch(/Merges proposed +1[^]*merge list/);
    expect(await node.north.text('merge', 'list')).toMatch('the refusals of both hold');
    await node.north.text('merge', 'approve', await node.north.quiet('merge', 'list'));
    await node.north.text('import', fileOf(staying.has('Condition'), staying.has('Goal')));

    const merge = await node.north.quiet('merge', 'list', '--made');
    expect(await node.north.text('merge', 'undo', merge)).toMatch(/^Undone\.\nRecords added.*: 2/);
    const id = await node.north.quiet('review', 'list');
    expect(await node.north.text('review', 'show', id)).toMatch('gives them to patient 2');
    const [first] = (await node.north.quiet('review', 'show', id)).split('\n');
    const answer = ['review', 'answer', id, 'another-person', '--record', first];
    expect(await node.north.text(...answer)).toMatch('Still waiting: 1 record.');
    expect(await node.north.quiet('asset', 'held', idOf(ending))).toContain(first);
  });
});

describe('a wrong record', () => {
  it('is withheld at her request, and then retracted, and lifted', async () => {
    const her = person();
    const night = fileOf(her.resource, her.has('Condition'));
    await node.north.text('import', night);
    const patient = await signIn(her);
    const held = ['asset', 'held', idOf(her), '--record', 'Condition'];
    const asset = await node.north.quiet(...held);
    const ask = () => patient.quiet('correction', 'ask', asset, '--reason', 'Not so', '--withhold');

    const answer = ['correction', 'answer', await ask()];
    expect(await patient.text('asset', 'list')).toMatch('until your request is answered');
    expect(await node.north.text('correction', 'list')).toMatch(/withheld +Ottoline.* Not so/);
    expect(await node.north.failure(...answer, 'corrected')).toMatch('has not changed');
    await node.north.text(...answer, 'declined', '--note', 'It is so');
    expect(await patient.text('correction', 'list', '--state', 'declined')).toMatch('It is so');

    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const key = folder.file(undefined, privateKey.export({ type: 'pkcs8', format: 'pem' }));
    await patient.text('signing-key', 'bind', key);
    const drop = ['correction', 'drop', await ask()];
    expect(await patient.failure(...drop)).toMatch('(signature-required)');
    expect(await patient.text(...drop, '--sign-with', key)).toMatch('dropped');

    await node.north.text('asset', 'retract', asset, '--reason', 'Her sister’s');
    expect(await node.north.text(...held)).toMatch(/retracted: by-hand .* Her sister’s/);
    expect(await node.north.text('import', night)).toMatch(/TO CHECK[^]*retracted by hand/);
    await node.north.text('asset', 'lift', asset, '--patient', idOf(her));
    await node.north.text('import', night);
    expect(await patient.quiet('asset', 'list')).toContain(asset);
  });
});

describe('an erasure', () => {
  it('says first what is kept, and lasts, as does one that is noted by hand', async () => {
    const [her, earlier] = [person(), person()];
    await node.north.text('import', fileOf(her.resource));
    const patient = await signIn(her);
    expect(await patient.failure('erase')).toMatch('keyed fingerprints of your numbers');
    await patient.text('erase', '--confirm');
    const noted = await node.north.text('identifier', 'erased', idOf(earlier), 'urn:old|1');
    expect(noted).toMatch('Noted 2 identifiers');
    const night = fileOf(bundle(her.resource, earlier.resource));
    expect(await node.north.text('import', night)).toMatch(/of erased patients +2/);
  });
});

describe('the numbering', () => {
  it('grows by each proposal, unless that removes or replaces', async () => {
    async function adopt(...options) {
      const id = await node.north.quiet('numbering', 'propose', ...options);
      await node.south.text('proposal', 'approve', id);
      return node.south.json('numbering', 'show');
    }
    const aliases = [['urn:a', 'urn:b']];
    await adopt('--alias', 'urn:a|urn:b');
    expect(await adopt('--shared', 'urn:policy')).toEqual({ aliases, shared: ['urn:policy'] });
    expect(await adopt('--remove', 'urn:b')).toEqual({ aliases: [], shared: ['urn:policy'] });
    await node.north.text('numbering', 'propose', '--replace', '--shared', 'urn:family');
    expect(await node.south.text('proposal', 'list')).toMatch(/to shared by people: urn:family\n/);
    for (const wrong of [[], ['--alias', 'urn:a'], ['--remove', 'urn:c']]) {
      expect(await node.north.failure('numbering', 'propose', ...wrong)).toMatch(/--alias|urn:c/);
    }
  });
});

it("an import says why it passed over a bulk client's error file", async () => {
  const issue = [{ severity: 'error', code: 'processing', diagnostics: 'No Goal' }];
  const errors = fileOf({ resourceType: 'OperationOutcome', issue });
  const args = ['import', errors, fileOf(person().resource)];
  expect(await node.north.text(...args)).toMatch('records may be missing: No Goal');
  expect((await node.north.json(...args)).reasons).toEqual([
    { path: errors, kind: 'errors', reason: expect.stringContaining('No Goal') },
  ]);
});
