// Stands in for an AMD chip, under a root of its own. The corpus shows that real reports are read
// in the same way; this makes reports about a key and a challenge of the test's choosing.
import { hash, sign } from 'node:crypto';
import { certify } from './certificates.js';

export const MEASUREMENT = 'ab'.repeat(48);
export const TCB = { bootloader: 3, tee: 0, snp: 8, microcode: 115 };

export async function simulatedChip() {
  const root = await certify('Root', { ca: true });
  const signer = await certify('Signer', { ca: true, issuer: root });
  const levels = { 1: TCB.bootloader, 2: TCB.tee, 3: TCB.snp, 8: TCB.microcode };
  const extensions = Object.fromEntries(
    Object.entries(levels).map(([last, level]) => [`1.3.6.1.4.1.3704.1.3.${last}`, level]),
  );
  const chip = await certify('Chip', { issuer: signer, curve: 'P-384', extensions });

  /** @param change edits the report before it is signed */
  function evidence(reportData, change = () => {}) {
    const report = Buffer.alloc(0x4a0);
    report.writeUInt32LE(2, 0);
    report.writeUInt32LE(0x30000, 0x08);
    report.writeUInt32LE(1, 0x34);
    report.set(reportData, 0x50);
    report.write(MEASUREMENT, 0x90, 'hex');
    report.set([TCB.bootloader, TCB.tee, 0, 0, 0, 0, TCB.snp, TCB.microcode], 0x180);
    change(report);
    const key = { key: chip.privateKey, dsaEncoding: 'ieee-p1363' };
    const signature = sign('sha384', report.subarray(0, 0x2a0), key);
    report.set(signature.subarray(0, 48).reverse(), 0x2a0);
    report.set(signature.subarray(48).reverse(), 0x2a0 + 72);
    const certificates = chip.pem + signer.pem + root.pem;
    return { kind: 'snp', report: report.toString('base64'), certificates };
  }
  return {
    evidence,
    chain: [chip, signer, root],
    attest: async (binding) => evidence(binding),
    code: { kind: 'snp', measurement: MEASUREMENT, minTcb: TCB, root: hash('sha256', root.der) },
  };
}
