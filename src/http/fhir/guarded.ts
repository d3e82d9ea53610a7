// The endpoint's interactions in guard mode.
import type { Resource } from '../../fhir/resources/resource.js';
import type { Found, Guard, Window } from '../../service/fhir-endpoint/guard.js';
import type { Call } from '../route.js';
import { baseOf } from './addresses.js';
import { bundleOf, notFound } from './bundle.js';
import { OF_ANY, Parameters, patientParameters } from './parameters.js';
import { typesFor } from './scopes.js';
import { requesterOf } from './terms.js';

/** Each is about the elements of the matching resource itself, which the caller then gets whole. */
export const GUARDED_FILTERS = [
  ...['_id', '_lastUpdated', 'identifier', 'code', 'category', 'type', 'date'],
  ...['status', 'clinical-status', 'encounter'],
];
const SHAPING = ['_sort', '_include', '_revinclude'];
const PAGING = ['_count', '_offset'];

const windowOf = (parameters: Parameters): Window => ({
  offset: parameters.number('_offset') ?? 0,
  count: parameters.count,
});

function pageOf(call: Call, { upstream }: Guard, found: Found, { offset, count }: Window) {
  const disguised = (resource: Resource) => upstream.disguise(resource, baseOf(call));
  return {
    matches: found.matches.map(disguised),
    included: found.included.map(disguised),
    next: found.hasMore ? (['_offset', String(offset + count)] as const) : undefined,
    isFirst: offset === 0,
  };
}

export async function read(call: Call, guard: Guard, path: string) {
  new Parameters(call, []);
  const resource = await guard.read(requesterOf(call), path);
  if (!resource) throw notFound();
  return guard.upstream.disguise(resource, baseOf(call));
}

export async function history(call: Call, guard: Guard, name: string) {
  const parameters = new Parameters(call, PAGING);
  const window = windowOf(parameters);
  const found = await guard.history(requesterOf(call), name, window);
  if (found.matches.length === 0) throw notFound();
  return bundleOf(call, parameters, { type: 'history', ...pageOf(call, guard, found, window) });
}

export async function search(call: Call, guard: Guard, type: string) {
  const naming = Object.values(patientParameters(type)).flat();
  const parameters = new Parameters(call, [...naming, ...GUARDED_FILTERS, ...SHAPING, ...PAGING]);
  // An order by another resource's element would show how withheld ones compare.
  parameters.sorting(GUARDED_FILTERS);
  const passed = [...parameters.all].filter(
    ([name]) => ![...naming, ...PAGING, ...OF_ANY].includes(name),
  );

  const whom = parameters.patient(type);
  const patient = typeof whom === 'string' ? `Patient/${whom}` : whom;
  const window = windowOf(parameters);
  const query = new URLSearchParams(passed);
  const found = await guard.search(requesterOf(call), patient, type, query, {
    ...window,
    besideTypes: typesFor(call, 'r'),
  });
  return bundleOf(call, parameters, pageOf(call, guard, found, window));
}

export async function everything(call: Call, guard: Guard, id: string) {
  const parameters = new Parameters(call, ['_type', ...PAGING]);
  const window = windowOf(parameters);
  const found = await guard.everything(
    requesterOf(call),
    `Patient/${id}`,
    parameters.types,
    window,
  );
  return bundleOf(call, parameters, pageOf(call, guard, found, window));
}
