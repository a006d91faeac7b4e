import type { Dumps, StatisticsUpdate } from '@weir/datastore';
import { SHARED_VALUES } from '../control/shared-values.ts';
import { DeviceError } from '../errors.ts';
import type { DeviceContext, Service } from '../service.ts';
import type { StatisticsSettings } from '../settings.ts';
import { dumpFingerprint } from '../tables/fingerprint.ts';
import { type PolledKind, polledKinds } from '../tables/kinds.ts';
import type { TableDump, TableReader } from '../tables/table-reader.ts';
import { Source } from './source.ts';
import { runAfter } from './timetable.ts';

/** First rounds are spread over this long for each poller of the worker, up to one interval. */
const SPREAD_MS_PER_POLLER = 10;
/** Multiples of the golden ratio fall evenly between 0 and 1, however many there are. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Rounds begin at this many moments of an interval, or for a long interval once in `MAX_GRAIN_MS`. */
const STARTS_PER_INTERVAL = 100;
const MAX_GRAIN_MS = 30;

let pollersStarted = 0;
let pollersRunning = 0;

export interface PollerPeers {
  tables: TableReader;
  /** Until config is in, configured flows would show as foreign. */
  configLoaded: Promise<void>;
  /** Whether a large commit is going out, which a dump would slow down and could say nothing about. */
  isStreaming(): boolean;
  /** Called when dumps have been read, which may have shown drift. */
  onRead(): void;
}

/** Fills the operational tree with a device's statistics, round by round. */
export class Poller implements Service {
  readonly name = 'statistics';
  readonly #device: DeviceContext;
  readonly #settings: StatisticsSettings;
  readonly #peers: PollerPeers;
  readonly #sources: Source[];
  #running = false;
  #cancelRound: (() => void) | undefined;
  #round: Promise<DeviceError | undefined> | undefined;
  #averageRoundMs = 0;
  /** Whether the last round was skipped for a large commit. Two rounds in a row never are. */
  #skipped = false;
  /** What the datastore holds, which need not be sent again. */
  #publishedIds: string[] | undefined;
  #published: Partial<Record<PolledKind, number>> = {};

  constructor(device: DeviceContext, settings: StatisticsSettings, peers: PollerPeers) {
    this.#device = device;
    this.#settings = settings;
    this.#peers = peers;
    this.#sources = polledKinds(device, settings.kinds).map((kind) => new Source(kind));
  }

  start(): void {
    this.#running = true;
    pollersRunning++;
    const phase = (pollersStarted++ * GOLDEN_RATIO) % 1;
    const spreadMs = Math.min(this.#settings.intervalMs, SPREAD_MS_PER_POLLER * (pollersRunning - 1));
    void this.#peers.configLoaded.then(() => this.#schedule(Math.floor(phase * spreadMs)));
  }

  stop(): void {
    if (this.#running) pollersRunning--;
    this.#running = false;
    this.#cancelRound?.();
  }

  /** Runs a round that begins after this call, and rejects if a request of that round fails. */
  async refresh(): Promise<void> {
    await this.#round;
    const error = await this.#joinRound();
    if (error) throw error;
  }

  async refreshFlows(): Promise<TableDump> {
    const dump = await this.#peers.tables.read('flow');
    this.#peers.onRead();
    // Publishing hands the buffer to another thread.
    await this.#publish({ flows: { ...dump, bytes: new Uint8Array(dump.bytes) } });
    return dump;
  }

  #schedule(delayMs: number): void {
    const { intervalMs } = this.#settings;
    if (!this.#running || intervalMs === 0) return;
    this.#cancelRound = runAfter(
      delayMs,
      Math.min(Math.ceil(intervalMs / STARTS_PER_INTERVAL), MAX_GRAIN_MS),
      this.#tick,
    );
  }

  readonly #tick = async (): Promise<void> => {
    this.#skipped = !this.#skipped && this.#peers.isStreaming();
    const isDisabled = this.#device.datastore.values.get(SHARED_VALUES.statisticsMode) === 'FULLY_DISABLED';
    if (!this.#skipped && !isDisabled) await this.#joinRound();
    const { intervalMs, maxIntervalMs } = this.#settings;
    this.#schedule(Math.max(intervalMs, Math.min(Math.round(this.#averageRoundMs), maxIntervalMs)));
  };

  #joinRound(): Promise<DeviceError | undefined> {
    this.#round ??= this.#runRound();
    return this.#round;
  }

  /** Asks for all kinds in one write. The round does not wait for a kind that failed last time. */
  async #runRound(): Promise<DeviceError | undefined> {
    const begin = Date.now();
    const began = performance.now();
    const awaited: [PolledKind, Promise<TableDump | DeviceError>][] = [];
    for (const source of this.#sources) {
      if (!source.takesPart()) continue;
      if (source.failures > 0) void this.#probe(source);
      else awaited.push([source.kind, source.fetch(this.#device, this.#peers.tables)]);
    }

    const update: StatisticsUpdate = {};
    let failure: DeviceError | undefined;
    for (const [kind, fetched] of awaited) {
      const result = await fetched;
      if (result instanceof DeviceError) failure ??= this.#logged(kind, result);
      else this.#add(update, kind, result);
    }
    this.#peers.onRead();
    const succeeded = !failure && !this.#sources.some(({ kind, failures }) => kind === 'flow' && failures > 0);
    update.round = { begin, end: Date.now(), succeeded };
    await this.#publish(update);
    if (!failure) this.#averageRoundMs = (this.#averageRoundMs + performance.now() - began) / 2;
    this.#round = undefined;
    return failure;
  }

  async #probe(source: Source): Promise<void> {
    const result = await source.fetch(this.#device, this.#peers.tables);
    if (result instanceof DeviceError) return;
    this.#peers.onRead();
    await this.#publish(this.#add({}, source.kind, result));
  }

  #logged(kind: PolledKind, error: DeviceError): DeviceError {
    if (this.#running) this.#device.log.debug({ kind, reason: error.message }, 'statistics request failed');
    return error;
  }

  #add(update: StatisticsUpdate, kind: PolledKind, dump: TableDump): StatisticsUpdate {
    if (kind === 'flow') {
      update.flows = dump;
    } else {
      update.dumps ??= {};
      update.dumps[kind] = dump.bytes;
    }
    return update;
  }

  /** Most kinds of most switches are empty or at rest, and a buffer costs far more to send than to compare. */
  #changedPart({ dumps = {}, flows, round }: StatisticsUpdate): StatisticsUpdate {
    const changed: Dumps = {};
    for (const [kind, bytes] of Object.entries(dumps) as [Exclude<PolledKind, 'flow'>, Uint8Array][]) {
      const fingerprint = dumpFingerprint(bytes);
      if (fingerprint !== this.#published[kind]) changed[kind] = bytes;
      this.#published[kind] = fingerprint;
    }
    if (flows && flows.ids === this.#publishedIds) {
      return { dumps: changed, flows: flows.ids?.length ? { bytes: flows.bytes } : undefined, round };
    }
    if (flows) this.#publishedIds = flows.ids;
    return { dumps: changed, flows, round };
  }

  async #publish(update: StatisticsUpdate): Promise<void> {
    if (!this.#running) return;
    const { id, epoch, datastore, log } = this.#device;
    try {
      await datastore.operational.putStatistics({ id, epoch }, this.#changedPart(update));
    } catch (error) {
      this.#publishedIds = undefined;
      this.#published = {};
      if (this.#running) log.warn({ reason: (error as Error).message }, 'statistics could not be stored');
    }
  }
}
