import { describe, expect, it } from 'vitest';
import { certify } from '../../test/support/certificates.js';
import { forMutations, outcomeOf } from '../../test/support/mutations.js';
import { MEASUREMENT, simulatedChip, TCB } from '../../test/support/snp.js';
import { certificatesInTable } from './snp.js';
import { claimsIn } from './tdx.js';
import { verifyEvidence } from './verify.js';

const chip = await simulatedChip();
const BOUND = Buffer.alloc(64, 7);
const expected = { ...chip.code, measurements: [MEASUREMENT], reportData: BOUND.toString('hex') };
const check = (evidence, more = {}, now = Date.now()) =>
  verifyEvidence(evidence, now, () => ({ ...expected, ...more }));

describe('an SEV-SNP report', () => {
  const good = chip.evidence(BOUND);

  it('gives its measurement and level', () => {
    expect(check(good)).toMatchObject({ measurement: MEASUREMENT, tcb: TCB });
  });

  it.for([
    ['debug is on', (report) => (report[0x0a] |= 0b1000)],
    ['migration agent', (report) => (report[0x0a] |= 0b100)],
    ['VMPL 0', (report) => (report[0x30] = 1)],
    ['too old', (report) => (report[0] = 1)],
    ['not on the list', (report) => (report[0x90] ^= 1)],
    ['stale', (report) => (report[0x50] ^= 1)],
    ['not the one that its certificate is for', (report) => (report[0x186] += 1)],
  ])('is refused, though signed: %s', ([cause, change]) => {
    expect(() => check(chip.evidence(BOUND, change))).toThrow(cause);
  });

  it("is refused under a root that is not AMD's, below the least level, and when expired", () => {
    expect(() => check(good, { root: undefined })).toThrow("not AMD's");
    expect(() => check(good, { root: '0'.repeat(64) })).toThrow("not AMD's");
    expect(() => check(good, { minTcb: { ...TCB, snp: 9 } })).toThrow('snp must be 9');
    expect(() => check(good, {}, Date.parse('2200'))).toThrow('expired');
  });

  it('is refused unless each certificate is signed by the next', async () => {
    const [own, signer, root] = chip.chain;
    const other = await simulatedChip();
    const lookalike = await certify('Signer', { ca: true });
    for (const chain of [
      [own, signer],
      [own, root],
      [own, lookalike, root],
      [...other.chain.slice(0, 2), root],
    ]) {
      const certificates = chain.map(({ pem }) => pem).join('');
      expect(() => check({ ...good, certificates })).toThrow('do not lead');
    }
    const forged = { ...other.evidence(BOUND), certificates: good.certificates };
    expect(() => check(forged)).toThrow("not that of the chip's certificate");
  });

  it('is refused with any signed byte altered or missing', () =>
    forMutations(
      Buffer.from(good.report, 'base64'),
      async (bytes) => {
        const outcome = outcomeOf(() => check({ ...good, report: bytes.toString('base64') }));
        expect(await outcome).toBe('attestation-refused');
      },
      { within: 0x2a0 + 48, numRuns: 300 },
    ));
});

describe("a host's table of certificates", () => {
  const head = Buffer.alloc(24 * 4);
  let offset = head.length;
  for (const [index, { der }] of chip.chain.entries()) {
    head.writeUInt32LE(offset, 24 * index + 16);
    head.writeUInt32LE(der.length, 24 * index + 20);
    offset += der.length;
  }
  const table = Buffer.concat([head, ...chip.chain.map(({ der }) => der)]);
  const evidence = chip.evidence(BOUND);
  const read = (bytes) => check({ ...evidence, certificates: certificatesInTable(bytes) });

  it('gives the chain', () => expect(read(table).measurement).toBe(MEASUREMENT));

  it('when damaged, gives a refusal or the same claims', () =>
    forMutations(table, async (bytes) => {
      const outcome = await outcomeOf(() => expect(read(bytes)).toEqual(check(evidence)));
      expect(['ok', 'attestation-refused']).toContain(outcome);
    }));
});

describe('a TDX quote that the library passed', () => {
  const registers = ['mrTd', 'rtMr0', 'rtMr1', 'rtMr2', 'rtMr3'];
  const claims = (status, more = {}) => {
    const zeros = [...registers, 'reportData', 'tdAttributes'].map((name) => [name, Buffer.of(0)]);
    return claimsIn({
      status,
      report: { asTd10: () => ({ ...Object.fromEntries(zeros), ...more }) },
    });
  };

  it.for(['OutOfDate', 'SWHardeningNeeded', 'ConfigurationNeeded'])(
    'is refused if %s',
    (status) => {
      expect(() => claims(status)).toThrow(status);
    },
  );

  it('is refused under debug', () => {
    expect(() => claims('UpToDate', { tdAttributes: Buffer.of(1) })).toThrow('debug is on');
  });

  it('has a measurement that covers every register', () => {
    const all = registers.map((name) => claims('UpToDate', { [name]: Buffer.of(1) }).measurement);
    expect(new Set([...all, claims('UpToDate').measurement]).size).toBe(6);
  });
});
