import { hash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { verifyFile } from '../../src/evidence/verify.js';
import { care } from '../../src/service/desk/examples/care.js';
import { useConsortium } from '../support/consortium.js';
import { formOf, onPaper, textOf } from '../support/desk.js';
import { codeOn } from '../support/qr-code.js';
import { verdict } from '../support/scene.js';

const world = useConsortium({ limits: { scanBytes: 5_000 } });

const withPatient = (name?, ...args) =>
  Promise.all([formOf(world, ...args), world.north.enrolPatient(name)]);

describe('a blank form', () => {
  it('has its whole text, and a QR code that names its version', async () => {
    const { path, id, clerk, definition } = await formOf(world);
    await world.north.post('/forms', { ...definition, askAgain: true });
    const blank = await clerk.call('GET', `${path}/blank?language=de`);
    const text = await textOf(blank);
    expect(text).toContain(care.translations[1].text.replace(/\s+/g, ' '));
    expect(text).toContain(care.translations[1].parts.sensitive);
    expect(codeOn(blank.bytes)).toBe(
      `placet:form?institution=north&form=${id}&version=2&kind=consent&language=de`,
    );
  });

  it('of an example says that a model wrote it', async () => {
    const { items } = await world.north.get('/forms/examples');
    expect(items.map(({ id }) => id)).toEqual(['care', 'research']);
    for (const { text } of items) expect(text).toMatch(/language model/);
  });
});

describe('her copy', () => {
  it('has the text that she signed and her choices, with a proof of both', async () => {
    const [form, patient] = await withPatient('Zoë Ødegård');
    const { id } = await form.take(patient, ['records']);
    await world.north.post('/forms', { ...form.definition, text: 'Another text' });
    const copy = await patient.call('GET', `/forms/signed/${id}/copy`);
    const text = await textOf(copy);
    expect(text).toContain(care.text.replace(/\s+/g, ' '));
    expect(text).toMatch(/my records \(ticked\).*sensitive records \(not ticked\).*Zoë Ødegård/);
    expect(verifyFile(copy.bytes).proven).toMatchObject([
      {
        entry: { action: 'takeForm' },
        statement: { text: care.text, parts: [{ ticked: true }, { ticked: false }] },
      },
    ]);

    const changed = Buffer.from(copy.bytes);
    changed[200] ^= 1;
    expect(() => verifyFile(changed)).toThrow(/pages were changed/);
    expect(() => verifyFile(Buffer.concat([copy.bytes, Buffer.from('1 0 obj')]))).toThrow(
      /no receipt/,
    );
  });

  it.each([
    'Αλέξανδρος Παπαδόπουλος',
    'Дарья Иванова',
    'Nguyễn Thị Hương',
    '山田 太郎',
    '김민준',
    'שרה',
    'محمد',
    ') Tj /JS (app.alert\\(1\\)) <b>',
  ])('has the name %s as text', async (name) => {
    const [form, patient] = await withPatient(name);
    const { id } = await form.take(patient, ['records']);
    const text = await textOf(await form.clerk.call('GET', `/forms/signed/${id}/copy`));
    expect(text.normalize('NFKC')).toContain(name);
  });
});

describe('a scan', () => {
  it.each([
    ['application/pdf', '%PDF-1.4 <script>alert(1)</script>'],
    ['image/png', '\x89PNG\r\n\x1a\n<html>'],
    ['image/jpeg', '\xff\xd8\xff<svg>'],
  ])('of type %s comes back as it was, and never as a page', async (type, content) => {
    const [form, patient] = await withPatient();
    const bytes = Buffer.from(content, 'latin1');
    const paper = onPaper({ scan: bytes.toString('base64') });
    const { id, evidence } = await form.take(patient, ['records'], paper);
    expect(evidence).toEqual({ type, size: bytes.length, sha256: hash('sha256', bytes) });
    const scan = await form.officer.call('GET', `/forms/signed/${id}/scan`);
    expect(scan.bytes).toEqual(bytes);
    expect(Object.fromEntries(scan.headers)).toMatchObject({
      'content-disposition': expect.stringMatching(/^attachment/),
      'x-content-type-options': 'nosniff',
    });
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([
      { action: 'viewSignedForm' },
    ]);
  });

  it('is refused over its limit, by name', async () => {
    const [form, patient] = await withPatient();
    const paper = onPaper({ scan: btoa('%PDF-'.padEnd(5_001)) });
    const taken = form.clerk.call('POST', `${form.path}/take`, form.filled(patient, [], paper));
    expect(await verdict(taken)).toBe('413 too-large');
    expect((await taken).body.detail).toMatch(/scanBytes \(5000\)/);
  });

  it('is kept when a correction replaces it, and both are in her export', async () => {
    const [form, patient] = await withPatient();
    const [first, second] = [onPaper(), onPaper()];
    const signed = await form.take(patient, ['records'], first);
    await form.act(form.clerk, signed, 'correct', { note: 'Page 2 lacked', scan: second.scan });
    const scanAt = async (query) =>
      (await patient.call('GET', `/forms/signed/${signed.id}/scan${query}`)).bytes;
    expect((await scanAt('')).toString('base64')).toBe(second.scan);
    expect((await scanAt(`?sha256=${signed.evidence.sha256}`)).toString('base64')).toBe(first.scan);
    const { text } = await patient.call('GET', '/export');
    expect([first, second].map(({ scan }) => text.includes(scan))).toEqual([true, true]);
  });
});
