import { readdir } from 'node:fs/promises';
import type { Controller, Measurement } from '@weir/engine/control';
import { Counter, Gauge, Registry } from 'prom-client';
import { type HealthSources, healthFigures } from './health-metrics.ts';

export interface MetricSources extends HealthSources {
  /** Replies so far, by status code. */
  replies: ReadonlyMap<number, number>;
  streams: { readonly open: number; readonly missed: number };
}

type Labels = Record<string, string>;

function gauge(name: string, help: string, value: number, labels: Labels = {}): Measurement {
  return { name, help, kind: 'gauge', labels, value };
}

function counter(name: string, help: string, value: number, labels: Labels = {}): Measurement {
  return { name, help, kind: 'counter', labels, value };
}

/** This member's figures as of now. Measurements with the same name and labels add up. */
export async function collectMetrics(sources: MetricSources): Promise<Registry> {
  const [engine, ...others] = await Promise.all([
    sources.controller.measurements(),
    messageFigures(sources.controller),
    stateFigures(sources),
    healthFigures(sources),
    processFigures(),
    httpFigures(sources),
  ]);
  const fromEngine = new Set(engine.map(({ name }) => name));
  const measurements = [...engine, ...others.flat().filter(({ name }) => !fromEngine.has(name))];

  const registry = new Registry();
  for (const [name, series] of Map.groupBy(measurements, (measurement) => measurement.name)) {
    const labelNames = [...new Set(series.flatMap(({ labels }) => Object.keys(labels)))];
    const options = { name, help: series[0].help, labelNames, registers: [registry] };
    const metric = series[0].kind === 'counter' ? new Counter(options) : new Gauge(options);
    for (const { labels, value } of series) metric.inc(labels, value);
  }
  return registry;
}

async function messageFigures(controller: Controller): Promise<Measurement[]> {
  return (await controller.messageCounts()).map(({ checkpoint, type, count }) =>
    counter('weir_messages_total', 'OpenFlow messages that passed a checkpoint.', count, { checkpoint, type }),
  );
}

async function stateFigures({ datastore }: MetricSources): Promise<Measurement[]> {
  const [connected, owned, links] = await Promise.all([
    datastore.operational.deviceIds(),
    datastore.operational.deviceIds({ owned: true }),
    datastore.operational.links(),
  ]);
  return [
    gauge('weir_devices', 'Switches connected to this member.', connected.length),
    gauge('weir_devices_owned', 'Switches that this member owns.', owned.length),
    gauge('weir_links', 'One-way links in the topology.', links.length),
  ];
}

/** prom-client's default set would describe only the HTTP thread's heap and event loop, and keep a timer running. */
async function processFigures(): Promise<Measurement[]> {
  const { user, system } = process.cpuUsage();
  const descriptors = await readdir('/proc/self/fd').catch(() => undefined);
  const startedAt = Math.round(Date.now() / 1000 - process.uptime());
  return [
    counter('process_cpu_seconds_total', 'User and system CPU time of all threads.', (user + system) / 1e6),
    gauge('process_resident_memory_bytes', 'Resident memory of the process.', process.memoryUsage.rss()),
    gauge('process_start_time_seconds', 'When the process started, in seconds since 1970.', startedAt),
    ...(descriptors ? [gauge('process_open_fds', 'Open file descriptors.', descriptors.length)] : []),
  ];
}

function httpFigures({ replies, streams }: MetricSources): Measurement[] {
  return [
    ...[...replies].map(([status, count]) =>
      counter('weir_http_replies_total', 'HTTP replies by status code.', count, { status: String(status) }),
    ),
    gauge('weir_http_streams', 'Open event streams.', streams.open),
    counter('weir_http_events_missed_total', 'Events that stream readers were too slow for.', streams.missed),
    gauge('weir_http_heap_bytes', 'Heap in use by the HTTP thread.', process.memoryUsage().heapUsed),
  ];
}
