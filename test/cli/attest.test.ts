import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verifyEvidence } from '../../src/attestation/verify.js';
import { placet, useFolder, utf16 } from '../support/cli.js';
import { forMutations, outcomeOf } from '../support/mutations.js';
import { simulatedChip } from '../support/snp.js';

const folder = useFolder();
const corpus = process.env.PLACET_CORPUS ?? '';
const VERIFY = ['attest', 'verify'];

describe.skipIf(corpus === '')('attest verify, on real reports (needs PLACET_CORPUS)', () => {
  const real = (name) => join(corpus, 'attestation', name);
  const report = real('snp-milan/report_milan.hex');
  const milan = ['vcek_milan.der', 'cert_chain_milan'].map((name) => real(`snp-milan/${name}`));
  const withChain = (files) => [
    ...files.flatMap((file) => ['--certificate', file]),
    '--at=2026-01-01',
  ];
  const [quote, collateral] = [real('intel/tdx_quote'), real('intel/tdx_quote_collateral.json')];
  const intel = ['--collateral', collateral];

  it("accepts AMD's report, against the expectations that it meets", async () => {
    const args = [...VERIFY, report, ...withChain(milan)];
    const { product, measurement, reportData, unchecked } = await placet.json(...args);
    expect([product, unchecked.length]).toEqual(['AMD Milan', 3]);
    const met = ['--measurement', measurement, '--report-data', reportData];
    expect(await placet.text(...args, ...met)).toContain('genuine');
    expect(await placet.failure(...args, '--measurement', '0'.repeat(96))).toContain('not on');
    expect(await placet.failure(...args, '--report-data', '0'.repeat(128))).toContain('stale');
    const least = '--min-tcb=bootloader=0,tee=0,snp=200,microcode=0';
    expect(await placet.failure(...args, least)).toContain('too low');
    const saved = folder.file('saved.hex', utf16(readFileSync(report, 'utf8').toUpperCase()));
    expect(await placet.quiet(...VERIFY, saved, ...withChain(milan))).toBe(measurement);
  });

  it('rejects one that is validly signed with debug on, and one of another chip', async () => {
    const debug = (name) => real(`snp-milan-debug/${name}`);
    const chain = withChain(['vcek.testcer', 'milan.testcer'].map(debug));
    expect(await placet.failure(...VERIFY, debug('attestation.bin'), ...chain)).toContain('debug');
    expect(await placet.failure(...VERIFY, report, ...chain)).toContain('signature');
  });

  it("accepts Intel's quote only while its collateral is valid", async () => {
    const at = (day) => [...VERIFY, quote, ...intel, '--at', day];
    expect(await placet.json(...at('2025-07-01'))).toMatchObject({ product: 'Intel TDX' });
    expect(await placet.failure(...at('2025-08-01'))).toMatch(/expired/i);
    expect(await placet.failure(...at('2025-06-01'))).toMatch(/future|not yet/i);
  });

  it('rejects both with a signed byte altered or missing', async () => {
    const { certificatesIn } = await import('../../src/attestation/certificates.js');
    const certificates = milan.flatMap((file) => certificatesIn(readFileSync(file))).join('');
    const hex = readFileSync(report, 'utf8').replace(/\s/g, '');
    for (const [bytes, within, rest] of [
      [Buffer.from(hex, 'hex'), 0x2a0 + 48, { kind: 'snp', certificates }],
      [readFileSync(quote), 632, { kind: 'tdx', collateral: JSON.parse(readFileSync(collateral)) }],
    ]) {
      const outcome = (given) => {
        const evidence = { ...rest, report: given.toString('base64') };
        return outcomeOf(() => verifyEvidence(evidence, Date.parse('2025-07-01'), () => ({})));
      };
      expect(await outcome(bytes)).toBe('ok');
      const check = async (given) => expect(await outcome(given)).toBe('attestation-refused');
      await forMutations(bytes, check, { within, numRuns: 60 });
    }
  });
});

describe('attest', () => {
  it("rejects a report under a root that is not AMD's, and names what is missing", async () => {
    const { report, certificates } = (await simulatedChip()).evidence(Buffer.alloc(64));
    const file = folder.file('report', Buffer.from(report, 'base64'));
    const chain = ['--certificate', folder.file('chain.pem', certificates)];
    expect(await placet.failure(...VERIFY, file, ...chain)).toContain("not AMD's");
    expect(await placet.failure(...VERIFY, file)).toContain('--certificate');
    expect(await placet.failure(...VERIFY, file, '--certificate', file)).toContain('PEM or DER');
  });

  it.skipIf(existsSync('/sys/kernel/config/tsm'))('says so outside a confidential VM', async () => {
    expect(await placet.failure('attest', 'self')).toContain('no confidential VM');
  });
});
