import type { Controller } from '@weir/engine/control';
import type { FastifyInstance } from 'fastify';
import type { MetricSources } from './metrics.ts';

/** The routes that supervisors and Prometheus call. */
export function serveMonitoring(app: FastifyInstance, sources: MetricSources): void {
  const open = { config: { access: 'public' } } as const;

  app.get('/healthz', open, async () => ({ status: 'ok' }));

  app.get('/readyz', open, async (_request, reply) => {
    const ready = await isReady(sources.controller);
    return reply.code(ready ? 200 : 503).send({ status: ready ? 'ready' : 'not ready' });
  });

  app.get('/metrics', async (_request, reply) => {
    // Loaded on first use, to keep prom-client out of the start-up time.
    const { collectMetrics } = await import('./metrics.ts');
    const registry = await collectMetrics(sources);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}

function isReady(controller: Controller): Promise<boolean> {
  return controller.ready().catch(() => false);
}
