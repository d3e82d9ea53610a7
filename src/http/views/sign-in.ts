import { z } from 'zod';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import type { Provider } from '../../service/sign-in/oidc.js';
import { SIGN_IN_METHODS, type SignIn, type Verified } from '../../service/sign-in/sign-ins.js';
import { signInCookie } from '../auth/cookies.js';
import type { Call } from '../route.js';
import { instant, iso } from './time.js';

export const providerView = z.object({ institution: z.string(), label: z.string() });

export const viewProvider = ({ institution, label }: Provider) => ({ institution, label });

export const signedInView = z
  .object({
    kind: z.enum(ACCOUNT_KINDS),
    method: z.enum(SIGN_IN_METHODS),
    csrfToken: z.string().describe('For the header X-CSRF-Token of every POST and DELETE'),
    idleSeconds: z.number().int(),
    expiresAt: instant.describe('When the sign-in ends if nothing more happens'),
  })
  .meta({ id: 'SignedIn' });

export const viewSignedIn = ({ node }: Call, signIn: SignIn): z.output<typeof signedInView> => ({
  kind: signIn.account.kind,
  method: signIn.method,
  csrfToken: signIn.csrfToken,
  idleSeconds: node.settings.limits.idleSeconds,
  expiresAt: iso(node.signIns.endOf(signIn)),
});

/** Gives the browser a new sign-in, in place of any that it had. */
export async function welcome(call: Call, verified: Verified) {
  const { node, site, identity, request, reply } = call;
  const { cookie, signIn } = await node.signIns.start(verified, request.headers['user-agent']);
  if (identity.signIn) node.signIns.end(identity.signIn);
  signInCookie.set(reply, site, cookie);
  return viewSignedIn(call, signIn);
}
