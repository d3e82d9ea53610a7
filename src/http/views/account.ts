import { z } from 'zod';
import { consortiumOf, homeOf } from '../../contract/consortium.js';
import { identifier } from '../../contract/inputs.js';
import { patients, processors } from '../../contract/tables.js';
import type { Call } from '../route.js';
import { appointmentView, partyView, viewParty } from './people.js';

export const accountView = z.object({
  ...partyView.shape,
  staff: z.string().optional().describe('For an institution: who acts for it'),
  institution: z.string().optional().describe('The one that enrolled you'),
  identifiers: z.array(identifier).readonly().optional(),
  roles: z.array(appointmentView).readonly().optional(),
  timeZone: z.string().describe("The consortium's"),
  mode: z.enum(['software', 'hardware']).describe('Whether this node runs in attested hardware'),
  identifierSystems: z
    .array(z.object({ system: z.string(), label: z.string() }))
    .readonly()
    .optional()
    .describe('For staff: those that this node offers in its forms'),
});

export const viewAccount = ({
  node: { mirror, keeper },
  me,
  site,
}: Call): z.output<typeof accountView> => ({
  ...viewParty(mirror, me),
  staff: me.staff,
  institution: homeOf(mirror, me),
  identifiers: me.kind === 'patient' ? mirror.get(patients, me.id)?.identifiers : undefined,
  roles: me.kind === 'processor' ? mirror.get(processors, me.id)?.roles : undefined,
  timeZone: consortiumOf(mirror).timeZone,
  mode: keeper.mode,
  identifierSystems: me.kind === 'patient' ? undefined : site.identifierSystems,
});
