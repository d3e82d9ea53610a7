// The API as the client knows it. Only types come from the routes, so no server code is loaded.
import type { z } from 'zod';
import type { Route } from '../http/route.js';
import type * as routes from '../http/routes.js';

type Routes = typeof routes;
export type Operation = keyof Routes;

type SchemaOf<Name extends Operation, Part extends keyof Route> = NonNullable<Routes[Name][Part]>;

export type ParamsOf<Name extends Operation> = z.input<SchemaOf<Name, 'params'>>;
export type QueryOf<Name extends Operation> = z.input<SchemaOf<Name, 'query'>>;
export type BodyOf<Name extends Operation> = z.input<SchemaOf<Name, 'body'>>;
export type AnswerOf<Name extends Operation> = z.output<SchemaOf<Name, 'answer'>>;
export type ItemOf<Name extends Operation> =
  AnswerOf<Name> extends { items: readonly (infer Item)[] } ? Item : never;

export type Access = AnswerOf<'listAssets'>;
export type ImportReport = AnswerOf<'importRecords'>;
