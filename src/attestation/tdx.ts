// Intel TDX quotes. The library checks the chains to Intel's root, the revocation lists and the
// dates of the collateral, but takes a platform whose fixes are out of date.
import { hash } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Dcap from '@phala/dcap-qvl';
import { z } from 'zod';
import { refused, type Claims } from './claims.js';

const text = z.string().max(1 << 18);

/** What Intel's certification service publishes for a platform, by the library's names. */
export const collateral = z.object({
  pck_crl_issuer_chain: text,
  root_ca_crl: text,
  pck_crl: text,
  tcb_info_issuer_chain: text,
  tcb_info: text,
  tcb_info_signature: text,
  qe_identity_issuer_chain: text,
  qe_identity: text,
  qe_identity_signature: text,
});
export type Collateral = z.output<typeof collateral>;

/** Any of the first eight attributes puts a trust domain under debug. */
const isUnderDebug = ({ tdAttributes }: Dcap.TDReport10) => tdAttributes[0] !== 0;

export function verifyTdx(quote: Buffer, given: Collateral, now: number): Claims {
  // Loaded here, since most runs of the program never verify a quote.
  const dcap = createRequire(import.meta.url)('@phala/dcap-qvl') as typeof Dcap;
  let verified;
  try {
    verified = dcap.verify(quote, given, Math.floor(now / 1000));
  } catch (cause) {
    throw refused(cause instanceof Error ? cause.message : 'the quote cannot be read', cause);
  }
  return claimsIn(verified);
}

export function claimsIn({
  status,
  report,
}: Pick<Dcap.VerifiedReport, 'status' | 'report'>): Claims {
  const domain = report.asTd10();
  if (!domain) throw refused('it is a quote of an SGX enclave, not of a TDX domain');
  if (status !== 'UpToDate') throw refused(`Intel rates its TCB level ${status}`);
  if (isUnderDebug(domain)) throw refused("debug is on, so the host can read the VM's memory");
  // The first register covers only the firmware. The kernel and the node's code are in the others.
  const { mrTd, rtMr0, rtMr1, rtMr2, rtMr3, reportData } = domain;
  return {
    kind: 'tdx',
    product: 'Intel TDX',
    measurement: hash('sha384', Buffer.concat([mrTd, rtMr0, rtMr1, rtMr2, rtMr3])),
    reportData: Buffer.from(reportData).toString('hex'),
  };
}
