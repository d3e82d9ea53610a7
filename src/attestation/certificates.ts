import { X509Certificate } from 'node:crypto';

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** All certificates of a PEM text, or the one of a DER file. Throws for anything else. */
export function certificatesIn(bytes: Buffer | string): X509Certificate[] {
  const blocks = bytes.toString().match(PEM) ?? [bytes];
  return blocks.map((block) => new X509Certificate(block));
}

export const isValidAt = ({ validFrom, validTo }: X509Certificate, now: number) =>
  Date.parse(validFrom) <= now && now <= Date.parse(validTo);

export const isIssuedBy = (certificate: X509Certificate, issuer: X509Certificate) =>
  issuer.ca && certificate.issuer === issuer.subject && certificate.verify(issuer.publicKey);
