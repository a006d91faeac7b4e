import type { Change, NodeSnapshot, Unsubscribe } from '@weir/datastore';
import { CompressionQueue, type EntryEdits, type Job, type Ledger, SYNC_KINDS, type SyncKind } from '@weir/sync';
import { within } from '@weir/threads';
import { SHARED_VALUES } from '../control/shared-values.ts';
import type { SyncMode, SyncPolicy } from '../control/sync-reports.ts';
import { DeviceError } from '../errors.ts';
import type { DeviceContext, Service } from '../service.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { editsOf } from './intake.ts';
import { throughLoadGate } from './load-gate.ts';
import { PolicyKeeper } from './policy.ts';
import { Reconciler } from './reconciler.ts';
import { Tombstones } from './tombstones.ts';

/** The pause after a failed pass doubles from the first figure to the second. */
export const FIRST_BACKOFF_MS = 250;
export const MAX_BACKOFF_MS = 30_000;
/** Passes in a row, with no news from config and no request, after which a switch that still differs counts as a failure. */
export const MAX_PASSES = 16;
/** How long stopping waits for changes that are under way. */
export const STOP_FLUSH_MS = 1000;

type State =
  | { name: 'loading'; snapshotCame: () => void }
  | { name: 'idle' }
  | { name: 'working'; done: Promise<void> }
  | { name: 'backing-off'; timer: NodeJS.Timeout }
  | { name: 'stopped' };

/** Follows one device's config, and runs passes of reading, planning and pushing until the switch equals it. */
export class Synchronizer implements Service {
  readonly name = 'synchronizer';
  reconciledAt: number | undefined;
  /** Why the last pass did not finish. */
  lastError: Error | undefined;

  readonly #device: DeviceContext;
  readonly #policy: PolicyKeeper;
  readonly #ledger: Ledger;
  readonly #reconciler: Reconciler;
  readonly #tombstones: Tombstones;
  readonly #queue = new CompressionQueue<NodeSnapshot>();
  readonly #loaded = Promise.withResolvers<void>();
  readonly #subscriptions: Unsubscribe[] = [];
  #state: State = { name: 'loading', snapshotCame: () => {} };
  #absorbing: Job<NodeSnapshot> | undefined;
  #revision = 0;
  #failures = 0;
  /** Everything that asks for work takes a ticket. The switch is in line with all up to `#served`. */
  #tickets = 0;
  #served = -1;
  /** The ticket of the latest request to reconcile, and of the latest that has had its reading. */
  #reconcileTicket = 0;
  #retriedTicket = 0;
  #passEnded: PromiseWithResolvers<void> | undefined;
  /** Set while the repair of an unstable entry waits. */
  #repairTimer: NodeJS.Timeout | undefined;
  #isCheckingHeldBack = false;

  constructor(device: DeviceContext, policy: SyncPolicy, ledger: Ledger, tables: TableReader) {
    this.#device = device;
    this.#policy = new PolicyKeeper(device, policy, ledger);
    this.#ledger = ledger;
    this.#reconciler = new Reconciler(device, ledger, tables);
    this.#tombstones = new Tombstones(device, ledger);
  }

  /** Resolves when config has been taken in for the first time, or the synchronizer has stopped. */
  get loaded(): Promise<void> {
    return this.#loaded.promise;
  }

  get mode(): SyncMode {
    return this.#policy.mode;
  }

  get state(): State['name'] {
    return this.#state.name;
  }

  /** Whether a large commit is on its way to the switch. */
  get isStreaming(): boolean {
    return this.#reconciler.streaming;
  }

  get ticket(): number {
    return this.#tickets;
  }

  /** Edits that the ledger does not show yet, oldest first. */
  get backlog(): EntryEdits[] {
    return [this.#absorbing, this.#queue.waiting].flatMap((job) => job?.edits ?? []);
  }

  start(): void {
    const { id, datastore } = this.#device;
    this.#applyPolicy();
    this.#subscriptions.push(
      datastore.values.subscribe((name) => name === SHARED_VALUES.syncPolicy(id) && this.#applyPolicy()),
    );
    void throughLoadGate(() => this.#load());
  }

  async stop(): Promise<void> {
    for (const unsubscribe of this.#subscriptions.splice(0)) unsubscribe();
    const deadline = performance.now() + STOP_FLUSH_MS;
    if (this.#state.name === 'working') await within(STOP_FLUSH_MS, this.#state.done, undefined);
    if (this.#state.name === 'loading') this.#state.snapshotCame();
    if (this.#state.name === 'backing-off') clearTimeout(this.#state.timer);
    clearTimeout(this.#repairTimer);
    this.#state = { name: 'stopped' };
    this.#loaded.resolve();
    this.#endPass();
    await within(Math.max(deadline - performance.now(), 0), this.#tombstones.close(), undefined);
  }

  /** Starts a pass if anything calls for one. */
  wake(): void {
    if (this.#state.name !== 'idle') return;
    if (this.#hasWork) this.#state = { name: 'working', done: Promise.resolve().then(() => this.#work()) };
    else void this.#reportHeldBack();
  }

  /** Has these kinds read again, and repaired. */
  recheck(kinds: Iterable<SyncKind>): void {
    for (const kind of kinds) this.#ledger.markStale(kind);
    this.request();
  }

  /** Takes a ticket for work that has been put into the ledger directly. */
  request(): void {
    this.#tickets++;
    this.wake();
  }

  /** Reads the switch afresh and tries every entry again, without waiting out a back-off. */
  async reconcile(): Promise<void> {
    if (await this.#policy.acceptConfig()) this.#applyPolicy();
    const ticket = ++this.#tickets;
    this.#reconcileTicket = ticket;
    this.#resume();
    while (!this.hasServed(ticket)) {
      if (this.state === 'stopped') throw new DeviceError('disconnected', 'the device left during the reconciliation');
      await this.nextPassEnd();
      if (this.state === 'backing-off') return;
    }
  }

  hasServed(ticket: number): boolean {
    return this.#served >= ticket;
  }

  nextPassEnd(): Promise<void> {
    this.#passEnded ??= Promise.withResolvers();
    return this.#passEnded.promise;
  }

  /** Resolves after the pass under way and the one that follows from it, if there are any. */
  async pushed(): Promise<void> {
    for (let passes = 0; passes < 2 && this.state === 'working'; passes++) await this.nextPassEnd();
  }

  get #hasWork(): boolean {
    return this.#served < this.#tickets || this.#ledger.hasWork;
  }

  #applyPolicy(): void {
    this.#policy.apply();
    this.#reconciler.bundles = this.#policy.bundles;
    // With polling off, nothing else would find what is there to remove.
    if (this.mode === 'exclusive') this.#markAllStale();
    this.request();
  }

  async #load(): Promise<void> {
    if (this.#state.name !== 'loading') return;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#state.snapshotCame = resolve;
    const unfollow = this.#device.datastore.config.follow(this.#device.id, {
      snapshot: (snapshot) => this.#onSnapshot(snapshot),
      change: (changes, revision) => this.#onChange(changes, revision),
    });
    this.#subscriptions.push(unfollow);
    await promise;
    await this.#absorb();
    if (this.state === 'stopped') return;
    this.#state = { name: 'idle' };
    this.#loaded.resolve();
    this.wake();
  }

  #onSnapshot(snapshot: NodeSnapshot): void {
    this.#queue.replace(snapshot, snapshot.revision);
    this.#tickets++;
    if (this.#state.name === 'loading') this.#state.snapshotCame();
    this.wake();
  }

  #onChange(changes: Change[], revision: number): void {
    this.#queue.add(editsOf(changes, revision), revision);
    this.#tickets++;
    this.wake();
  }

  async #work(): Promise<void> {
    try {
      for (let passes = 1; this.state === 'working' && this.#hasWork; passes++) {
        if (this.#queue.waiting || this.#reconcileTicket > this.#retriedTicket) passes = 1;
        if (passes > MAX_PASSES) throw new Error(`the switch still differs from config after ${MAX_PASSES} passes`);
        await this.#pass();
        this.#endPass();
      }
      if (this.state !== 'working') return;
      this.#state = { name: 'idle' };
      this.#awaitNextRepair();
      void this.#reportHeldBack();
    } catch (error) {
      this.#backOff(error as Error);
      this.#endPass();
    }
  }

  async #pass(): Promise<void> {
    const ledger = this.#ledger;
    const request = this.#reconcileTicket;
    const isRequested = request > this.#retriedTicket;
    if (isRequested) this.#markAllStale();
    const reconciles = this.reconciledAt === undefined || ledger.isStale('flow');
    const earlierTicket = this.#tickets;
    const matters = (kind: SyncKind): boolean =>
      this.mode === 'exclusive' || this.#queue.waiting?.kinds.has(kind) || (isRequested && kind === 'flow');
    await this.#reconciler.read(matters);
    // A request that came during the reading needs a reading of its own.
    const ticket = this.#reconcileTicket === request ? this.#tickets : earlierTicket;
    if (isRequested) ledger.retryAll();
    this.#retriedTicket = request;
    await this.#absorb();
    await this.#reconciler.read();
    await this.#reconciler.push();
    if (reconciles) this.reconciledAt = Date.now();
    if (ledger.hasWork) return;
    this.#served = ticket;
    this.#failures = 0;
    this.lastError = undefined;
    if (!this.#policy.isStoreDamaged) this.#tombstones.pushed(this.#revision);
  }

  /** The ledger may still show what an application has just deleted, so the alarm rests on a reading after a barrier. */
  async #reportHeldBack(): Promise<void> {
    if (this.#isCheckingHeldBack || !this.#policy.holdsBackUnreported()) return;
    this.#isCheckingHeldBack = true;
    await this.#device.requests.request({ type: 'barrierRequest' }).catch(() => {});
    this.recheck(SYNC_KINDS);
    await this.pushed();
    this.#isCheckingHeldBack = false;
    if (this.state === 'idle' && this.#policy.holdsBackUnreported()) this.#policy.reportHeldBack();
  }

  #awaitNextRepair(): void {
    clearTimeout(this.#repairTimer);
    const delayMs = this.#ledger.nextRetryAt - this.#ledger.now();
    if (delayMs === Number.POSITIVE_INFINITY) return;
    this.#repairTimer = setTimeout(() => {
      this.wake();
      if (this.state === 'idle') this.#awaitNextRepair();
    }, delayMs + 1);
  }

  #markAllStale(): void {
    for (const kind of SYNC_KINDS) this.#ledger.markStale(kind);
  }

  async #absorb(): Promise<void> {
    const job = this.#queue.take();
    if (!job) return;
    this.#absorbing = job;
    this.#revision = job.revision;
    if (job.retires || job.snapshot?.retired.length) this.#tombstones.recorded();
    try {
      await this.#reconciler.absorb(job);
    } finally {
      this.#absorbing = undefined;
      // Only now that the ledger holds the job's entries may exclusive mode take the others for foreign.
      if (this.#policy.follow(job.snapshot, job.kinds.size > 0 || job.revision !== job.snapshot?.revision))
        this.#applyPolicy();
    }
  }

  #backOff(error: Error): void {
    if (this.state === 'stopped') return;
    const delayMs = Math.min(FIRST_BACKOFF_MS * 2 ** this.#failures++, MAX_BACKOFF_MS);
    const isLeaving = error instanceof DeviceError && (error.code === 'disconnected' || error.code === 'not-owner');
    this.#device.log[isLeaving ? 'debug' : 'warn']({ reason: error.message, delayMs }, 'synchronization failed');
    this.lastError = error;
    this.#tickets++;
    this.#markAllStale();
    this.#state = { name: 'backing-off', timer: setTimeout(() => this.#resume(), delayMs) };
  }

  #resume(): void {
    if (this.#state.name === 'backing-off') {
      clearTimeout(this.#state.timer);
      this.#state = { name: 'idle' };
    }
    this.wake();
  }

  #endPass(): void {
    this.#passEnded?.resolve();
    this.#passEnded = undefined;
  }
}
