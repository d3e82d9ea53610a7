import type { IncomingMessage } from 'node:http';
import { Agent, request } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { PlacetError } from '../../errors.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Logger } from '../log.js';
import type { Content } from '../pointers/content.js';
import type { Mirror } from '../storage/mirror.js';
import { openParcels, sealOrder, type Ticket } from './wire.js';

/** Longer than a holder may itself wait for its ledger and for a pointer. */
const ANSWER_MS = 45_000;

/** Fetches released content from the members that hold it. */
export class VaultClient {
  readonly #agent = new Agent({ keepAlive: true, timeout: 4_000 });

  constructor(
    private readonly config: FabricConfig,
    private readonly keyring: Keyring,
    private readonly mirror: Mirror,
    private readonly log: Logger,
  ) {}

  /** For each ticket its content, or why that part is unavailable. */
  async fetch(
    holder: string,
    tickets: Ticket[],
    criteria?: Criteria,
  ): Promise<(Content | PlacetError)[]> {
    const { keyring, config, mirror } = this;
    const height = mirror.checkpoint.position?.height ?? 0;
    const order = sealOrder(keyring, holder, {
      member: config.institution,
      height,
      tickets,
      criteria,
    });
    try {
      const parcels = openParcels(keyring, order, await this.#send(holder, order));
      if (parcels.length !== tickets.length) throw new Error('The holder left out a ticket');
      return parcels.map((parcel) =>
        'code' in parcel
          ? new PlacetError(parcel.code, parcel.message)
          : { type: parcel.type, bytes: Buffer.from(parcel.base64, 'base64') },
      );
    } catch (cause) {
      this.log.warn({ err: cause }, "another member's vault cannot be reached");
      const message = `The institution that holds this asset, ${holder}, cannot be reached now`;
      return tickets.map(() => new PlacetError('source-unavailable', message, { cause }));
    }
  }

  close(): Promise<void> {
    this.#agent.destroy();
    return Promise.resolve();
  }

  async #send(holder: string, order: Buffer): Promise<Buffer> {
    const { members, tls } = this.config;
    const member = members.find(({ institution }) => institution === holder);
    if (!member) throw new Error('The holder is not among the configured members');
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const identity = { cert: tls.certificate, key: tls.key, ca: member.tlsRoots };
      const options = {
        method: 'POST',
        agent: this.#agent,
        signal: AbortSignal.timeout(ANSWER_MS),
      };
      request(`https://${member.address}/orders`, { ...options, ...identity }, resolve)
        .on('error', reject)
        .end(order);
    });
    const body = await buffer(response);
    if (response.statusCode !== 200) throw new Error('The holder refused the order');
    return body;
  }
}
