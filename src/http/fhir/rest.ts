// The read-only FHIR R4 endpoint.
import { z } from 'zod';
import { PlacetError } from '../../errors.js';
import { isId } from '../../fhir/resources/reference.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { stringifyJson } from '../../input/json/json.js';
import { route, type Call } from '../route.js';
import { FHIR_JSON, sendContent } from '../streams/content.js';
import { capabilitiesOf } from './capabilities.js';
import * as guarded from './guarded.js';
import { kickOff } from './kick-off.js';
import { checkScope } from './scopes.js';
import * as stored from './stored.js';

export const getCapabilities = route({
  standard: 'fhir',
  method: 'GET',
  path: '/fhir/metadata',
  summary: 'What the endpoint can do',
  callers: ['anonymous'],
  handle: (call) => call.reply.type(FHIR_JSON).send(JSON.stringify(capabilitiesOf(call))),
});

const common = {
  standard: 'fhir',
  path: '/fhir/*',
  callers: ['processor'],
  params: z.object({ '*': z.string() }),
} as const;

export const readFhir = route({
  ...common,
  method: 'GET',
  summary: 'Read, search and export',
  handle: (call, { params }) => answer(call, params['*']),
});

export const postFhir = route({
  ...common,
  method: 'POST',
  summary: 'Search and export, with the parameters in the body',
  takes: 'form',
  handle(call, { params }) {
    const [, search, operation] = /^(?:(\w+)\/_search|(.*\$\w+))\/?$/.exec(params['*']) ?? [];
    const path = search ?? operation;
    if (path === undefined) throw new PlacetError('not-supported', 'This endpoint is read-only');
    return answer(call, path);
  },
});

async function answer(call: Call, given: string) {
  const path = given.replace(/\/$/, '');
  const [isExport, study] = /^(?:Patient\/|Group\/(.+)\/)?\$export$/.exec(path) ?? [];
  if (isExport && !call.node.guard) return kickOff(call, study);
  const bytes = Buffer.from(stringifyJson(await answerTo(call, path)));
  return sendContent(call.reply, { type: FHIR_JSON, bytes });
}

function answerTo(call: Call, path: string): Promise<object> {
  const { guard } = call.node;
  const [type = '', id, ...rest] = path.split('/');
  const [operation, version = '', ...more] = rest;
  if (R4_TYPES.has(type) && (id === undefined || isId(id))) {
    const isEverything = operation === '$everything';
    if (!isEverything) checkScope(call, type, id === undefined ? 's' : 'r');
    if (id === undefined)
      return guard ? guarded.search(call, guard, type) : stored.search(call, type);
    if (rest.length === 0)
      return guard ? guarded.read(call, guard, path) : stored.read(call, type, id);
    if (type === 'Patient' && rest.join('/') === '$everything') {
      return guard ? guarded.everything(call, guard, id) : stored.everything(call, id);
    }
    if (guard && operation === '_history' && more.length === 0) {
      if (rest.length === 1) return guarded.history(call, guard, `${type}/${id}`);
      if (isId(version)) return guarded.read(call, guard, path);
    }
  }
  throw new PlacetError('not-supported', 'No such type or operation; /fhir/metadata lists them');
}
