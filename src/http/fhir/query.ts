// A FHIR request's parameters, from its URL, a form, or a Parameters resource.
import { invalid } from '../../errors.js';
import { field, isObject, textField, valuesAt } from '../../fhir/resources/json.js';
import { cursorAt, readCursor } from '../paging.js';
import type { Call } from '../route.js';

type Pair = [name: string, value: string];

/** In a link, it stands for what was posted. That is posted to keep it out of URLs. */
const POSTED = '_posted';
const LIST = '/fhir posted';

export function queryOf(call: Call): URLSearchParams {
  const { url, body } = call.request;
  const inUrl = [...new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : '')];
  const opened = inUrl.flatMap((pair) =>
    pair[0] === POSTED ? (readCursor(call, LIST, pair[1]) as Pair[]) : [pair],
  );
  return new URLSearchParams([...opened, ...pairsIn(body)]);
}

/** The URL at which a GET asks the same as this request, with this query. */
export function linkTo(call: Call, query: URLSearchParams): string {
  const { method, url } = call.request;
  const link = new URL(call.baseUrl + url.replace(/(\/_search)?\/?(\?.*)?$/s, ''));
  const isPosted = method === 'POST' || url.includes(`${POSTED}=`);
  const shown = isPosted ? { [POSTED]: cursorAt(call, LIST, [...query]) } : query;
  link.search = new URLSearchParams(shown).toString();
  return link.href;
}

function pairsIn(body: unknown): Pair[] {
  if (body === undefined) return [];
  if (body instanceof URLSearchParams) return [...body];
  if (field(body, 'resourceType') !== 'Parameters') {
    throw invalid('body', 'must be a form, or a Parameters resource');
  }
  return valuesAt(body, 'parameter').map((parameter, at): Pair => {
    const name = textField(parameter, 'name');
    const fields = isObject(parameter) ? Object.entries(parameter) : [];
    const [, given] = fields.find(([key]) => key.startsWith('value')) ?? [];
    const value = textField(given, 'reference') ?? given;
    if (name !== undefined && ['string', 'number', 'boolean'].includes(typeof value)) {
      return [name, String(value)];
    }
    throw invalid(`parameter[${at}]`, 'must have a name and a simple value');
  });
}
