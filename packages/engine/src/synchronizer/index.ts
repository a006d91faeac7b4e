import { Ledger, type Slot } from '@weir/sync';
import type { ProgrammingControl } from '../control/device-control.ts';
import type { DeviceContext, FlowRemovedMessage, Service } from '../service.ts';
import type { ProgrammingSettings } from '../settings.ts';
import { Poller } from '../statistics/poller.ts';
import { FlowIds } from '../tables/flow-ids.ts';
import { listedEntryOf } from '../tables/flow-listing.ts';
import { TableReader } from '../tables/table-reader.ts';
import { Control } from './control.ts';
import { countEntries, countRepair, countRepairPause } from './metrics.ts';
import type { Precedence } from './precedence.ts';
import { Statuses } from './reports.ts';
import { Synchronizer } from './synchronizer.ts';

export { runFlatBatch } from './flat-batch.ts';

export interface Programming {
  services: Service[];
  control: ProgrammingControl;
  /** Resolves when the device's config has been taken in, or the synchronizer has stopped. */
  configLoaded: Promise<void>;
  flowRemoved(message: FlowRemovedMessage): void;
  /** Gives the entries that were refused for naming a missing port another try. */
  portAdded(): void;
}

const now = (): number => Math.floor(performance.now());

/** The synchronizer and the poller of one device, for one term of ownership. They share what is known of its tables. */
export function createProgramming(
  device: DeviceContext,
  settings: ProgrammingSettings,
  precedence: Precedence,
): Programming {
  const ledger = new Ledger(now, {
    mayHaveWritten: (slot) => precedence.mayHaveWritten(slot),
    overwrote: (slot, before) => precedence.overwrote(slot, before),
    freed: (slot) => precedence.freed(slot),
    drifted: ({ kind }) => countRepair(kind),
    unstable(slot, reason) {
      countRepairPause();
      device.alarm('unstable-entry', `${describe(slot)} on ${device.id}: ${reason}`);
    },
  });
  const ids = new FlowIds(device, ledger);
  const tables = new TableReader(device, ledger, ids);
  const synchronizer = new Synchronizer(device, settings.sync, ledger, tables);
  const poller = new Poller(device, settings.statistics, {
    tables,
    configLoaded: synchronizer.loaded,
    isStreaming: () => synchronizer.isStreaming,
    onRead: () => synchronizer.wake(),
  });
  precedence.follow({ ledger, recheck: () => synchronizer.recheck(['flow']), pushed: () => synchronizer.pushed() });
  let stopCounting: () => void;
  const metrics: Service = {
    name: 'metrics',
    start() {
      stopCounting = countEntries(() => new Statuses(ledger, synchronizer.backlog).count());
    },
    stop: () => stopCounting(),
  };
  return {
    services: [synchronizer, poller, metrics],
    control: new Control({ device, ledger, ids, poller, synchronizer }),
    configLoaded: synchronizer.loaded,
    flowRemoved(message: FlowRemovedMessage): void {
      if (ledger.claims.entries.size === 0) return;
      const { key, ageMs } = listedEntryOf({ ...message, flags: 0, instructions: [] }, device.version);
      const timedOut = message.reason === 'idleTimeout' || message.reason === 'hardTimeout';
      ledger.flowRemoved({ key, cookie: message.cookie, ageMs, timedOut });
      synchronizer.wake();
    },
    portAdded(): void {
      ledger.portAdded();
      synchronizer.wake();
    },
  };
}

function describe({ kind, key, item, foreignId }: Slot): string {
  if (kind !== 'flow') return item ? key : `foreign ${key}`;
  return item ? `flow '${item.id}' of table ${item.table}` : `a foreign flow${foreignId ? ` (${foreignId})` : ''}`;
}
