import type { Calendar } from '../consent/calendar.js';
import { dateOf } from './date.js';
import type { Resource } from './resource.js';

/** When a resource is from, in the consortium's time zone. */
export function dateOfResource(calendar: Calendar, resource: Resource) {
  const date = dateOf(resource);
  return date && calendar.dataDate('date of the resource', date.from, date.to);
}
