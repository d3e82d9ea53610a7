// Begins a Bulk Data export, which is a cohort.
import { invalid } from '../../errors.js';
import type { Call } from '../route.js';
import { baseOf } from './bundle.js';
import { Parameters } from './parameters.js';
import { termsOf } from './terms.js';

/** All that the node remembers of an export is in its URL. */
export interface Job {
  readonly access: string;
  readonly request: string;
  readonly time: number;
  readonly types?: string[];
  readonly since?: number;
}

export const jobScope = ({ me }: Call) => `export ${me.id}`;

export async function kickOff(call: Call) {
  const { node, request, reply, baseUrl } = call;
  const parameters = new Parameters(call, ['_type', '_since', '_outputFormat']);
  if (!/^(application\/(fhir[+ ])?)?ndjson$/.test(parameters.one('_outputFormat') ?? 'ndjson')) {
    throw invalid('_outputFormat', 'only NDJSON is served', 'not-supported');
  }
  if (!String(request.headers.prefer).includes('respond-async')) {
    throw invalid('Prefer', 'this header must be respond-async');
  }
  const { types, since } = parameters;
  const time = node.mirror.now();
  const { id: access } = await call.submit('requestAccessByDataType', termsOf(call));
  node.tasks.wake();
  const job: Job = { access, request: baseUrl + request.url, time, types, since };
  const location = `${baseOf(call)}/exports/${node.handles.seal(jobScope(call), job)}`;
  return reply.code(202).header('content-location', location).send();
}
