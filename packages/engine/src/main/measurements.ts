import { within } from '@weir/threads';
import type { Measurement } from '../control/controller.ts';
import { DROP_REASONS } from '../counters/counters.ts';
import { figure } from '../counters/figure.ts';
import type { WorkerSlot } from './worker-slot.ts';

/** A worker that is too busy to answer in this time is left out of the figures that only it can read. */
const ANSWER_MS = 2000;

export async function measureEngine(slots: WorkerSlot[], refusedConnections: number): Promise<Measurement[]> {
  const own = slots.flatMap(({ link, counters, restarts }) => {
    const labels = { worker: String(link.index) };
    return [
      figure('weir_connections', 'Open OpenFlow connections.', labels, link.census.connections),
      figure('weir_handshakes', 'Connections whose handshake is not finished.', labels, link.census.handshakes),
      figure('weir_worker_restarts_total', 'Workers that died and were replaced.', labels, restarts),
      ...DROP_REASONS.map((reason) => {
        const help = 'Messages from switches that did not reach an application.';
        return figure('weir_dropped_messages_total', help, { ...labels, reason }, counters.dropped(reason));
      }),
    ];
  });
  const theirs = await Promise.all(
    slots.map(({ link }) => within(ANSWER_MS, link.channel.call('measure'), []).catch(() => [])),
  );
  const refused = figure('weir_refused_connections_total', 'Connections over a limit.', {}, refusedConnections);
  return [...own, refused, ...theirs.flat()];
}
