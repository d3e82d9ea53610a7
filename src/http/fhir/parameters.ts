// A FHIR request's query. A parameter that is not known is refused, never passed over or passed on.
import { DATE_PREFIXES, type Selection } from '../../contract/access/selection.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { calendarOf } from '../../contract/governance/consortium.js';
import { invalid } from '../../errors.js';
import { isId } from '../../fhir/resources/reference.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { parseTokens } from '../../fhir/search/tokens.js';
import type { Call } from '../route.js';

const [USUAL_COUNT, MOST_COUNT] = [100, 1_000];
const FORMATS = /^(json|application\/(fhir[+ ])?json)$/;

/** Those that name the one patient whom a search is about, by id and by identifier. */
export const patientParameters = (type: string) =>
  type === 'Patient'
    ? { byId: ['_id'], byIdentifier: ['identifier'] }
    : { byId: ['patient', 'subject'], byIdentifier: ['patient:identifier', 'subject:identifier'] };

export class Parameters {
  readonly all: URLSearchParams;

  constructor(
    private readonly call: Call,
    known: readonly string[],
  ) {
    const { url } = call.request;
    this.all = new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : '');
    const unknown = [...this.all.keys()].find((name) => ![...known, '_format'].includes(name));
    if (unknown !== undefined) {
      const why = 'is not supported here, as its answer could depend on data that is withheld';
      throw invalid(unknown, why, 'not-supported');
    }
    if (!FORMATS.test(this.one('_format') ?? 'json')) {
      throw invalid('_format', 'only JSON is served', 'not-supported');
    }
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

  get types(): string[] | undefined {
    const types = this.all
      .getAll('_type')
      .flatMap((text) => text.split(',').map((one) => one.trim()));
    const unknown = types.find((type) => !R4_TYPES.has(type));
    if (unknown !== undefined) throw invalid('_type', `"${unknown}" is no resource type`);
    return types.length > 0 ? [...new Set(types)] : undefined;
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

  span(name: string, text: string) {
    const calendar = calendarOf(this.call.node.mirror);
    // A plus sign that was not escaped has become a space.
    return calendar.range(name, text.replace(' ', '+'));
  }

  get dates(): Selection['dates'] {
    return this.all.getAll('date').map((text) => {
      const prefix = DATE_PREFIXES.find((one) => text.startsWith(one));
      return { prefix: prefix ?? 'eq', ...this.span('date', prefix ? text.slice(2) : text) };
    });
  }

  get since(): number | undefined {
    const text = this.one('_since');
    return text === undefined ? undefined : this.span('_since', text).from;
  }
}
