import type { Entry, FlowDump } from '@weir/datastore';
import { type Flow, type FlowStats, flowKey } from '@weir/openflow';
import type { Ledger } from '@weir/sync';
import { within } from '@weir/threads';
import type { FlowStatsRequest, ProgrammingControl } from '../control/device-control.ts';
import type { EntryName, PlanPreview, StatusPage, StatusQuery, SyncSummary } from '../control/sync-reports.ts';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import { inSlices } from '../slices.ts';
import type { Poller } from '../statistics/poller.ts';
import type { FlowIds } from '../tables/flow-ids.ts';
import { previewPlan } from './preview.ts';
import { Statuses } from './reports.ts';
import type { Synchronizer } from './synchronizer.ts';

/** How long a call waits for the device's config to load, and a dry run for earlier edits to go out. */
export const LOAD_WAIT_MS = 30_000;

export interface ProgrammingParts {
  device: DeviceContext;
  ledger: Ledger;
  ids: FlowIds;
  poller: Poller;
  synchronizer: Synchronizer;
}

/** Turns milliseconds since 1970 into the ledger's time, erring on the early side. */
function ledgerTime(time: number): number {
  return Math.floor(performance.now()) - (Date.now() - time) - 1;
}

/** What other threads may ask of a device's synchronizer and poller. */
export class Control implements ProgrammingControl {
  readonly #parts: ProgrammingParts;

  constructor(parts: ProgrammingParts) {
    this.#parts = parts;
  }

  async summary(): Promise<SyncSummary> {
    const { device, ledger, synchronizer } = this.#parts;
    let counts = { pending: 0, installed: 0, failed: 0, expired: 0 };
    if (synchronizer.state === 'loading') {
      const { flow, group, meter } = await device.datastore.config.count({ node: device.id });
      counts.pending = flow + group + meter;
    }
    const { state, mode, reconciledAt, lastError, backlog } = synchronizer;
    if (state !== 'loading') counts = new Statuses(ledger, backlog).count();
    return {
      ...counts,
      mode,
      busy: state !== 'idle',
      ...(reconciledAt !== undefined && { reconciledAt }),
      ...(lastError && { lastError: lastError.message }),
    };
  }

  async status(query: StatusQuery): Promise<StatusPage> {
    await this.#loaded();
    return new Statuses(this.#parts.ledger, this.#parts.synchronizer.backlog).page(query);
  }

  async settle(revision: number, query: StatusQuery, timeoutMs: number): Promise<StatusPage & { settled: boolean }> {
    const { device, ledger, synchronizer } = this.#parts;
    const deadline = performance.now() + timeoutMs;
    const reached = synchronizer.loaded.then(() => device.datastore.config.reached(revision)).then(() => true);
    let settled = (await within(timeoutMs, reached, false)) && (await this.#served(deadline, query));
    if (settled && query.writtenAt !== undefined) {
      // An entry that the write left as it was has drawn no message, and may have drifted since it was last seen.
      const unchecked = new Statuses(ledger).uncheckedSince(query, ledgerTime(query.writtenAt));
      if (unchecked.size > 0) {
        synchronizer.recheck(unchecked);
        settled = await this.#served(deadline, query);
      }
    }
    // Once settled, later edits of the same entries are no part of the answer.
    return { ...new Statuses(ledger, settled ? [] : synchronizer.backlog).page(query), settled };
  }

  async renew(revision: number, query: StatusQuery): Promise<void> {
    const { device, ledger, synchronizer } = this.#parts;
    // A synchronizer that is still loading will write whatever the switch lacks.
    if (synchronizer.state === 'loading') return;
    await device.datastore.config.reached(revision);
    const writtenAt = ledgerTime(query.writtenAt ?? Date.now());
    for (const name of new Statuses(ledger, synchronizer.backlog).names(query)) ledger.claims.renew(name, writtenAt);
    synchronizer.request();
  }

  async reconcile(): Promise<SyncSummary> {
    await this.#loaded();
    await this.#parts.synchronizer.reconcile();
    return this.summary();
  }

  async preview(entries: Entry[], options?: { merge?: boolean; remove?: EntryName[] }): Promise<PlanPreview> {
    const { device, ledger, synchronizer } = this.#parts;
    await this.#loaded();
    if (synchronizer.backlog.length > 0 || synchronizer.state === 'working') {
      if (!(await this.#served(performance.now() + LOAD_WAIT_MS))) {
        throw new DeviceError('timeout', `earlier changes did not reach the switch within ${LOAD_WAIT_MS} ms`);
      }
    }
    return previewPlan(device, ledger, entries, options);
  }

  async flowStatistics(request: FlowStatsRequest, store: boolean): Promise<{ id: string; stats: FlowStats }[]> {
    const { device, ids, poller } = this.#parts;
    await this.#loaded();
    const reply = await device.requests.request(request);
    if (reply.type !== 'multipartReply' || reply.kind !== 'flow') {
      throw new DeviceError('bad-reply', 'the switch answered a request for flow statistics with something else');
    }
    const named: { id: string; stats: FlowStats }[] = [];
    await inSlices(reply.entries, (stats) => {
      const { id, tableId } = ids.of(stats);
      named.push({ id, stats: tableId === stats.tableId ? stats : { ...stats, tableId } });
    });
    if (store) await poller.refreshFlows();
    return named;
  }

  async readFlows(): Promise<FlowDump> {
    await this.#loaded();
    const { bytes, ids = [] } = await this.#parts.poller.refreshFlows();
    return { bytes, ids };
  }

  async refreshStatistics(): Promise<void> {
    await this.#loaded();
    await this.#parts.poller.refresh();
  }

  async nameFlow(flow: Flow, id: string): Promise<void> {
    this.#parts.ids.name(flowKey(flow, this.#parts.device.version), id);
  }

  async #loaded(): Promise<void> {
    const { synchronizer } = this.#parts;
    if (synchronizer.state === 'loading') await within(LOAD_WAIT_MS, synchronizer.loaded, undefined);
    if (synchronizer.state === 'loading') {
      throw new DeviceError('timeout', `the device's config did not load within ${LOAD_WAIT_MS} ms`);
    }
  }

  /** Waits until all that has been asked for so far is done, and no entry that the query selects is pending. */
  async #served(deadline: number, query?: StatusQuery): Promise<boolean> {
    const { ledger, synchronizer } = this.#parts;
    const { ticket } = synchronizer;
    const isPending = (): boolean =>
      query !== undefined &&
      synchronizer.state !== 'idle' &&
      new Statuses(ledger).page({ ...query, state: 'pending', limit: 0 }).total > 0;
    while (!synchronizer.hasServed(ticket) || isPending()) {
      const left = deadline - performance.now();
      if (left <= 0 || synchronizer.state === 'stopped') return false;
      await within(left, synchronizer.nextPassEnd(), undefined);
    }
    return true;
  }
}
