// The search parameters of stored resources, in a search and in an export's `_typeFilter`.
import { invalid } from '../../errors.js';
import { CRITERIA, criteria as criteriaSchema } from '../../fhir/search/criteria.js';
import { parseTokens } from '../../fhir/search/tokens.js';
import { parseInput } from '../../input/schema.js';
import type { Filter } from '../../service/fhir-endpoint/filter.js';
import type { Call } from '../route.js';
import { Parameters } from './parameters.js';

/** The caller knows an encounter by the endpoint's id, which is not what a resource has. */
const BY_TOKEN = CRITERIA.filter((name) => name !== 'encounter');

export const FILTERS = [...BY_TOKEN, 'date', '_lastUpdated'];

export function filterIn(parameters: Parameters): Filter {
  const criteria = BY_TOKEN.flatMap((name) =>
    parameters.all.getAll(name).map((text) => ({ name, anyOf: parseTokens(text) })),
  );
  const [dates, updated] = ['date', '_lastUpdated'].map((name) => parameters.dates(name));
  return { criteria: parseInput(criteriaSchema, criteria), dates, updated };
}

/** By type. A resource must meet one of its type's, if there are any. */
export function typeFiltersIn(call: Call, parameters: Parameters) {
  const filters: Partial<Record<string, Filter[]>> = {};
  // Version 1 of the standard has them in one list, with commas.
  const all = parameters.all.getAll('_typeFilter').flatMap((text) => text.split(/,(?=\w+\?)/));
  for (const text of all) {
    const [, type, query] = /^([A-Z][A-Za-z]+)\?(.*)$/s.exec(text.trim()) ?? [];
    if (type === undefined) throw invalid('_typeFilter', 'must be like Observation?category=exam');
    const own = new Parameters(call, FILTERS, new URLSearchParams(query));
    parameters.ignored.push(...own.ignored);
    (filters[type] ??= []).push(filterIn(own));
  }
  return filters;
}
