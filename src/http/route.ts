import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { opaqueId } from '../consent/rule.js';
import type { Account, Caller } from '../contract/core/caller.js';
import type { Sight } from '../contract/delegations/sight.js';
import type { Power } from '../contract/delegations/tables.js';
import type { InputOf, ResultOf, TransactionName } from '../contract/execute.js';
import type { Duty } from '../contract/staff/duties.js';
import type { SubmitOptions } from '../service/commit/batcher.js';
import type { PlacetNode } from '../service/node.js';
import type { Identity } from './auth/identity.js';
import type { SiteOptions } from './site.js';

type Schema = z.ZodType | undefined;
type Parsed<S extends Schema> = S extends z.ZodType ? z.output<S> : undefined;

/** What every handler and view knows of a request. */
export interface Call {
  readonly node: PlacetNode;
  readonly site: SiteOptions;
  readonly identity: Identity;
  /** The caller's account, on routes that take one. */
  readonly me: Account;
  /** What a patient's delegate may be shown. Anyone else's is whole. */
  readonly sight: Sight;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
  /** Carries the request's Idempotency-Key. */
  readonly options: SubmitOptions;
  /** The node's address as the caller knows it. */
  readonly baseUrl: string;
  /** Runs an attempt to sign in, within the limit on failures from the caller's address. */
  readonly attempt: <T>(run: () => T | Promise<T>) => Promise<T>;
  /** Counts this answer against the caller's limit on streams, until it ends. */
  readonly holdStream: () => void;
  /** The absolute URL of a path under `/v1`. */
  readonly url: (path: string) => string;
  readonly submit: <Name extends TransactionName>(
    name: Name,
    input: InputOf<Name>,
  ) => Promise<ResultOf<Name>>;
}

/** One operation of the API. Its schemas parse the input, type the client and fill the OpenAPI. */
export interface Route<
  Params extends Schema = Schema,
  Query extends Schema = Schema,
  Body extends Schema = Schema,
  Answer extends Schema = Schema,
> {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** Under `/v1`, unless it is of another standard. */
  readonly path: string;
  /** Its path is from the root. FHIR's has its errors as OperationOutcomes. */
  readonly standard?: 'fhir' | 'cds-hooks' | 'oauth';
  readonly summary: string;
  readonly description?: string;
  readonly callers: readonly Caller['kind'][];
  /** Those who may call it for an institution, beside its full administrators. */
  readonly duties?: readonly Duty[];
  /** It releases nothing, so a program may call it, as it may those of other standards. */
  readonly forPrograms?: true;
  readonly params?: Params;
  readonly query?: Query;
  readonly body?: Body;
  /**
   * An `asset` or `file` may be as large as assetBytes; the handler streams an `upload`.
   * With `form`, the body may also be URLSearchParams.
   */
  readonly takes?: 'asset' | 'file' | 'upload' | 'form';
  /** Its body's `content` is any JSON, which the handler may get as an `OpaqueJson`. */
  readonly hasContent?: true;
  /** A patient who has bound a key may have to sign it. */
  readonly signable?: true;
  /** A proxy or guardian with this power may call it for a patient. */
  readonly delegable?: Power;
  /** The gate records a delegate's read, unless the route does so itself or shows nothing of hers. */
  readonly needsNoEntry?: true;
  /** It is an attempt to sign in, and counts against the limit if it fails. */
  readonly attempt?: true;
  /** Calling it does not keep a sign-in from going idle. */
  readonly background?: true;
  readonly status?: 200 | 201 | 202 | 204 | 303;
  readonly answer?: Answer;
  /** For an answer that is content and has no schema. */
  readonly gives?: string;
  handle(
    call: Call,
    input: { params: Parsed<Params>; query: Parsed<Query>; body: Parsed<Body> },
  ): Answer extends z.ZodType ? z.output<Answer> | Promise<z.output<Answer>> : unknown;
}

export const CLERK: readonly Duty[] = ['clerk'];
export const OFFICER: readonly Duty[] = ['privacy-officer'];
export const ANY_DUTY = [...CLERK, ...OFFICER];

/** The parameters of a path with `:id` in it. */
export const byId = z.object({ id: opaqueId });

export const route = <
  Params extends Schema = undefined,
  Query extends Schema = undefined,
  Body extends Schema = undefined,
  Answer extends Schema = undefined,
>(
  definition: Route<Params, Query, Body, Answer>,
) => definition;
