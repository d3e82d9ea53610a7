import { z } from 'zod';
import { ALWAYS, type Period } from '../../consent/period.js';

export const instant = z.string().meta({ format: 'date-time' });

export const periodFields = {
  from: instant.optional(),
  to: instant.optional().describe('The first instant that is no longer included'),
};

export const iso = (time: number) => new Date(time).toISOString();

export const isoIfSet = (time: number | undefined) => (time === undefined ? undefined : iso(time));

/** An open end is left out. */
export const viewPeriod = ({ from, to }: Period = ALWAYS) => ({
  from: from === ALWAYS.from ? undefined : iso(from),
  to: to === ALWAYS.to ? undefined : iso(to),
});
