import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { createServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { TLSSocket } from 'node:tls';
import { certificatesIn } from '../../attestation/certificates.js';
import { invalid } from '../../errors.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { VaultService } from './vault-service.js';
import { openOrder, sealParcels } from './wire.js';

const ORDER_BYTES = 1 << 20;

/** Listens for other members' nodes. Whoever is not one gets a bare 403. */
export async function serveDelivery(config: FabricConfig, keyring: Keyring, service: VaultService) {
  const { members, tls, delivery, institution } = config;
  const authorities = new Map(
    members.map((member) => [member.institution, certificatesIn(member.tlsRoots)]),
  );

  async function answer(request: IncomingMessage): Promise<Buffer> {
    if (!(Number(request.headers['content-length']) <= ORDER_BYTES)) throw new Error('Too large');
    const sealed = await buffer(request);
    // The order may be here a moment before the block with the key that seals it.
    for (let wait = 0; !keyring.transit.knows(sealed) && wait < 100; wait++) await sleep(20);
    const order = openOrder(keyring, institution, sealed);
    // The handshake showed that the certificate is some member's. This shows whose.
    const { socket } = request;
    const shown = socket instanceof TLSSocket ? socket.getPeerX509Certificate() : undefined;
    const issued = authorities.get(order.member)?.some((ca) => shown?.verify(ca.publicKey));
    if (!issued) throw new Error('Not the member that it claims to be');
    return sealParcels(keyring, sealed, await service.serve(order));
  }

  const ca = members.map(({ tlsRoots }) => tlsRoots);
  const options = { cert: tls.certificate, key: tls.key, ca, requestCert: true };
  const server = createServer({ ...options, rejectUnauthorized: true }, (request, response) => {
    answer(request).then(
      (parcels) => response.end(parcels),
      () => response.writeHead(403, { connection: 'close' }).end(),
    );
  });
  const at = delivery.listen.lastIndexOf(':');
  const host = delivery.listen.slice(0, at).replace(/^\[|\]$/g, '');
  await once(server.listen(Number(delivery.listen.slice(at + 1)), host), 'listening').catch(() => {
    throw invalid('delivery.listen', `cannot listen on ${delivery.listen}`, 'conflict');
  });
  return {
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
