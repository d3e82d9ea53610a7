import { z } from 'zod';
import { actorOf } from '../../contract/core/caller.js';
import { identifier } from '../../contract/core/inputs.js';
import { consortiumOf, homeOf } from '../../contract/governance/consortium.js';
import { confidentialAgeOf } from '../../contract/patients/ages.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { DUTIES, dutyOf } from '../../contract/staff/duties.js';
import { processors } from '../../contract/staff/tables.js';
import type { Call } from '../route.js';
import { appointmentView, partyView, viewParty } from './people.js';

export const accountView = z.object({
  ...partyView.shape,
  staff: z.string().optional().describe('For an institution: who acts for it'),
  duty: z.enum(DUTIES).optional().describe('For an institution'),
  delegate: z.string().optional().describe('For a patient: who acts for her in this request'),
  institution: z.string().optional().describe('The one that enrolled you'),
  identifiers: z.array(identifier).readonly().optional(),
  birthDate: z.string().optional(),
  deceased: z
    .union([z.literal(true), z.string()])
    .optional()
    .describe('When, if that is known'),
  roles: z.array(appointmentView).readonly().optional(),
  timeZone: z.string().describe("The consortium's"),
  ageOfConfidentiality: z.number().describe('From which a guardian sees less'),
  mode: z.enum(['software', 'hardware']).describe('Whether this node runs in attested hardware'),
  identifierSystems: z
    .array(z.object({ system: z.string(), label: z.string() }))
    .readonly()
    .optional()
    .describe('For staff: those that this node offers in its forms'),
});

export function viewAccount({ node, me, site }: Call): z.output<typeof accountView> {
  const { mirror, keyRelease } = node;
  const patient = me.kind === 'patient' ? mirror.get(patients, me.id) : undefined;
  return {
    ...viewParty(mirror, me),
    staff: me.staff,
    duty: me.kind === 'institution' ? dutyOf(mirror, me) : undefined,
    delegate: me.by && viewParty(mirror, actorOf(me)).name,
    institution: homeOf(mirror, me),
    identifiers: patient && identifiersOf(patient),
    birthDate: patient?.details?.birthDate,
    deceased: patient?.details?.deceased,
    roles: me.kind === 'processor' ? mirror.get(processors, me.id)?.roles : undefined,
    timeZone: consortiumOf(mirror).timeZone,
    ageOfConfidentiality: confidentialAgeOf(consortiumOf(mirror)),
    mode: keyRelease.mode,
    identifierSystems: me.kind === 'patient' ? undefined : site.identifierSystems,
  };
}
