import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { identifier } from '../../contract/core/inputs.js';
import {
  confidentialFrom,
  DELEGATION_STATES,
  findDelegation,
  stateOfDelegation,
} from '../../contract/delegations/delegations.js';
import { delegations, wards, type Delegation } from '../../contract/delegations/tables.js';
import { currentId, patientNow } from '../../contract/patients/merged-records.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Call } from '../route.js';
import { instant, iso, isoIfSet } from './time.js';

const person = z.object({ name: z.string().optional(), identifier: identifier.optional() });

export const delegationView = z
  .object({
    id: z.string(),
    kind: z.enum(['proxy', 'guardian']),
    state: z.enum(DELEGATION_STATES),
    you: z.enum(['patient', 'delegate', 'institution']),
    patient: person,
    delegate: person.describe('Until a proxy accepts, the name that she gave'),
    recordedBy: z.string().optional(),
    to: instant,
    atMajority: z.literal(true).optional().describe('Set when she comes of age at `to`'),
    dataTypes: z.array(z.string()).readonly().optional().describe('Left out, all of them'),
    only: z.enum(['read', 'decide']).optional().describe('Left out, they may do both'),
    confidentialFrom: instant
      .optional()
      .describe('For a guardian: from when they no longer see what is sensitive'),
    createdAt: instant,
    endedAt: instant.optional(),
  })
  .meta({ id: 'Delegation' });
type View = z.output<typeof delegationView>;

function view({ node: { mirror }, me }: Call, patient: string, delegation: Delegation): View {
  const { id, kind, delegate, offer, recordedBy, to, atMajority, createdAt, endedAt } = delegation;
  const you = me.kind === 'institution' ? me.kind : me.id === patient ? 'patient' : 'delegate';
  const shown = (who: string) => {
    const found = patientNow(mirror, who);
    if (you !== 'institution') return { name: found?.name };
    // Another member's patient keeps her name and her other numbers to herself.
    return found?.home === me.id ? { name: found.name, identifier: identifiersOf(found)[0] } : {};
  };
  const ward = kind === 'guardian' ? patientNow(mirror, patient) : undefined;
  const from = ward && Math.max(confidentialFrom(mirror, ward, delegation), createdAt);
  const confidential = from !== undefined && from < to ? from : undefined;
  return {
    id,
    kind,
    state: stateOfDelegation(mirror, delegation, mirror.now()),
    you,
    patient: shown(patient),
    delegate: delegate === undefined ? { name: offer?.name } : shown(delegate),
    recordedBy,
    to: iso(to),
    atMajority,
    dataTypes: delegation.dataTypes,
    only: delegation.only,
    confidentialFrom: isoIfSet(confidential),
    createdAt: iso(createdAt),
    endedAt: isoIfSet(endedAt),
  };
}

export function viewDelegation(call: Call, { id }: { id: string }): View {
  const { patient, delegation } = findDelegation(call.node.mirror, partyOf(call.me), id);
  return view(call, patient, delegation);
}

/** All that concern the caller. */
export function delegationsOf(call: Call): View[] {
  const { mirror } = call.node;
  const party = partyOf(call.me);
  const own = mirror.list(delegations, party).map((one) => view(call, party, one));
  const others = mirror.list(wards, party).flatMap(({ id, patient: then }) => {
    const patient = currentId(mirror, then);
    const delegation = patient === party ? undefined : mirror.get(delegations, patient, id);
    return delegation ? view(call, patient, delegation) : [];
  });
  return [...own, ...others];
}
