// Which of a party's audit entries it should hear of.
import type { Entry } from '../core/audit.js';
import { partyOf } from '../core/caller.js';

/** One's own acts that are news all the same: they show it when someone else has got in. */
const OWN_NEWS = [
  'bindSigningKey',
  'replaceSigningKey',
  'redeemInvitation',
  'addCredential',
  'nameProxy',
];

const URGENT = [
  ...OWN_NEWS,
  ...['requestEmergencyAccess', 'wardInEmergency', 'issueInvitation'],
  ...['printForPatient', 'resumeSharing'],
];

/** These are in her trail, and too many to tell her of. */
export const LOOKS = ['viewAsDelegate', 'viewPatient', 'viewSignedForm', 'viewForPatient'];

/** False for the mere echo of what the party did, for a look round, and for someone whom she has muted. */
export function isNews(party: string, { actor, action, outcome, reason }: Entry): boolean {
  if (LOOKS.includes(action)) return false;
  if (!actor || partyOf(actor) !== party) return reason !== 'muted';
  return outcome === 'allowed' && OWN_NEWS.includes(action);
}

/** It waits for no digest. */
export const isUrgent = ({ action }: Entry) => URGENT.includes(action);
