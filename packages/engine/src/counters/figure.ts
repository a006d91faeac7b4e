import type { Measurement } from '../control/controller.ts';

/** By Prometheus's convention, a name that ends in `_total` is a counter. */
export function figure(name: string, help: string, labels: Record<string, string>, value: number): Measurement {
  return { name, help, kind: name.endsWith('_total') ? 'counter' : 'gauge', labels, value };
}
