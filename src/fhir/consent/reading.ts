import type { ZodType } from 'zod';
import type { Calendar } from '../../consent/calendar.js';
import type { Hierarchies } from '../../consent/hierarchy.js';
import { ALWAYS, type Period } from '../../consent/period.js';
import { PlacetError } from '../../errors.js';
import { parseInput } from '../../input/schema.js';
import type { FhirPeriod } from './elements.js';
import type { Part, Side } from './meanings.js';
import type { ConsentOptions, Finding } from './options.js';

export interface Setting extends ConsentOptions {
  readonly hierarchies: Hierarchies;
  readonly calendar: Calendar;
  readonly now: number;
}

/** What is found while one document is read. Any problem refuses it. */
export class Reading {
  readonly problems: Finding[] = [];
  readonly notes: Finding[] = [];

  constructor(readonly setting: Setting) {}

  refuse(path: string, message: string, option?: string): void {
    addOnce(this.problems, { path, message, option });
  }

  note(path: string, message: string, option?: string): void {
    addOnce(this.notes, { path, message, option });
  }

  /** For a condition that rules cannot express. Gives the reading that allows least. */
  inexpressible(side: Side, path: string, why: string, option?: string): Part[] {
    const outcome = side === 'inner' ? 'so it permits nothing' : 'so more is denied';
    if (this.setting.narrow) this.note(path, `${why}, ${outcome}`, option);
    else this.refuse(path, why, option ? `${option}, or --narrow` : '--narrow');
    return side === 'inner' ? [] : [{}];
  }

  parse<T>(path: string, schema: ZodType<T>, value: unknown): T | undefined {
    return this.#attempt(path, () => parseInput(schema, value));
  }

  span(path: string, text: string): Period | undefined {
    return this.#attempt(path, () => this.setting.calendar.range(path, text));
  }

  /** FHIR's end is inclusive. */
  period(path: string, { start, end }: FhirPeriod = {}): Period {
    const from = start === undefined ? undefined : this.span(`${path}.start`, start)?.from;
    const to = end === undefined ? undefined : this.span(`${path}.end`, end)?.to;
    const period = { from: from ?? ALWAYS.from, to: to ?? ALWAYS.to };
    if (period.to <= period.from) this.refuse(path, 'it ends before it starts');
    return period;
  }

  #attempt<T>(path: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof PlacetError)) throw error;
      this.refuse(path, error.message.replace(`${path}: `, ''));
      return undefined;
    }
  }
}

function addOnce(findings: Finding[], found: Finding): void {
  const isKnown = ({ path, message }: Finding) => path === found.path && message === found.message;
  if (!findings.some(isKnown)) findings.push(found);
}
