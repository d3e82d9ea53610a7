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
  // A demo that release 0.1.0 made has no consent office.
  clerk: persona.exactOptional(),
  officer: persona.exactOptional(),
});
export type Personas = z.output<typeof personas>;
