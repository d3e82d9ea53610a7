import { z } from 'zod';
import { newNode, TREES } from '../../consent/hierarchy.js';
import { emergencyPolicy } from '../../contract/emergencies/tables.js';
import { motion } from '../../contract/governance/motion.js';
import { studyInput } from '../../contract/studies/inputs.js';

export const MAJORITY =
  'It takes effect once a majority of the members has proposed or approved it.';

export const numberingView = z.object({
  aliases: z.array(z.array(z.string())),
  shared: z.array(z.string()),
});

export const proposalView = z
  .object({
    id: z.string(),
    adopted: z.boolean(),
    tree: z.enum(TREES).optional(),
    nodes: z.array(newNode).readonly(),
    member: z.string().optional(),
    motion: motion.optional(),
    study: studyInput.extend({ sponsor: z.string() }).optional(),
    emergency: emergencyPolicy.optional(),
    numbering: numberingView.optional(),
    approvals: z.array(z.string()).readonly(),
  })
  .meta({ id: 'Proposal' });
