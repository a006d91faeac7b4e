import { Ledger } from '@weir/sync';
import type { ProgrammingControl } from '../control/device-control.ts';
import type { DeviceContext, FlowRemovedMessage, Service } from '../service.ts';
import type { ProgrammingSettings } from '../settings.ts';
import { Poller } from '../statistics/poller.ts';
import { FlowIds } from '../tables/flow-ids.ts';
import { sightingOf } from '../tables/flow-listing.ts';
import { TableReader } from '../tables/table-reader.ts';
import { Control } from './control.ts';
import { Synchronizer } from './synchronizer.ts';

export { runFlatBatch } from './flat-batch.ts';

export interface Programming {
  services: Service[];
  control: ProgrammingControl;
  flowRemoved(message: FlowRemovedMessage): void;
  /** Gives the entries that were refused for naming a missing port another try. */
  portAdded(): void;
}

const now = (): number => Math.floor(performance.now());

/** The synchronizer and the poller of one device, for one term of ownership. They share what is known of its tables. */
export function createProgramming(device: DeviceContext, settings: ProgrammingSettings): Programming {
  const ledger = new Ledger(now);
  const ids = new FlowIds(device, ledger);
  const tables = new TableReader(device, ledger, ids);
  const synchronizer = new Synchronizer(device, settings.sync, ledger, tables);
  const poller = new Poller(device, settings.statistics, {
    tables,
    configLoaded: synchronizer.loaded,
    isStreaming: () => synchronizer.isStreaming,
    onRead: () => synchronizer.wake(),
  });
  return {
    services: [synchronizer, poller],
    control: new Control({ device, ledger, ids, poller, synchronizer }),
    flowRemoved(message: FlowRemovedMessage): void {
      if (ledger.claims.entries.size === 0) return;
      const { key, ageMs } = sightingOf({ ...message, flags: 0, instructions: [] }, device.version);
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
