// Prometheus metrics. Their labels are routes as they are declared, so they hold nobody's data.
import { timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, register, Registry } from 'prom-client';
import { PlacetError } from '../errors.js';
import type { PlacetNode } from '../service/node.js';
import { hashOfSecret } from '../service/sign-in/handles.js';
import type { SiteOptions } from './site.js';

export function addMetrics(app: FastifyInstance, node: PlacetNode, site: SiteOptions): void {
  // They are the process's, and a process may serve several nodes.
  if (register.getMetricsAsArray().length === 0) collectDefaultMetrics();
  const registers = [new Registry()];
  const requests = new Histogram({
    name: 'placet_request_duration_seconds',
    help: 'HTTP requests, by declared route',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers,
  });
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  const { mirror, batcher, tasks } = node;
  gauge(
    'placet_ledger_height',
    'Blocks in the mirror',
    () => mirror.checkpoint.position?.height ?? 0,
  );
  gauge('placet_queued_commands', 'Commands that wait for a batch', () => batcher.queued);
  gauge('placet_batches_failing', '1 if the last batch failed', () => (batcher.trouble ? 1 : 0));
  gauge(
    'placet_task_delay_seconds',
    'How overdue the oldest timed task is',
    () => tasks.delay / 1000,
  );

  app.addHook('onResponse', ({ method, routeOptions }, { statusCode, elapsedTime }, done) => {
    const labels = { method, route: routeOptions.url ?? 'none', status: statusCode };
    requests.observe(labels, elapsedTime / 1000);
    node.log.debug({ ...labels, ms: elapsedTime });
    done();
  });

  const schema = { tags: ['operations'], summary: 'Metrics, for Prometheus' };
  app.get('/metrics', { schema }, async (request, reply) => {
    if (!mayScrape(request, site)) {
      throw new PlacetError(
        'unauthenticated',
        'Authorization: the token of --metrics-token is needed',
      );
    }
    return reply
      .type(register.contentType)
      .send(await Registry.merge([register, ...registers]).metrics());
  });
}

/** Counts by route show when someone revoked, so they are not for a processor to watch. */
function mayScrape(
  { headers, socket }: FastifyRequest,
  { metricsToken, publicUrl, trustProxy }: SiteOptions,
) {
  if (metricsToken !== undefined) {
    const digest = (text = '') => Buffer.from(hashOfSecret(text));
    return timingSafeEqual(digest(headers.authorization), digest(`Bearer ${metricsToken}`));
  }
  const isProxied = publicUrl ?? trustProxy ?? headers['x-forwarded-for'] ?? headers.forwarded;
  return !isProxied && /^(::ffff:)?127\.|^::1$/.test(socket.remoteAddress ?? '');
}
