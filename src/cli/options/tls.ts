import { createPrivateKey, X509Certificate } from 'node:crypto';
import { invalid } from '../../errors.js';
import { note } from '../output/output.js';
import { readPem } from './pem.js';

/** Reads a certificate chain and its key, and says which of them is wrong if one is. */
export async function readTls(certFile?: string, keyFile?: string) {
  if (certFile === undefined && keyFile === undefined) return undefined;
  if (certFile === undefined) throw invalid('--tls-cert', 'is required with --tls-key');
  if (keyFile === undefined) throw invalid('--tls-key', 'is required with --tls-cert');
  const toCertificate = (pem: string) => new X509Certificate(pem);
  const cert = await readPem('--tls-cert', certFile, 'a certificate', toCertificate);
  const key = await readPem('--tls-key', keyFile, 'an unencrypted key', createPrivateKey);
  if (!cert.parsed.checkPrivateKey(key.parsed)) {
    throw invalid('--tls-key', `${keyFile} is not the key of ${certFile}`);
  }
  if (Date.parse(cert.parsed.validTo) < Date.now()) {
    note(`Warning: --tls-cert: it expired on ${cert.parsed.validTo}.`);
  }
  return { cert: cert.bytes, key: key.bytes };
}
