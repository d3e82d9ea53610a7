// The endpoint's interactions over the records that the consortium has stored.
import type { Cursor } from '../../contract/access/access.js';
import type { Selection } from '../../contract/access/selection.js';
import { findSubject } from '../../contract/patients/patients.js';
import { CRITERIA } from '../../fhir/search/criteria.js';
import { parseTokens } from '../../fhir/search/tokens.js';
import { cursorAt, readCursor } from '../paging.js';
import type { Call } from '../route.js';
import { bundleOf, notFound } from './bundle.js';
import { Parameters, patientParameters } from './parameters.js';
import { termsOf } from './terms.js';

export const STORED_FILTERS = [...CRITERIA, 'date'];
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
  const parameters = new Parameters(call, [...naming, ...STORED_FILTERS, ...PAGING]);
  return page(call, parameters, parameters.patient(type), {
    types: [type],
    dates: parameters.dates,
  });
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
  return page(call, parameters, id, { types: parameters.types, since: parameters.since, dates });
}

async function page(
  call: Call,
  parameters: Parameters,
  whom: ReturnType<Parameters['patient']>,
  select: Selection,
) {
  const { search, mirror } = call.node;
  const subject =
    typeof whom === 'string'
      ? search.idsFor(call.me).open(whom)?.subject
      : findSubject(mirror, whom);
  const criteria = CRITERIA.flatMap((name) =>
    parameters.all.getAll(name).map((text) => ({ name, anyOf: parseTokens(text) })),
  );
  const after = readCursor(call, '/fhir', parameters.one('_cursor')) as Cursor | undefined;
  // She is one Patient, however many holders have a resource for her.
  const isHerself = select.types?.join() === 'Patient';
  const limit = isHerself ? 1 : parameters.count;
  const query = { terms: termsOf(call), subject: subject ?? null, select, criteria, after, limit };
  const { resources, next } = await search.run(call.me, query);
  return bundleOf(call, {
    matches: [...new Map(resources.map((resource) => [resource.id, resource])).values()],
    next: next && !isHerself ? ['_cursor', cursorAt(call, '/fhir', next)] : undefined,
    isFirst: after === undefined,
  });
}
