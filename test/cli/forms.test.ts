import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { placet, useFolder, useNode } from '../support/cli.js';
import { daysAgo } from '../support/desk.js';

const folder = useFolder();
const node = useNode(folder);

describe('the consent office', () => {
  let clerk;
  let officer;
  beforeAll(async () => {
    const hire = async (name, duty) =>
      node.redeem(await node.north.quiet('administrator', 'invite', name, '--duty', duty));
    [clerk, officer] = await Promise.all([hire('Cas', 'clerk'), hire('Pia', 'privacy-officer')]);
    const example = await node.north.json('form', 'example', 'care');
    const file = folder.file('form.json', JSON.stringify({ ...example, check: true }));
    await node.north.text('form', 'publish', file);
  });

  it('takes a paper form, has it corrected and checked, and gives her a copy', async () => {
    const her = 'urn:example:mrn|77';
    const who = ['--name', 'Zoë Müller', '--birth-date', '1970-04-03', '--identifier', her];
    await clerk.text('patient', 'enrol', ...who);
    expect(await clerk.quiet('patient', 'search', 'mueller', 'zoe')).toBe(her);
    const paper = ['--at-version', '1', '--day', daysAgo(1), '--part', 'records'];
    const scan = ['--scan', folder.file('scan.pdf', '%PDF-1.4 signed')];
    expect(await clerk.failure('form', 'take', 'care', her, ...scan)).toMatch(/--at-version/);
    const id = await clerk.quiet('form', 'take', 'care', her, ...paper, ...scan);
    await officer.text('form', 'fault', id, '--note', 'She ticked both');
    expect(await clerk.text('form', 'waiting')).toMatch(/care +Zoë Müller +faulty/);
    await clerk.text('form', 'correct', id, ...paper, '--part', 'sensitive', '--note', 'Both');
    expect(await officer.text('form', 'pass', id)).toMatch(/Status +agreed/);

    const [copy, saved] = [folder.path(), folder.path()];
    const [view, page] = await Promise.all([
      clerk.text('form', 'view', id),
      clerk.text('patient', 'show', her),
      clerk.text('form', 'copy', id, '-o', copy),
      clerk.text('form', 'scan', id, '-o', saved),
    ]);
    expect(view).toMatch(/\[x\] sensitive[^]*faulted +Pia +She ticked both/);
    expect(page).toMatch(/Born +1970-04-03[^]*care +agreed/);
    expect(await placet.text('receipt', 'verify', copy)).toMatch(
      /verifies[^]*Sharing your records/,
    );
    expect(readFileSync(saved, 'utf8')).toBe('%PDF-1.4 signed');
  });

  it('stops her sharing, and shows the officer who read and who must delete', async () => {
    const [patient, doctor] = await Promise.all([node.patient(), node.processor('doctor')]);
    const her = patient.identifier;
    const choice = ['--at-version', '1', '--part', 'records', '--name', 'Ada'];
    await clerk.text('form', 'pass', await patient.quiet('form', 'sign', 'care', ...choice));
    const note = folder.file('note.json', '{"note": 1}');
    await doctor.text('asset', 'add', her, '--data-type', 'document', '--file', note);
    const terms = ['--purpose', 'treatment', '--data-type', 'any'];
    await doctor.text('access', 'download', await doctor.quiet('access', 'patient', her, ...terms));
    await clerk.text('patient', 'stop', her);
    const keep = ['--ground', 'WGBO', '--until', daysAgo(-400)];
    await doctor.text('obligation', 'keep', await doctor.quiet('obligation', 'list'), ...keep);

    const printed = folder.path();
    const [reads, csv, owed, figures, refusal] = await Promise.all([
      officer.text('access-log', 'list', '--person', doctor.id),
      officer.text('access-log', 'export', '--to', daysAgo(2)),
      officer.text('access-log', 'deletions'),
      clerk.text('figures', '--form', 'care', '--months', '1'),
      clerk.failure('access-log', 'list'),
      officer.text('patient', 'print', her, 'trail', '--reason', 'She asks', '-o', printed),
    ]);
    expect(reads).toMatch(/Dr Bo \(north\) +Ada +treatment +1/);
    expect(csv.trim().split('\n')).toHaveLength(1);
    expect(owed).toMatch(/Dr Bo +kept: WGBO/);
    expect(figures).toMatch(/\d{4}-\d\d +<10 +0 +<10 +0 +0 +0/);
    expect(refusal).toMatch(/takes the duty: privacy-officer/);
    expect(readFileSync(printed, 'latin1')).toMatch(/^%PDF/);
  });

  it('publishes what it prints as the source without making a version', async () => {
    const source = folder.file('same.json', await node.north.text('form', 'source', 'care'));
    expect(await node.north.json('form', 'publish', source)).toMatchObject({ version: 1 });
  });
});
