import { getHeapStatistics } from 'node:v8';
import type { Measurement } from '../control/controller.ts';
import type { DeviceEnvironment } from '../device/environment.ts';

/** The figures that only the worker itself can read. */
export function measureWorker({ worker, backlog, applications }: DeviceEnvironment): Measurement[] {
  const labels = { worker: String(worker) };
  const gauge = (name: string, help: string, value: number): Measurement => ({
    name,
    help,
    kind: 'gauge',
    labels,
    value,
  });
  return [
    gauge('weir_worker_heap_bytes', 'JavaScript heap in use.', getHeapStatistics().used_heap_size),
    gauge('weir_worker_handles', 'Open sockets, ports and timers.', process.getActiveResourcesInfo().length),
    gauge('weir_backlog_events', 'Events waiting for an application.', backlog.events),
    ...applications.subscribers.map(
      ({ name, failures }): Measurement => ({
        name: 'weir_application_errors_total',
        help: 'Handlers and translators that threw.',
        kind: 'counter',
        labels: { ...labels, application: name },
        value: failures,
      }),
    ),
  ];
}
