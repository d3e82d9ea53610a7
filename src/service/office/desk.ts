import { calendarOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import type { Setting } from '../../fhir/consent/reading.js';
import type { Erasures } from '../identity/erasures.js';
import { HeldBack } from '../identity/held-back.js';
import type { NodeLimits } from '../settings.js';
import type { Mirror } from '../storage/mirror.js';
import type { Replica } from '../storage/replica.js';

/** What a plan is made against. */
export interface Desk extends Setting {
  readonly replica: Replica;
  readonly mirror: Mirror;
  readonly erasures: Erasures;
  readonly heldBack: HeldBack;
  readonly institution: string;
  readonly limits: NodeLimits;
}

export function deskOf(replica: Replica, institution: string, limits: NodeLimits): Desk {
  const { mirror, erasures, notes } = replica;
  return {
    ...{ replica, mirror, erasures, institution, limits },
    hierarchies: hierarchiesOf(mirror),
    calendar: calendarOf(mirror),
    now: mirror.now(),
    heldBack: new HeldBack(notes, institution),
  };
}
