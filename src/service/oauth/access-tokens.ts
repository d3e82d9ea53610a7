// The tokens that the node shows to a FHIR server or a mail server. It gets and renews them itself.
import { subtle, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { PlacetError } from '../../errors.js';
import {
  allowancesFor,
  bySecret,
  library,
  secretMethod,
  serverUrl,
  TIMEOUT_SECONDS,
} from './client.js';

const text = z.string().min(1);

export const oauthFile = z
  .strictObject({
    tokenUrl: serverUrl,
    clientId: text,
    scope: text.optional(),
    clientSecret: text.optional(),
    authMethod: secretMethod.optional(),
    keyFile: text.optional(),
    keyId: text.optional(),
    refreshToken: text.optional(),
  })
  .refine(
    ({ clientSecret, keyFile }) => (clientSecret === undefined) !== (keyFile === undefined),
    'give either clientSecret or keyFile',
  );

export type OAuthClient = Omit<z.output<typeof oauthFile>, 'keyFile'> & {
  readonly key?: KeyObject;
};

/** RS384 and ES384, which SMART Backend Services asks for. Undefined for any other key. */
export function algorithmOf({ asymmetricKeyType: type, asymmetricKeyDetails: details }: KeyObject) {
  if (type === 'rsa') return { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-384' };
  return details?.namedCurve === 'secp384r1' ? { name: 'ECDSA', namedCurve: 'P-384' } : undefined;
}

/** The share of its life after which a token is renewed, so that none ends on its way. */
const RENEWED_AFTER = 0.8;
const USUAL_SECONDS = 300;

export class AccessTokens {
  #held: { readonly token: string; readonly renewAt: number } | undefined;
  #asking: Promise<string> | undefined;
  /** A server may replace it at each use. */
  #refreshToken: string | undefined;

  constructor(private readonly client: OAuthClient) {
    this.#refreshToken = client.refreshToken;
  }

  async current(): Promise<string> {
    if (this.#held && Date.now() < this.#held.renewAt) return this.#held.token;
    return (this.#asking ??= this.#ask().finally(() => (this.#asking = undefined)));
  }

  /** For one that was turned down before its time. */
  forget(token: string): void {
    if (this.#held?.token === token) this.#held = undefined;
  }

  async #ask(): Promise<string> {
    const { scope } = this.client;
    const [oauth, askedAt] = [await library(), Date.now()];
    const parameters = new URLSearchParams(scope === undefined ? {} : { scope });
    try {
      const configuration = await this.#configuration();
      const answer = await (this.#refreshToken === undefined
        ? oauth.clientCredentialsGrant(configuration, parameters)
        : oauth.refreshTokenGrant(configuration, this.#refreshToken, parameters));
      const { access_token: token, expires_in: seconds = USUAL_SECONDS } = answer;
      this.#refreshToken &&= answer.refresh_token ?? this.#refreshToken;
      this.#held = { token, renewAt: askedAt + RENEWED_AFTER * seconds * 1000 };
      return token;
    } catch (cause) {
      const message = "The institution's authorisation server gave the node no token";
      throw new PlacetError('source-unavailable', message, { cause });
    }
  }

  async #configuration() {
    const oauth = await library();
    const { tokenUrl, clientId, clientSecret = '', authMethod, key } = this.client;
    // An assertion is addressed to the issuer, and SMART wants it addressed to the token endpoint.
    const server = { issuer: tokenUrl, token_endpoint: tokenUrl };
    const proof = key ? await this.#byKey(key) : bySecret(oauth, clientSecret, authMethod);
    const configuration = new oauth.Configuration(server, clientId, undefined, proof);
    configuration.timeout = TIMEOUT_SECONDS;
    for (const allow of allowancesFor(oauth, tokenUrl)) allow(configuration);
    return configuration;
  }

  async #byKey(given: KeyObject) {
    const oauth = await library();
    const bytes = given.export({ type: 'pkcs8', format: 'der' });
    const key = await subtle.importKey('pkcs8', bytes, algorithmOf(given) ?? '', false, ['sign']);
    return oauth.PrivateKeyJwt(
      { key, kid: this.client.keyId },
      { [oauth.modifyAssertion]: (header) => void (header.typ = 'JWT') },
    );
  }
}
