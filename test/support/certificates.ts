import { KeyObject, webcrypto } from 'node:crypto';
import * as x509 from '@peculiar/x509';

const YEAR = 365 * 86_400_000;

/**
 * A new key with its certificate, signed by `issuer` or else by itself.
 *
 * @param options `extensions` are by OID, each a number below 128
 */
export async function certify(name, options = {}) {
  const { issuer, ca = false, curve = 'P-256', lasts = YEAR, extensions = {} } = options;
  const keys = await webcrypto.subtle.generateKey({ name: 'ECDSA', namedCurve: curve }, true, [
    'sign',
  ]);
  const certificate = await x509.X509CertificateGenerator.create({
    subject: `CN=${name}`,
    issuer: `CN=${issuer?.name ?? name}`,
    notBefore: new Date(Date.now() - YEAR),
    notAfter: new Date(Date.now() + lasts),
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: { name: 'ECDSA', hash: 'SHA-384' },
    extensions: [
      new x509.BasicConstraintsExtension(ca),
      ...Object.entries(extensions).map(
        ([oid, value]) => new x509.Extension(oid, false, Uint8Array.of(2, 1, value)),
      ),
    ],
  });
  const [pem, der] = [`${certificate.toString()}\n`, Buffer.from(certificate.rawData)];
  return { name, keys, pem, der, privateKey: KeyObject.from(keys.privateKey) };
}
