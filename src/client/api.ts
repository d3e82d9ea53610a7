import { invalid } from '../errors.js';
import { stringifyJson } from '../input/json/json.js';
import type { Content } from './content.js';
import { ENDPOINTS } from './generated/endpoints.js';
import { Listing, type Page } from './listing.js';
import type { AnswerOf, BodyOf, ItemOf, Operation, ParamsOf, QueryOf } from './operations.js';
import { pathOf, type CallOptions, type Payload, type Transport } from './transport.js';

interface Input<Name extends Operation> {
  readonly params?: ParamsOf<Name>;
  readonly query?: QueryOf<Name>;
  readonly body?: BodyOf<Name>;
  /** In place of a JSON body. */
  readonly payload?: Payload;
}

type Fields = Readonly<Record<string, string | number | undefined>>;

/** Calls any operation by its name. */
export class Api {
  constructor(private readonly transport: Transport) {}

  async content<Name extends Operation>(name: Name, input: Input<Name>, options?: CallOptions) {
    const [method, template] = ENDPOINTS[name];
    const { params = {}, query = {}, body } = input as Record<string, Fields | undefined>;
    const json = body && { type: 'application/json', bytes: Buffer.from(stringifyJson(body)) };
    const path = fillIn(template, params) + queryString(query);
    return this.transport.send(method, path, input.payload ?? json, options);
  }

  async answer<Name extends Operation>(name: Name, input: Input<Name>, options?: CallOptions) {
    return (await answerIn(await this.content(name, input, options))) as AnswerOf<Name>;
  }

  list<Name extends Operation>(name: Name, input: Input<Name>, options?: CallOptions) {
    return new Listing(async (next) => {
      const page = await (next ? this.answerAt(next, options) : this.answer(name, input, options));
      return page as Page<ItemOf<Name>>;
    });
  }

  async contentAt(url: string, options?: CallOptions): Promise<Content> {
    return this.transport.send('GET', pathOf(url), undefined, options);
  }

  async answerAt(url: string, options?: CallOptions): Promise<unknown> {
    return answerIn(await this.contentAt(url, options));
  }
}

async function answerIn(content: Content): Promise<unknown> {
  const text = await content.text();
  try {
    return JSON.parse(text);
  } catch {
    throw invalid('url', 'the answer is not JSON, so this is not a Placet node', 'unavailable');
  }
}

function fillIn(template: string, params: Fields): string {
  return template.replace(/:(\w+)/g, (_match, name: string) => {
    const value = String(params[name] ?? '');
    // Any of these would make the path that of another operation.
    if (['', '.', '..'].includes(value)) throw invalid(name, `cannot be "${value}"`);
    return encodeURIComponent(value);
  });
}

function queryString(query: Fields): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) search.set(name, String(value));
  }
  return search.size > 0 ? `?${search.toString()}` : '';
}
