export { isRefusal, PlacetError, type ErrorCode } from '../errors.js';
export { PlacetClient } from './client.js';
export type { Content } from './content.js';
export type { ImportFile, ImportFiles, ImportOptions, ImportProgress } from './imports.js';
export type { Listing, Page } from './listing.js';
export type {
  Access,
  AnswerOf,
  BodyOf,
  ImportReport,
  ItemOf,
  Operation,
  ParamsOf,
  QueryOf,
} from './operations.js';
export { publicHalfOf } from './signing.js';
export type { CallOptions, ClientOptions } from './transport.js';
