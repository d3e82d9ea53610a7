import type { Calendar } from '../../consent/calendar.js';
import { ALWAYS, encloses, type DataDate, type Period } from '../../consent/period.js';
import { isRefusal } from '../../errors.js';
import { dateOf, recordingOf } from './date.js';
import type { Resource } from './resource.js';

/** When a resource is from, in the consortium's time zone. */
export function dateOfResource(calendar: Calendar, resource: Resource): DataDate | undefined {
  const span = dateOf(resource);
  if (!span) return undefined;
  const date = calendar.dataDate('date of the resource', span.from, span.to);
  const written = recordingOf(resource);
  if (!written || (written.from === span.from && written.to === span.to)) return date;
  const recorded = orAnyTime(() => calendar.dataDate('', written.from, written.to));
  return encloses(date, recorded) ? date : { ...date, recorded };
}

/** A day that does not exist is no reason to refuse the record, and lies inside no period. */
function orAnyTime(read: () => Period): Period {
  try {
    return read();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return ALWAYS;
  }
}
