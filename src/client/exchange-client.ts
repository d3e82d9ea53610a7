import type { BodyOf, ParamsOf, QueryOf } from './operations.js';
import type { CallOptions } from './transport.js';
import { TrustClient } from './trust-client.js';

/** The part of the client that exchanges files with a hospital's other systems. */
export class ExchangeClient extends TrustClient {
  importConsents(body: BodyOf<'importConsents'>, options?: CallOptions) {
    return this.api.answer('importConsents', { body }, options);
  }

  importTable(
    kind: ParamsOf<'importTable'>['kind'],
    body: BodyOf<'importTable'>,
    options?: CallOptions,
  ) {
    return this.api.answer('importTable', { params: { kind }, body }, options);
  }

  exportConsents(options?: CallOptions) {
    return this.api.content('exportConsents', {}, options);
  }

  exportAudit(query: QueryOf<'exportAudit'> = {}, options?: CallOptions) {
    return this.api.content('exportAudit', { query }, options);
  }

  exportAuditEvents(options?: CallOptions) {
    return this.api.content('exportAuditEvents', {}, options);
  }
}
