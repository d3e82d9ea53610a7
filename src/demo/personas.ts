import { z } from 'zod';
import { account } from '../contract/core/caller.js';
import { identifier } from '../contract/core/inputs.js';

const persona = z.object({ name: z.string(), token: z.string(), account });

/** Whom a visitor to the demo can act as. */
export const personas = z.object({
  patient: persona.extend({ identifier }),
  doctor: persona,
  nurse: persona,
  researcher: persona,
  hospital: persona,
});
export type Personas = z.output<typeof personas>;
