// The endpoint's interactions over the records that the consortium has stored.
import type { Selection } from '../../contract/access/selection.js';
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import { currentId } from '../../contract/patients/merged-records.js';
import { findSubject } from '../../contract/patients/patients.js';
import { assets } from '../../contract/records/tables.js';
import { invalid } from '../../errors.js';
import { parseInclude } from '../../fhir/search/includes.js';
import { SORT_KEYS, type Filter, type Order } from '../../service/fhir-endpoint/filter.js';
import type { Named } from '../../service/fhir-endpoint/ids.js';
import type { Query } from '../../service/fhir-endpoint/search.js';
import { cursorAt, readCursor } from '../paging.js';
import type { Call } from '../route.js';
import { bundleOf, notFound } from './bundle.js';
import { filterIn, FILTERS } from './filters.js';
import { Parameters, patientParameters } from './parameters.js';
import { typesFor } from './scopes.js';
import { termsOf } from './terms.js';

export const STORED_FILTERS = [...FILTERS, '_id', 'encounter'];
const SHAPING = ['_sort', '_include'];
const PAGING = ['_count', '_cursor'];

export async function read(call: Call, type: string, id: string) {
  new Parameters(call, []);
  const { search } = call.node;
  const named = search.idsFor(call.me).open(id);
  const ids = named?.asset === undefined ? (type === 'Patient' ? undefined : []) : [named.asset];
  const query = { terms: termsOf(call), subject: named?.subject ?? null, limit: 1 };
  const [resource] = (await search.run(call.me, { ...query, select: { types: [type], ids } }))
    .resources;
  if (!resource) throw notFound();
  return resource;
}

export function search(call: Call, type: string) {
  const naming = Object.values(patientParameters(type)).flat();
  const parameters = new Parameters(call, [...naming, ...STORED_FILTERS, ...SHAPING, ...PAGING]);
  const given = type === 'Patient' ? undefined : parameters.one('_id')?.split(',');
  const named = given?.flatMap((id) => call.node.search.idsFor(call.me).open(id) ?? []);
  const ids = named?.flatMap(({ asset }) => asset ?? []);
  const isById = named && !naming.some((name) => parameters.all.has(name));
  const whom = isById ? ownerOf(named) : subjectIn(call, parameters.patient(type));
  const { dates, ...filter } = withEncounter(
    call,
    filterIn(parameters),
    parameters.one('encounter'),
  );
  return page(call, parameters, whom, { types: [type], ids, dates }, filter);
}

/** An id says whose the resource is. */
function ownerOf([first, ...others]: readonly Named[]): Subject | undefined {
  if (others.every(({ subject }) => subject.patient === first?.subject.patient))
    return first?.subject;
  throw invalid('_id', 'a search is for one patient, and these are of several', 'not-supported');
}

const subjectIn = ({ node, me }: Call, whom: string | Identifier) =>
  typeof whom === 'string'
    ? node.search.idsFor(me).open(whom)?.subject
    : findSubject(node.mirror, whom);

/** For an id that the caller was not given, nothing meets it. */
function withEncounter({ node, me }: Call, filter: Filter, reference: string | undefined): Filter {
  if (reference === undefined) return filter;
  const named = node.search.idsFor(me).open(reference.replace(/^(.*\/)?Encounter\//, ''));
  const patient = currentId(node.mirror, named?.subject.patient ?? '');
  const { holder = '', fhir } = (named && node.mirror.get(assets, patient, named.asset)) ?? {};
  const anyOf = [fhir?.record, fhir?.fullUrl].map((code) => ({ code: code ?? '' }));
  return { ...filter, holder, criteria: [...filter.criteria, { name: 'encounter', anyOf }] };
}

export function everything(call: Call, id: string) {
  const parameters = new Parameters(call, ['_type', '_since', 'start', 'end', ...PAGING]);
  const dates = (
    [
      ['start', 'ge'],
      ['end', 'le'],
    ] as const
  ).flatMap(([name, prefix]) => {
    const text = parameters.one(name);
    return text === undefined ? [] : { prefix, ...parameters.span(name, text) };
  });
  return page(call, parameters, subjectIn(call, id), {
    types: parameters.types,
    since: parameters.since,
    dates,
  });
}

async function page(
  call: Call,
  parameters: Parameters,
  subject: Subject | undefined,
  select: Selection,
  filter?: Filter,
) {
  const { search } = call.node;
  const orders = parameters.sorting(Object.keys(SORT_KEYS) as Order['by'][]);
  const includes = parameters.all.getAll('_include').flatMap((text) => {
    const include = parseInclude(text);
    if (!include) parameters.refuse('_include', text, 'must be like Observation:encounter, or *');
    return include ?? [];
  });
  const after = readCursor(call, '/fhir', parameters.one('_cursor')) as Query['after'];
  // She is one Patient, however many holders have a resource for her.
  const isHerself = select.types?.join() === 'Patient';
  const limit = isHerself ? 1 : parameters.count;
  const asked = { terms: termsOf(call), subject: subject ?? null, select };
  const { resources, next } = await search.run(call.me, { ...asked, filter, orders, after, limit });
  return bundleOf(call, parameters, {
    matches: [...new Map(resources.map((resource) => [resource.id, resource])).values()],
    included: await search.included(
      call.me,
      { ...asked, select: { types: typesFor(call, 'r') } },
      resources,
      includes,
    ),
    next: next && !isHerself ? ['_cursor', cursorAt(call, '/fhir', next)] : undefined,
    isFirst: after === undefined,
  });
}
