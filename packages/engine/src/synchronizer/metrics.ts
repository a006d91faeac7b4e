import { type EntryState, SYNC_KINDS, type SyncKind } from '@weir/sync';
import type { Measurement } from '../control/controller.ts';
import { figure } from '../counters/figure.ts';

type Counts = Record<EntryState, number>;

const devices = new Set<() => Counts>();
const repairs: Record<SyncKind, number> = { flow: 0, group: 0, meter: 0 };
let pauses = 0;

/** Adds a device's entries to this worker's figures, until the function that it returns is called. */
export function countEntries(count: () => Counts): () => void {
  devices.add(count);
  return () => void devices.delete(count);
}

export function countRepair(kind: SyncKind): void {
  repairs[kind]++;
}

export function countRepairPause(): void {
  pauses++;
}

/** The figures of all this worker's synchronizers. */
export function measureSynchronizers(labels: Record<string, string>): Measurement[] {
  const counts = Array.from(devices, (count) => count());
  const entries = (state: EntryState): Measurement => {
    const total = counts.reduce((sum, each) => sum + each[state], 0);
    return figure(
      'weir_config_entries',
      'Configured entries of owned devices, by status.',
      { ...labels, state },
      total,
    );
  };
  const help = 'Confirmed entries found missing or changed, and foreign ones found back after their removal.';
  return [
    ...(['pending', 'installed', 'failed', 'expired'] as const).map(entries),
    ...SYNC_KINDS.map((kind) => figure('weir_repairs_total', help, { ...labels, kind }, repairs[kind])),
    figure('weir_repair_pauses_total', 'Repairs that had to wait, because earlier ones did not last.', labels, pauses),
  ];
}
