import { z } from 'zod';

const persona = z.object({ name: z.string(), token: z.string() });

/** Whom a visitor to the demo can act as. */
export const personas = z.object({
  patient: persona.extend({ identifier: z.object({ system: z.string(), value: z.string() }) }),
  doctor: persona,
  nurse: persona,
  researcher: persona,
  hospital: persona,
});
export type Personas = z.output<typeof personas>;
