import { z } from 'zod';
import { openInvitation } from '../../contract/credentials/credentials.js';
import type { PlacetNode } from '../../service/node.js';
import { hashOfInvitation } from '../../service/sign-in/handles.js';
import type { Call } from '../route.js';
import { nameOf } from '../views/people.js';

export const invitationBody = z.strictObject({ invitation: z.string().trim().min(1).max(256) });

/** Looks at an invitation without using it up. The contract checks it again when it is redeemed. */
export function readInvitation(node: PlacetNode, invitation: string) {
  const invitationHash = hashOfInvitation(invitation);
  const open = openInvitation(node.standpoint, invitationHash);
  return { ...open, invitationHash, name: nameOf(node.mirror, open.account) };
}

/** Browsers refuse passkeys at an IP address, and these two are the ones that have a name. */
const LOOPBACK = /(?<=^https?:\/\/)(?:127\.0\.0\.1|\[::1\])(?=[:/]|$)/;

/** In the fragment, which browsers do not send, so that no proxy's log gets it. */
export const invitationLink = ({ site, baseUrl }: Call, invitation: string) =>
  `${site.publicUrl ?? baseUrl.replace(LOOPBACK, 'localhost')}/invitation#${invitation}`;
