import { flowKey } from '@weir/openflow';
import { type Change, changeOutput, type Ledger, type Refused, SYNC_KINDS } from '@weir/sync';
import { DeviceError } from '../errors.ts';
import type { ChangeFailure, Outgoing } from '../requests/types.ts';
import type { DeviceContext } from '../service.ts';
import { Bundler } from './bundles.ts';

/** Sends planned stages to the switch, and tells the ledger what became of them. Rejects if that is unknown. */
export class Pusher {
  readonly #device: DeviceContext;
  readonly #ledger: Ledger;
  readonly #bundler: Bundler;

  constructor(device: DeviceContext, ledger: Ledger) {
    this.#device = device;
    this.#ledger = ledger;
    this.#bundler = new Bundler(device);
  }

  get hasBundles(): boolean {
    return this.#bundler.supported;
  }

  async push(stages: Change[][], atomically = false): Promise<void> {
    try {
      if (atomically) await this.#pushBundled(stages);
      else for (const stage of stages) await this.#send(stage);
    } catch (error) {
      this.#ledger.abandon(stages);
      throw error;
    }
    if (stages.some((stage) => stage.some((change) => this.#removedTableMiss(change)))) this.#device.tableMissRemoved();
  }

  #removedTableMiss({ action, slot }: Change): boolean {
    if (action !== 'remove' || slot.place !== 0 || slot.actual !== undefined || slot.wanted) return false;
    return slot.key === flowKey({ tableId: 0, priority: 0, match: [] }, this.#device.version);
  }

  /** Bundles cannot hold meters, so those are written before and removed after. */
  async #pushBundled(stages: Change[][]): Promise<void> {
    const { outcomes } = this.#ledger;
    const meters = stages.flat().filter(({ slot }) => slot.kind === 'meter');
    await this.#send(meters.filter(({ action }) => action !== 'remove'));
    const rest = stages.map((stage) => stage.filter(({ slot }) => slot.kind !== 'meter'));
    const changes = rest.flat();
    outcomes.begin(changes);
    if (changes.length === 0 || (await this.#losing(changes, this.#bundler.commit(changes)))) {
      outcomes.confirm(changes);
    } else {
      // One by one, the entry at fault shows itself and holds up no other.
      outcomes.withdraw(changes);
      for (const stage of rest) await this.#send(stage);
    }
    await this.#send(meters.filter(({ action }) => action === 'remove'));
  }

  async #send(stage: Change[]): Promise<void> {
    const { outcomes } = this.#ledger;
    const changes = outcomes.viable(stage);
    if (changes.length === 0) return;
    outcomes.begin(changes);
    const failures = await this.#losing(changes, this.#transmit(changes));
    outcomes.confirm(changes, failures.length > 0 ? this.#refusals(changes, failures) : undefined);
  }

  async #transmit(changes: Change[]): Promise<ChangeFailure[]> {
    try {
      const failures = await this.#device.requests.changeAll(this.#outputs(changes));
      const passing = failures.find(({ error }) => error.code === 'quota' || error.refusal?.code === 'IS_SLAVE');
      if (passing) throw passing.error;
      return failures;
    } catch (error) {
      if (!(error instanceof DeviceError) || error.code !== 'unconfirmed') throw error;
      // Without barriers, only a reading tells what the switch took.
      for (const kind of SYNC_KINDS) this.#ledger.distrust(kind);
      return [];
    }
  }

  *#outputs(changes: Change[]): Generator<Outgoing> {
    for (const change of changes) yield changeOutput(change, this.#device.version);
  }

  async #losing<T>(changes: Change[], outcome: Promise<T>): Promise<T> {
    try {
      return await outcome;
    } catch (error) {
      this.#ledger.outcomes.lose(changes);
      throw error;
    }
  }

  #refusals(changes: Change[], failures: ChangeFailure[]): Map<number, Refused> {
    const [{ index, error }] = failures;
    const { kind, wanted, retired } = changes[index].slot;
    const first = { kind, id: (wanted ?? retired?.item)?.id, reason: error.message };
    this.#device.log.warn({ refused: failures.length, first }, 'the switch refused config entries');
    return new Map(failures.map(({ index, error }) => [index, { reason: error.message, error: error.refusal }]));
  }
}
