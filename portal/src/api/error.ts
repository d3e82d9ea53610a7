import type { Problem } from './types.js';

/** The node's codes, and those for what goes wrong before it is reached. */
export type FailureCode = Problem['code'] | 'offline' | 'passkey-failed' | 'unreadable-file';

export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly code: FailureCode,
    /** The node's own explanation, in English. */
    readonly detail = '',
    readonly status = 0,
  ) {
    super(code);
  }

  /** Whether the node said no, so that the request is certain to have had no effect. */
  get isRefusal(): boolean {
    return this.status >= 400 && this.status < 500;
  }

  static of({ code, detail, status }: Problem): ApiError {
    return new ApiError(code, detail, status);
  }
}
