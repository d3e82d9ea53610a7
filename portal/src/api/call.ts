import { ENDPOINTS } from '../../../src/client/generated/endpoints.js';
import { ApiError } from './error.js';
import { linesOf, send } from './transport.js';
import type { AnswerOf, BodyOf, ItemOf, Operation, ParamsOf, QueryOf, Signature } from './types.js';

export interface Input<Name extends Operation> {
  readonly params?: ParamsOf<Name>;
  readonly query?: QueryOf<Name>;
  readonly body?: BodyOf<Name>;
  readonly signature?: Signature;
}

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly next?: string;
}

type Fields = Readonly<Record<string, string | number | undefined>>;

/** Pressing the button again after a lost answer must not do these twice. */
const ONCE: readonly Operation[] = [
  'updateConsent',
  'addDataAsset',
  'enrolPatient',
  'enrolProcessor',
  'requestAccessByDataType',
  'requestEmergencyAccess',
  'addOwnAsset',
  'createDelegation',
  'requestCorrection',
  'takeForm',
  'signForm',
];
/** By request: the idempotency keys of those whose outcome is not known. */
const unsettled = new Map<string, string>();

export function urlOf<Name extends Operation>(name: Name, input: Input<Name> = {}): string {
  const { params = {}, query = {} } = input as Record<string, Fields | undefined>;
  const path = ENDPOINTS[name][1].replace(/:(\w+)/g, (_match, field: string) =>
    encodeURIComponent(params[field] ?? ''),
  );
  const search = new URLSearchParams();
  for (const [field, value] of Object.entries(query)) {
    if (value !== undefined && value !== '') search.set(field, String(value));
  }
  return `/v1${path}?${search.toString()}`.replace(/\?$/, '');
}

function initOf<Name extends Operation>(name: Name, input: Input<Name>) {
  const body = input.body === undefined ? undefined : JSON.stringify(input.body);
  const headers = new Headers(body === undefined ? {} : { 'content-type': 'application/json' });
  if (input.signature) headers.set('placet-signature', JSON.stringify(input.signature));
  return { method: ENDPOINTS[name][0], headers, body };
}

/** Calls an operation whose answer is not JSON. */
export const fetchContent = <Name extends Operation>(name: Name, input: Input<Name>) =>
  send(urlOf(name, input), initOf(name, input));

/** Calls an operation whose answer is NDJSON. */
export async function readLines<Name extends Operation>(name: Name, input: Input<Name>) {
  const lines: unknown[] = [];
  for await (const line of linesOf(await fetchContent(name, input))) {
    lines.push(line);
  }
  return lines;
}

/** Calls an operation of the API by its name. */
export async function call<Name extends Operation>(name: Name, input: Input<Name> = {}) {
  const init = initOf(name, input);
  const request = `${urlOf(name, input)} ${init.body ?? ''}`;
  if (ONCE.includes(name)) {
    const key = unsettled.get(request) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
    unsettled.set(request, key);
    init.headers.set('idempotency-key', key);
  }
  try {
    const response = await send(urlOf(name, input), init);
    const answer = (await response.json()) as AnswerOf<Name>;
    unsettled.delete(request);
    return answer;
  } catch (error) {
    if (error instanceof ApiError && error.isRefusal) unsettled.delete(request);
    throw error;
  }
}

/**
 * The first page from this URL on that has anything in it: a filtered list may have empty ones.
 *
 * @param goesOn whether the next page must be joined to these items
 */
export async function pageAt<Item>(
  url: string,
  goesOn?: (items: readonly Item[]) => boolean,
  before: readonly Item[] = [],
): Promise<Page<Item>> {
  const page = (await (await send(url)).json()) as Page<Item>;
  const items = [...before, ...page.items];
  const isShort = items.length === 0 || goesOn?.(items);
  return isShort && page.next !== undefined ? pageAt(page.next, goesOn, items) : { ...page, items };
}

export async function listAll<Name extends Operation>(name: Name, input?: Input<Name>) {
  const items: ItemOf<Name>[] = [];
  for (let url: string | undefined = urlOf(name, input); url !== undefined;) {
    const page: Page<ItemOf<Name>> = await pageAt(url);
    items.push(...page.items);
    url = page.next;
  }
  return items;
}
