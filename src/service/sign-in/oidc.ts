// Institutions' own OpenID Connect providers: the authorization code flow, with PKCE.
import type { Configuration } from 'openid-client';
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import type { Account } from '../../contract/core/caller.js';
import { credentialName } from '../../contract/core/inputs.js';
import { compound } from '../../contract/core/table.js';
import { invalid, PlacetError } from '../../errors.js';
import {
  allowancesFor,
  bySecret,
  library,
  secretMethod,
  serverUrl,
  TIMEOUT_SECONDS,
} from '../oauth/client.js';
import { Ceremonies } from './ceremonies.js';
import { hashOfSecret } from './handles.js';

const provider = z.strictObject({
  institution: nodeId,
  label: credentialName,
  issuer: serverUrl,
  clientId: z.string().min(1),
  clientSecret: z.string().min(1),
  authMethod: secretMethod.optional(),
});
export type Provider = z.output<typeof provider>;

export const providersFile = z
  .array(provider)
  .refine(
    (all) => new Set(all.map(({ institution }) => institution)).size === all.length,
    'an institution can have only one provider',
  );

/** What a sign-in at a provider is for. */
export interface Errand {
  readonly institution: string;
  /** Binds the identity to whoever has this invitation. */
  readonly invitationHash?: string;
  /** Chooses between the accounts of one identity. */
  readonly kind?: Account['kind'];
}

interface Pending extends Errand {
  readonly verifier: string;
  readonly state: string;
  readonly nonce: string;
}

export class Providers {
  readonly #ceremonies = new Ceremonies<Pending>();
  readonly #discovered = new Map<Provider, Configuration>();

  constructor(readonly all: readonly Provider[]) {}

  of(institution: string | undefined): Provider | undefined {
    return this.all.find((one) => one.institution === institution);
  }

  /** Where to send the browser, and what it must bring back in a cookie. */
  async begin(errand: Errand, callbackUrl: string) {
    const oidc = await library();
    const configuration = await this.#configuration(this.#provider(errand));
    const verifier = oidc.randomPKCECodeVerifier();
    const [state, nonce] = [oidc.randomState(), oidc.randomNonce()];
    const url = oidc.buildAuthorizationUrl(configuration, {
      redirect_uri: callbackUrl,
      scope: 'openid',
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
      nonce,
      // On a shared computer, the invitation must not go to whoever was signed in there before.
      ...(errand.invitationHash !== undefined && { prompt: 'login' }),
    });
    const pending = this.#ceremonies.begin({ ...errand, verifier, state, nonce });
    return { url: url.href, pending: pending.toString('base64url') };
  }

  /** Who came back. Only the issuer and subject count: an e-mail address can change hands. */
  finish(pending: string, returnedTo: URL) {
    return this.#ceremonies.finish(pending, async ({ verifier, state, nonce, ...errand }) => {
      const provider = this.#provider(errand);
      const configuration = await this.#configuration(provider);
      const checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce };
      const refused = 'The provider did not confirm this sign-in';
      const tokens = await (
        await library()
      )
        .authorizationCodeGrant(configuration, returnedTo, checks)
        .catch((cause: unknown) => {
          throw new PlacetError('sign-in-failed', refused, { cause });
        });
      const claims = tokens.claims();
      if (!claims) throw new PlacetError('sign-in-failed', refused);
      /** With the kind: a doctor may be a patient too. */
      const hashAs = (kind: Account['kind']) =>
        hashOfSecret(compound(provider.institution, claims.iss, claims.sub, kind));
      return { errand, provider, hashAs };
    });
  }

  #provider({ institution }: Errand): Provider {
    const found = this.of(institution);
    if (found) return found;
    throw invalid('institution', 'has no OpenID Connect provider at this node', 'not-found');
  }

  /** On first use, so that a provider which is down keeps nobody else from signing in. */
  async #configuration(provider: Provider): Promise<Configuration> {
    const known = this.#discovered.get(provider);
    if (known) return known;
    const oidc = await library();
    const issuer = new URL(provider.issuer);
    const options = {
      timeout: TIMEOUT_SECONDS,
      execute: [oidc.enableNonRepudiationChecks, ...allowancesFor(oidc, issuer.href)],
    };
    const secret = bySecret(oidc, provider.clientSecret, provider.authMethod);
    const configuration = await oidc
      .discovery(issuer, provider.clientId, undefined, secret, options)
      .catch((cause: unknown) => {
        const message = `${provider.label} does not answer as an OpenID Connect provider`;
        throw new PlacetError('source-unavailable', message, { cause });
      });
    this.#discovered.set(provider, configuration);
    return configuration;
  }
}
