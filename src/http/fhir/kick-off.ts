// Begins a Bulk Data export, which is a cohort.
import { studyById } from '../../contract/studies/studies.js';
import { invalid } from '../../errors.js';
import type { Filter } from '../../service/fhir-endpoint/filter.js';
import type { Call } from '../route.js';
import { baseOf } from './addresses.js';
import { typeFiltersIn } from './filters.js';
import { Parameters } from './parameters.js';
import { termsOf } from './terms.js';

/** All that the node remembers of an export is in its URL. */
export interface Job {
  readonly access: string;
  readonly request: string;
  readonly types?: string[];
  readonly since?: number;
  readonly filters?: Partial<Record<string, Filter[]>>;
  readonly ignored?: string[];
}

/** Sealed, it must fit among a request's headers. */
export const JOB_BYTES = 8_000;

export const jobScope = ({ me }: Call) => `export ${me.id}`;

/** @param study its id, for the export of a Group */
export async function kickOff(call: Call, study?: string) {
  const { node, request, reply, baseUrl } = call;
  const parameters = new Parameters(call, ['_type', '_since', '_outputFormat', '_typeFilter']);
  if (!/^(application\/(fhir[+ ])?)?ndjson$/.test(parameters.one('_outputFormat') ?? 'ndjson')) {
    throw invalid('_outputFormat', 'only NDJSON is served', 'not-supported');
  }
  if (!String(request.headers.prefer).includes('respond-async')) {
    throw invalid('Prefer', 'this header must be respond-async');
  }
  const { types, since } = parameters;
  const filters = typeFiltersIn(call, parameters);
  const asked = {
    request: baseUrl + request.url,
    types,
    since,
    filters,
    ignored: parameters.ignored,
  };
  if (Buffer.byteLength(JSON.stringify(asked)) > JOB_BYTES) {
    throw invalid('_typeFilter', 'there are too many; export a few types at a time', 'too-large');
  }
  const purpose = study === undefined ? undefined : studyById(node.mirror, study).id;
  const { id: access } = await call.submit('requestAccessByDataType', termsOf(call, { purpose }));
  node.tasks.wake();
  const job: Job = { ...asked, access };
  const location = `${baseOf(call)}/exports/${node.handles.seal(jobScope(call), job)}`;
  return reply.code(202).header('content-location', location).send();
}
