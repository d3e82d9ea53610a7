import { field, textField, valuesAt } from './json.js';
import type { Resource } from './resource.js';
import { PERSON_TYPES } from './resource-types.js';

interface Span {
  from: string;
  /** Undefined while it goes on. */
  to: string | undefined;
}

/** When it happened, best first; then when it was ordered or written down. */
const DATE_PATHS = [
  'effectiveDateTime',
  'effectivePeriod',
  'effectiveInstant',
  'effectiveTiming.event',
  'effectiveTiming.repeat.boundsPeriod',
  'onsetDateTime',
  'onsetPeriod',
  'performedDateTime',
  'performedPeriod',
  'occurrenceDateTime',
  'occurrencePeriod',
  'occurredDateTime',
  'occurredPeriod',
  'collection.collectedDateTime',
  'collection.collectedPeriod',
  'context.period',
  'actualPeriod',
  'period',
  'started',
  'startDate',
  'whenHandedOver',
  'timingDateTime',
  'timingPeriod',
  'executionPeriod',
  'identifiedDateTime',
  'identifiedPeriod',
  'servicedDate',
  'servicedPeriod',
  'billablePeriod',
  'item.servicedDate',
  'item.servicedPeriod',
  'createdDateTime',
  'createdPeriod',
  'authoredOn',
  'authored',
  'whenPrepared',
  'sent',
  'received',
  'receivedTime',
  'date',
  'dateTime',
  'recordedDate',
  'recordedOn',
  'dateAsserted',
  'recorded',
  'issued',
  'created',
];

/** Further times at which it happens. They widen its date, which would else hide them. */
const FURTHER_PATHS = [
  ...['effectiveTiming', 'occurrenceTiming', 'timingTiming'].flatMap((timing) => [
    `${timing}.event`,
    `${timing}.repeat.boundsPeriod`,
  ]),
  'item.servicedPeriod',
];

/** When it was written down. */
const RECORDED_PATHS = [
  'recordedDate',
  'recordedOn',
  'recorded',
  'dateAsserted',
  'issued',
  'authoredOn',
  'authored',
  'created',
  'date',
];

const TIME = String.raw`T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?`;
const FHIR_DATE = new RegExp(String.raw`^\d{4}(-(0[1-9]|1[0-2])(-([0-2]\d|3[01])(${TIME})?)?)?$`);

/**
 * The clinical date of the data itself, as FHIR date texts. When the best element is unreadable
 * the data is undated, which fails closed; a lesser date could put it inside a grant's period.
 */
export function dateOf(resource: Resource): Span | undefined {
  if (PERSON_TYPES.has(resource.resourceType)) return undefined;
  // Appointment and Slot carry their period at the top level.
  if (field(resource, 'start') !== undefined) return spanOf(resource);
  for (const path of DATE_PATHS) {
    const values = valuesAt(resource, path);
    if (values.length === 0) continue;
    const further = FURTHER_PATHS.flatMap((one) => valuesAt(resource, one)).map(spanOf);
    return enclosing([...values.map(spanOf), ...further.filter((span) => span !== undefined)]);
  }
  return undefined;
}

/** From the first to the last time that it says it was written down. Unreadable ones say nothing. */
export function recordingOf(resource: Resource): Span | undefined {
  const spans = RECORDED_PATHS.flatMap((path) => {
    const value = field(resource, path);
    return typeof value === 'string' ? (spanOf(value) ?? []) : [];
  });
  return spans.length > 0 ? enclosing(spans) : undefined;
}

function spanOf(value: unknown): Span | undefined {
  const from = typeof value === 'string' ? value.trim() : textField(value, 'start');
  const to = typeof value === 'string' ? from : textField(value, 'end');
  if (from === undefined) return undefined;
  return FHIR_DATE.test(from) && FHIR_DATE.test(to ?? from) ? { from, to } : undefined;
}

function enclosing(spans: (Span | undefined)[]): Span | undefined {
  if (!spans.every((span) => span !== undefined)) return undefined;
  return spans.reduce((all, span) => ({
    from: instant(span.from) < instant(all.from) ? span.from : all.from,
    to: all.to === undefined || span.to === undefined ? undefined : laterEnd(all.to, span.to),
  }));
}

function laterEnd(a: string, b: string): string {
  // A year, month or day ends after anything within it.
  if (b.startsWith(a)) return a;
  if (a.startsWith(b)) return b;
  return instant(b) > instant(a) ? b : a;
}

/** For ordering only. A time without a zone is read as UTC, so that every node agrees. */
function instant(date: string): number {
  return Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date);
}
