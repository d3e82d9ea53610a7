// AMD SEV-SNP reports, after AMD's firmware ABI (publication 56860) and its VCEK profile (57230).
import { hash, verify, type X509Certificate } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Schema from '@peculiar/asn1-schema';
import type * as X509 from '@peculiar/asn1-x509';
import { certificatesIn, isIssuedBy, isValidAt } from './certificates.js';
import { refused, TCB_PARTS, type Claims, type Tcb } from './claims.js';

/** The SHA-256 of each of AMD's root certificates. */
const ROOTS = new Map([
  ['69d063b45344d26a2e94e1f4210de49ef555308287d4c174445c95639a540bcd', 'Milan'],
  ['4c6598d19c18719c5dfd4a7d335f674e5bfe1d8f800cea2cf270c10d103db2f1', 'Genoa'],
  ['1f084161a44bb6d93778a904877d4819cafa5d05ef4193b2ded9dd9c73dd3f6a', 'Turin'],
]);

const REPORT_BYTES = 0x4a0;
const AT = {
  version: 0x00,
  policy: 0x08,
  vmpl: 0x30,
  algorithm: 0x34,
  reportData: 0x50,
  measurement: 0x90,
  reportedTcb: 0x180,
  signature: 0x2a0,
};
const MIGRATION_AGENT = 1 << 18;
const DEBUG = 1 << 19;
const ECDSA_P384_SHA384 = 1;
/** R and S are little-endian, each 48 bytes in a field of 72. */
const [SCALAR_BYTES, FIELD_BYTES] = [48, 72];

/**
 * Where each part of the TCB is in the report, and the last number of its OID in the certificate.
 */
const TCB_BYTES: Record<'before' | 'Turin', Tcb> = {
  before: { bootloader: 0, tee: 1, snp: 6, microcode: 7 },
  Turin: { bootloader: 1, tee: 2, snp: 3, microcode: 7 },
};
const TCB_OIDS: Tcb = { bootloader: 1, tee: 2, snp: 3, microcode: 8 };

/** @param pem the chip's certificate, AMD's signing key's and the root, in any order */
export function verifySnp(report: Buffer, pem: string, now: number): Claims {
  if (report.length !== REPORT_BYTES) {
    throw refused(`an SEV-SNP report has ${REPORT_BYTES} bytes, and this has ${report.length}`);
  }
  const number = (field: keyof typeof AT) => report.readUInt32LE(AT[field]);
  const hex = (field: keyof typeof AT, bytes: number) =>
    report.toString('hex', AT[field], AT[field] + bytes);

  const { chip, root } = chainIn(pem, now);
  if (number('algorithm') !== ECDSA_P384_SHA384 || !isSigned(report, chip)) {
    throw refused("the report's signature is not that of the chip's certificate");
  }
  if (number('version') < 2) throw refused(`report version ${number('version')} is too old`);
  if (number('policy') & DEBUG) throw refused("debug is on, so the host can read the VM's memory");
  if (number('policy') & MIGRATION_AGENT) throw refused('a migration agent may move its memory');
  // Code at a lower privilege, or the host, could ask for a report on any key.
  if (number('vmpl') !== 0) throw refused('it was not asked for at VMPL 0');

  const fingerprint = hash('sha256', root.raw);
  const product = ROOTS.get(fingerprint);
  const bytes = TCB_BYTES[product === 'Turin' ? product : 'before'];
  const tcb = certifiedTcb(chip);
  // A key from older, broken firmware could otherwise sign for any level.
  if (TCB_PARTS.some((part) => tcb[part] !== report[AT.reportedTcb + bytes[part]])) {
    throw refused("the report's TCB level is not the one that its certificate is for");
  }
  return {
    kind: 'snp',
    product: product ? `AMD ${product}` : 'unknown',
    measurement: hex('measurement', 48),
    reportData: hex('reportData', 64),
    tcb,
    foreignRoot: product ? undefined : fingerprint,
  };
}

function chainIn(pem: string, now: number) {
  let all: X509Certificate[];
  try {
    all = certificatesIn(pem);
    // A key is read only when it is first used.
    for (const certificate of all) certificate.publicKey.export({ type: 'spki', format: 'der' });
  } catch (cause) {
    throw refused('its certificates are missing or cannot be read', cause);
  }
  const chip = all.find(({ ca }) => !ca);
  const signer = chip && all.find((one) => isIssuedBy(chip, one));
  const root = signer && all.find((one) => one !== signer && isIssuedBy(signer, one));
  if (!root)
    throw refused("its certificates do not lead from the chip's, through AMD's, to a root");
  if (![chip, signer, root].every((one) => isValidAt(one, now))) {
    throw refused('one of its certificates has expired, or is not valid yet');
  }
  return { chip, root };
}

function isSigned(report: Buffer, { publicKey: key }: X509Certificate): boolean {
  const scalars = [0, FIELD_BYTES].map((offset) => {
    const from = AT.signature + offset;
    return Buffer.from(report.subarray(from, from + SCALAR_BYTES)).reverse();
  });
  const signed = report.subarray(0, AT.signature);
  return (
    key.asymmetricKeyDetails?.namedCurve === 'secp384r1' &&
    verify('sha384', signed, { key, dsaEncoding: 'ieee-p1363' }, Buffer.concat(scalars))
  );
}

function certifiedTcb(chip: X509Certificate): Tcb {
  // Loaded here, since most runs of the program never verify a report.
  const load = createRequire(import.meta.url);
  const { AsnConvert } = load('@peculiar/asn1-schema') as typeof Schema;
  const { Certificate } = load('@peculiar/asn1-x509') as typeof X509;
  const { extensions } = AsnConvert.parse(chip.raw, Certificate).tbsCertificate;
  const levels = TCB_PARTS.map((part) => {
    const found = extensions?.find(
      ({ extnID }) => extnID === `1.3.6.1.4.1.3704.1.3.${TCB_OIDS[part]}`,
    );
    // A DER INTEGER below 256, so its last byte is all of it.
    const level = found && new Uint8Array(found.extnValue.buffer).at(-1);
    if (level === undefined) throw refused(`the chip's certificate has no ${part} level`);
    return [part, level];
  });
  return Object.fromEntries(levels) as Tcb;
}

const ENTRY_BYTES = 24;

/**
 * The certificates in the table that a host may hand over with a report (GHCB, section 4.1.8.1).
 */
export function certificatesInTable(table: Buffer): string {
  let pem = '';
  for (let at = 0; at + ENTRY_BYTES <= table.length; at += ENTRY_BYTES) {
    const [offset, length] = [table.readUInt32LE(at + 16), table.readUInt32LE(at + 20)];
    if (length === 0) break;
    try {
      pem += certificatesIn(table.subarray(offset, offset + length)).join('');
    } catch {
      // The table may hold other things too. A certificate that is needed will be missed by name.
    }
  }
  return pem;
}
