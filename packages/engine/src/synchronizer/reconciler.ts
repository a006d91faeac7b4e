import type { NodeSnapshot } from '@weir/datastore';
import { type FlowMod, flowFilter, TABLE, TRAITS } from '@weir/openflow';
import { type EntryEdit, type Job, type Ledger, type Slot, SYNC_KINDS, type SyncKind, unpack } from '@weir/sync';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import { inSlices } from '../slices.ts';
import { listedEntryOf } from '../tables/flow-listing.ts';
import { recordGap } from '../tables/kinds.ts';
import { DUMP_OF, type TableReader } from '../tables/table-reader.ts';
import { applyEdit, applySnapshot } from './intake.ts';
import { Pusher } from './pusher.ts';

/** A large commit goes out in chunks of this many flows while the rest is still being compiled. */
export const STREAM_CHUNK = 250;
/** Compiling waits while this many chunks are unconfirmed. */
const STREAM_WINDOW = 64;
/** After this many failed flow dumps in a row, config is written without knowing what the switch holds. */
export const MAX_FAILED_DUMPS = 3;

/** The steps that bring one switch in line with its config. The synchronizer decides when they run. */
export class Reconciler {
  /** Whether pushes should be atomic, where the switch can do that. */
  bundles = false;
  streaming = false;
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  readonly #tables: TableReader;
  readonly #pusher: Pusher;
  #failedDumps = 0;
  #referencesChecked = false;

  constructor(device: DeviceContext, ledger: Ledger, tables: TableReader) {
    this.#device = device;
    this.#ledger = ledger;
    this.#tables = tables;
    this.#pusher = new Pusher(device, ledger);
  }

  get #atomic(): boolean {
    return this.bundles && this.#pusher.hasBundles;
  }

  /** Reads the kinds that are in doubt and matter, either to the ledger or by `alsoMatters`. */
  async read(alsoMatters?: (kind: SyncKind) => boolean): Promise<void> {
    const ledger = this.#ledger;
    const kinds = SYNC_KINDS.filter(
      (kind) => ledger.needsReading(kind) || (ledger.isStale(kind) && alsoMatters?.(kind)),
    );
    if (kinds.length > 0) await Promise.all(kinds.map((kind) => this.#readKind(kind)));
  }

  /** Takes a job into the ledger. Of a large one, the writes go out as they are compiled. */
  async absorb({ snapshot, edits, kinds }: Job<NodeSnapshot>): Promise<void> {
    this.#referencesChecked = false;
    if (snapshot) await applySnapshot(this.#device, this.#ledger, snapshot);
    const all = edits.all();
    const isKnown = !snapshot && !kinds.values().some((kind) => this.#ledger.isStale(kind));
    if (all.length > STREAM_CHUNK && isKnown && !this.#atomic) {
      this.streaming = true;
      await this.#stream(all).finally(() => {
        this.streaming = false;
      });
    } else {
      await inSlices(all, (edit) => applyEdit(this.#device, this.#ledger, edit));
    }
  }

  /** Plans all that may differ from config, and sends it. */
  async push(): Promise<void> {
    await this.#locate();
    let draft = this.#ledger.draft();
    const { dangling } = draft;
    if (dangling.size > 0) {
      // An RPC or another controller may have added the group or meter since the last reading.
      if (!this.#referencesChecked) for (const kind of dangling) this.#ledger.markStale(kind);
      this.#referencesChecked = true;
      await this.read((kind) => kind !== 'flow' && dangling.has(kind));
      draft = this.#ledger.draft();
    }
    const stages = this.#ledger.accept(draft);
    if (stages.length > 0) await this.#pusher.push(stages, this.#atomic);
  }

  async #readKind(kind: SyncKind): Promise<void> {
    if (kind !== 'flow' && !TRAITS[this.#device.version][kind === 'group' ? 'groups' : 'meters'])
      return this.#ledger.assumeNone(kind);
    try {
      await this.#tables.refresh(kind);
      if (kind === 'flow') this.#failedDumps = 0;
    } catch (error) {
      if (!(error instanceof DeviceError) || !['refused', 'timeout', 'bad-reply'].includes(error.code)) throw error;
      // Writing flows unseen resets their counters, so that is the last resort. Groups and meters come to no harm.
      if (kind === 'flow' && error.code !== 'refused' && ++this.#failedDumps < MAX_FAILED_DUMPS) throw error;
      recordGap(this.#device, DUMP_OF[kind], error);
      this.#ledger.doWithoutReading(kind);
    }
  }

  /** Every edit reaches the ledger even if the switch fails on the way. Removals are left to the plan that follows. */
  async #stream(edits: EntryEdit[]): Promise<void> {
    const failures: unknown[] = [];
    const window: Promise<unknown>[] = [];
    let won: Slot[] = [];
    const apply = (edit: EntryEdit): void => applyEdit(this.#device, this.#ledger, edit, won);
    const send = async (): Promise<void> => {
      const slots = won;
      won = [];
      if (failures.length > 0) return;
      await this.#pusher.push(this.#ledger.acceptEarly(slots)).catch((error) => failures.push(error));
    };

    await inSlices(edits, (edit) => edit.kind !== 'flow' && apply(edit));
    await send();
    await inSlices(edits, (edit) => {
      if (edit.kind === 'flow') apply(edit);
      if (won.length >= STREAM_CHUNK) window.push(send());
      return window.length >= STREAM_WINDOW && window.shift();
    });
    await Promise.all([...window, send()]);
    if (failures.length > 0) throw failures[0];
  }

  /** Asks for a flow by its own match, which the switch respells just as it did when it took the flow. */
  async #locate(): Promise<void> {
    const { requests, version } = this.#device;
    for (const item of this.#ledger.takeUnlocated()) {
      const { tableId: configured, match } = unpack(item) as FlowMod;
      const tableId = TRAITS[version].pipeline ? configured : TABLE.ALL;
      const reply = await requests
        .request({ type: 'multipartRequest', kind: 'flow', ...flowFilter({ tableId, match }) })
        .catch((error: DeviceError) => (error.code === 'refused' ? undefined : Promise.reject(error)));
      const entries = reply?.type === 'multipartReply' && reply.kind === 'flow' ? reply.entries : [];
      // The reply also has every narrower flow, so the widest is the likeliest.
      const widestFirst = entries.sort((a, b) => a.match.length - b.match.length);
      this.#ledger.locate(
        item,
        widestFirst.map((stats) => listedEntryOf(stats, version)),
      );
    }
  }
}
