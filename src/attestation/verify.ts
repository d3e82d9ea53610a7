// Whether a report shows the right code, on sound hardware, and was made for this occasion. It is
// offline and reads no clock, so every endorser comes to the same answer.
import { z } from 'zod';
import { refused, TCB_PARTS, type Claims } from './claims.js';
import { verifySnp } from './snp.js';
import { collateral, verifyTdx } from './tdx.js';

export const hexOf = (bytes: number) =>
  z.string().regex(new RegExp(`^[\\da-f]{${2 * bytes}}$`), `must be ${2 * bytes} digits of 0-9a-f`);

const report = z.base64().max(1 << 16);

export const hardwareEvidence = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('snp'), report, certificates: z.string().max(1 << 16) }),
  z.strictObject({ kind: z.literal('tdx'), report, collateral }),
]);
export type HardwareEvidence = z.output<typeof hardwareEvidence>;

const level = z.number().int().min(0).max(255);
const tcb = z.strictObject({ bootloader: level, tee: level, snp: level, microcode: level });

/** Code that the members trust. */
export const admittedCode = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('snp'),
    measurement: hexOf(48),
    minTcb: tcb,
    root: hexOf(32).optional().describe('The SHA-256 of a root certificate that Placet lacks'),
  }),
  z.strictObject({ kind: z.literal('tdx'), measurement: hexOf(48) }),
]);
export type AdmittedCode = z.output<typeof admittedCode>;

/** What is left out is not checked. */
export interface Expectation {
  readonly reportData?: string;
  readonly measurements?: readonly string[];
  readonly minTcb?: Claims['tcb'];
  readonly root?: string;
}

export function verifyEvidence(
  evidence: HardwareEvidence,
  now: number,
  expect: (claims: Claims) => Expectation,
): Claims {
  const bytes = Buffer.from(evidence.report, 'base64');
  const claims =
    evidence.kind === 'snp'
      ? verifySnp(bytes, evidence.certificates, now)
      : verifyTdx(bytes, evidence.collateral, now);
  const { reportData, measurements, minTcb, root } = expect(claims);
  if (measurements && !measurements.includes(claims.measurement)) {
    throw refused(`the measurement ${claims.measurement} is not on the list`);
  }
  if (claims.foreignRoot !== undefined && claims.foreignRoot !== root) {
    throw refused("its certificates lead to a root that is not AMD's");
  }
  const old = minTcb && TCB_PARTS.find((part) => (claims.tcb?.[part] ?? -1) < minTcb[part]);
  if (old) throw refused(`its TCB level is too low: ${old} must be ${minTcb[old]} or more`);
  if (reportData !== undefined && reportData !== claims.reportData) {
    throw refused('it is stale, or was made for another key: its report data differs');
  }
  return claims;
}
