import { getHeapStatistics } from 'node:v8';
import type { Measurement } from '../control/controller.ts';
import { figure } from '../counters/figure.ts';
import type { DeviceEnvironment } from '../device/environment.ts';
import { measureSynchronizers } from '../synchronizer/metrics.ts';

/** The figures that only the worker itself can read. */
export function measureWorker({ worker, backlog, applications }: DeviceEnvironment): Measurement[] {
  const labels = { worker: String(worker) };
  return [
    figure('weir_worker_heap_bytes', 'JavaScript heap in use.', labels, getHeapStatistics().used_heap_size),
    figure('weir_worker_handles', 'Open sockets, ports and timers.', labels, process.getActiveResourcesInfo().length),
    figure('weir_backlog_events', 'Events waiting for an application.', labels, backlog.events),
    ...applications.measureFailures(labels),
    ...measureSynchronizers(labels),
  ];
}
