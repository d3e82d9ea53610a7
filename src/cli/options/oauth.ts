import { createPrivateKey } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { invalid } from '../../errors.js';
import { readPem } from './pem.js';

/** The node's own client at an authorisation server. */
export async function readOAuth(flag: string, file: string | undefined) {
  if (file === undefined) return undefined;
  const { readJsonFile } = await import('../../input/file.js');
  const { AccessTokens, algorithmOf, oauthFile } =
    await import('../../service/oauth/access-tokens.js');
  const { keyFile, ...client } = await readJsonFile(file, oauthFile);
  if (keyFile === undefined) return new AccessTokens(client);

  const path = resolve(dirname(file), keyFile);
  const { parsed: key } = await readPem(flag, path, 'a private key', createPrivateKey);
  if (!algorithmOf(key)) throw invalid(flag, `${path}: must be an RSA key, or an EC key on P-384`);
  return new AccessTokens({ ...client, key });
}
