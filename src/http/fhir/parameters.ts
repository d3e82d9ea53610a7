// A FHIR request's query. A parameter that is not known is never passed on. It is refused, or at
// the client's wish passed over with a warning.
import { DATE_PREFIXES, type Selection } from '../../contract/access/selection.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { calendarOf } from '../../contract/governance/consortium.js';
import { invalid } from '../../errors.js';
import { isId } from '../../fhir/resources/reference.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { parseTokens } from '../../fhir/search/tokens.js';
import type { Call } from '../route.js';
import { queryOf } from './query.js';
import { checkScope, typesFor } from './scopes.js';

const [USUAL_COUNT, MOST_COUNT] = [100, 1_000];
export const OF_ANY = ['_format', '_pretty'];
const MOST_DATES = 8;
const FORMATS = /^(json|application\/(fhir[+ ])?json)$/;

/** Those that name the one patient whom a search is about, by id and by identifier. */
export const patientParameters = (type: string) =>
  type === 'Patient'
    ? { byId: ['_id'], byIdentifier: ['identifier'] }
    : { byId: ['patient', 'subject'], byIdentifier: ['patient:identifier', 'subject:identifier'] };

export class Parameters {
  /** Why each was passed over. */
  readonly ignored: string[] = [];

  constructor(
    private readonly call: Call,
    known: readonly string[],
    readonly all = queryOf(call),
  ) {
    for (const [name, value] of [...all]) {
      if ([...known, ...OF_ANY].includes(name)) continue;
      const why = 'is not supported here, as its answer could depend on data that is withheld';
      this.refuse(name, value, why);
    }
    if (!FORMATS.test(this.one('_format') ?? 'json')) {
      throw invalid('_format', 'only JSON is served', 'not-supported');
    }
  }

  refuse(name: string, value: string, why: string): void {
    const error = invalid(name, why, 'not-supported');
    if (!/\bhandling\s*=\s*"?lenient/i.test(String(this.call.request.headers.prefer))) throw error;
    this.all.delete(name, value);
    this.ignored.push(error.message);
  }

  one(name: string): string | undefined {
    const [value, second] = this.all.getAll(name);
    if (second !== undefined) throw invalid(name, 'may be given only once');
    return value;
  }

  number(name: string): number | undefined {
    const text = this.one(name);
    if (text !== undefined && !/^\d{1,9}$/.test(text))
      throw invalid(name, 'must be a whole number');
    return text === undefined ? undefined : Number(text);
  }

  get count(): number {
    const count = this.number('_count') ?? USUAL_COUNT;
    if (count === 0) throw invalid('_count', 'a bare count is not given', 'not-supported');
    return Math.min(count, MOST_COUNT);
  }

  /** Left out, they are those that the caller's scopes allow. */
  get types(): string[] | undefined {
    const types = this.all
      .getAll('_type')
      .flatMap((text) => text.split(',').map((one) => one.trim()));
    const unknown = types.find((type) => !R4_TYPES.has(type));
    if (unknown !== undefined) throw invalid('_type', `"${unknown}" is no resource type`);
    for (const type of types) checkScope(this.call, type, 'r', 's');
    return types.length > 0 ? [...new Set(types)] : typesFor(this.call, 'r', 's');
  }

  /** An id without its type, or an identifier. */
  patient(type: string): string | Identifier {
    const { byId, byIdentifier } = patientParameters(type);
    const valuesOf = (names: string[]) => names.flatMap((name) => this.all.getAll(name));
    const ids = valuesOf(byId).map((text) => text.replace(/^(.*\/)?Patient\//, ''));
    const [only, other] = [...ids, ...valuesOf(byIdentifier).flatMap(parseTokens)];
    if (other === undefined && typeof only === 'string' && isId(only)) return only;
    if (other === undefined && typeof only === 'object' && only.system && only.code) {
      return { system: only.system.trim(), value: only.code.trim() };
    }
    const forms = `${byId[0] ?? ''}=ID or ${byIdentifier[0] ?? ''}=SYSTEM|VALUE`;
    throw invalid('query', `a search is for one patient: give ${forms}`, 'not-supported');
  }

  sorting<Key extends string>(keys: readonly Key[]) {
    return this.all.getAll('_sort').flatMap((text) => {
      const orders = text.split(',').flatMap((one) => {
        const by = keys.find((key) => key === one.replace(/^-/, ''));
        return by === undefined ? [] : { by, isDescending: one.startsWith('-') };
      });
      if (orders.length === text.split(',').length) return orders;
      this.refuse('_sort', text, `can be only by ${keys.join(', ')}`);
      return [];
    });
  }

  span(name: string, text: string) {
    const calendar = calendarOf(this.call.node.mirror);
    // A plus sign that was not escaped has become a space.
    return calendar.range(name, text.replace(' ', '+'));
  }

  dates(name: string): Selection['dates'] {
    const all = this.all.getAll(name);
    if (all.length > MOST_DATES) throw invalid(name, `may be given at most ${MOST_DATES} times`);
    return all.map((text) => {
      const prefix = DATE_PREFIXES.find((one) => text.startsWith(one));
      return { prefix: prefix ?? 'eq', ...this.span(name, prefix ? text.slice(2) : text) };
    });
  }

  get since(): number | undefined {
    const text = this.one('_since');
    return text === undefined ? undefined : this.span('_since', text).from;
  }
}
