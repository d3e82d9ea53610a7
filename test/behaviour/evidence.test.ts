import { describe, expect, it } from 'vitest';
import { verifyDocument } from '../../src/evidence/verify.js';
import { placet, useFolder } from '../support/cli.js';
import { useConsortium } from '../support/consortium.js';
import { forMutations, outcomeOf } from '../support/mutations.js';
import { linesOf, Party } from '../support/party.js';
import { scene, times, verdict } from '../support/scene.js';

const world = useConsortium();
const folder = useFolder();

const receiptOf = async (party, { id }) => (await party.call('GET', `/audit/${id}/receipt`)).text;
const newest = async (party) => (await party.get('/audit?limit=1')).items[0];

describe('a receipt', () => {
  it("proves any of a party's own entries, and nobody else's", async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant();
    await seenBy(doctor);
    for (const party of [patient, doctor, world.north]) {
      for (const entry of await party.all('/audit')) {
        const { proven } = verifyDocument(await receiptOf(party, entry));
        const { id, action, outcome } = entry;
        expect(proven).toMatchObject([{ entry: { id, action, outcome } }]);
      }
    }
    const hers = `/audit/${(await newest(patient)).id}/receipt`;
    expect(await verdict(doctor.call('GET', hers))).toBe('404 not-found');
  });

  it("is checked offline, and by another member's node", async () => {
    const { patient } = await scene(world);
    const file = folder.file('receipt', await receiptOf(patient, await newest(patient)));
    const { nodeKey } = await world.north.get('/ledger');
    const verify = ['receipt', 'verify', file];
    expect(await placet.text(...verify)).toContain('Anyone can make a key');
    for (const whose of [`--signer=${nodeKey}`, `--ask=${world.south.origin}`]) {
      expect(await placet.json(...verify, whose)).toMatchObject({ signerChecked: true });
    }
    expect(await placet.failure(...verify, `--signer=${'0'.repeat(128)}`)).toContain('another key');
  });

  it('shows nothing of the rest of its batch, nor what the trail itself hides', async () => {
    const { patient, doctor } = await scene(world);
    const others = await times(12, () => world.north.enrolPatient());
    await Promise.all(
      [patient, ...others].map(({ origin, token }) => new Party(origin, token).block()),
    );
    const receipts = [];
    for (const one of [patient, ...others]) receipts.push(await receiptOf(one, await newest(one)));
    const proofs = receipts.map((text) => linesOf(text)[1].proof);
    expect(new Set(proofs.map(({ root }) => root)).size, 'some share a batch').toBeLessThan(13);
    expect(new Set(proofs.map(({ siblings }) => siblings.length))).toEqual(new Set([20]));
    for (const other of others) expect(receipts[0]).not.toContain(other.name);

    // Refused for a block, and for a patient who does not exist: the proven text must not tell.
    const texts = [];
    for (const one of [patient, { identifier: { ...patient.identifier, value: 'nobody' } }]) {
      await doctor.request(one);
      const [, { proof }] = linesOf(await receiptOf(doctor, await newest(doctor)));
      const { id, time, access, period, identifier, ...rest } = JSON.parse(proof.entry);
      texts.push(rest);
    }
    expect(texts[0]).toEqual(texts[1]);
    expect(receipts.join()).not.toContain('pat_');
  });

  it('does not verify once it is altered', async () => {
    const { patient } = await scene(world);
    const text = await receiptOf(patient, await newest(patient));
    // The last digit of the signature has bits that base64 ignores.
    const options = { within: text.length - 4 };
    const check = async (bytes) =>
      expect(await outcomeOf(() => verifyDocument(bytes.toString()))).toBe('receipt-invalid');
    await forMutations(Buffer.from(text), check, options);
  });
});

describe('a dossier', () => {
  it('has each access with the rules then in force, and the deletions owed', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await seenBy(doctor);
    const grant = await patient.grant();
    await seenBy(doctor);
    const block = await patient.block();
    await seenBy(doctor);
    await patient.delete(`/consents/${grant.id}`);
    await seenBy(doctor);

    const { text } = await patient.call('GET', '/dossier');
    const lines = linesOf(text);
    const accesses = lines.filter(({ shown }) => shown?.action === 'requestAccessByPatientId');
    expect(accesses.map(({ shown, rulesInForce }) => [shown.outcome, rulesInForce])).toEqual([
      ['refused', []],
      ['allowed', [grant.id]],
      ['refused', [grant.id, block.id]],
      ['refused', [block.id]],
    ]);
    expect(lines.flatMap(({ rules = [] }) => rules.map(({ effect }) => effect))).toEqual([
      'grant',
      'block',
    ]);
    expect(lines.flatMap(({ deletion }) => deletion ?? [])).toEqual(
      await patient.all('/deletions'),
    );
    expect(text).toContain('"deletion"');

    const verify = (content) => ['receipt', 'verify', folder.file('dossier', content)];
    const [{ entries }] = (await placet.json(...verify(text), '--ask', world.east.origin)).items;
    expect(entries).toHaveLength(lines.filter(({ shown }) => shown).length);
    const shortened = text.split('\n').toSpliced(2, 1).join('\n');
    expect(await placet.failure(...verify(shortened))).toContain('changed after it was signed');
  });
});
