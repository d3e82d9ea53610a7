import { describe, expect, it } from 'vitest';
import { certify } from '../support/certificates.js';
import { placet, useFolder, useNode } from '../support/cli.js';
import { newPrivateKey } from '../support/signer.js';

const folder = useFolder();
const node = useNode(folder);
const keyFile = (key = newPrivateKey()) =>
  folder.file(undefined, key.export({ type: 'pkcs8', format: 'pem' }));
const GRANT = ['consent', 'grant', '--purpose', 'treatment', '--to', '2099'];

describe('a patient at the command line', () => {
  it('binds a key file, signs with it, and moves to a certificate', async () => {
    const [patient, key] = [await node.patient(), keyFile()];
    await patient.text('signing-key', 'bind', key);
    expect(await patient.failure(...GRANT)).toContain('needs its signature');
    await patient.text(...GRANT, '--sign-with', key);
    const block = await patient.quiet('consent', 'block');
    await patient.text('consent', 'delete', block, '--sign-with', key);

    expect(await patient.text('signing-key', 'bind', keyFile())).toContain('Replaced at');
    expect(await patient.text('signing-key', 'cancel')).not.toContain('Replaced at');

    const issuer = await certify('Authority', { ca: true });
    const { privateKey, pem } = await certify('Ada', { issuer });
    await node.north.text('authorities', folder.file('ca.pem', issuer.pem));
    const next = [keyFile(privateKey), '--certificate', folder.file('ada.pem', pem)];
    await patient.text('signing-key', 'bind', ...next, '--sign-with', key);
    expect(await patient.text('signing-key', 'show')).toContain('x509');
    expect(await patient.failure(...GRANT, '--sign-with', key)).toContain('not by your key');
    expect(await patient.failure(...GRANT, '--sign-with', next[2])).toContain('--sign-with');
    await patient.text('erase', '--confirm', '--sign-with', next[0]);
  });

  it('exports a receipt and a dossier that verify together', async () => {
    const patient = await node.patient();
    await patient.text(...GRANT);
    const [{ id }] = (await patient.json('audit')).items;
    const [receipt, dossier] = [folder.path(), folder.path()];
    await patient.run('receipt', 'export', id, '--output', receipt);
    await patient.run('dossier', '--output', dossier);
    const said = await placet.text('receipt', 'verify', receipt, dossier, '--ask', node.url);
    expect(said.match(/ verifies\.|updateConsent/g)).toHaveLength(4);
  });
});
