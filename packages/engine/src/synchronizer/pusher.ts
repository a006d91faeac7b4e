import { type Ledger, modOutput, type Refused, type SlotMod } from '@weir/sync';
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

  async push(stages: SlotMod[][], atomically = false): Promise<void> {
    try {
      if (atomically) await this.#pushBundled(stages);
      else for (const stage of stages) await this.#send(stage);
    } catch (error) {
      this.#ledger.abandon(stages);
      throw error;
    }
  }

  /** Bundles cannot hold meters, so those are written before and removed after. */
  async #pushBundled(stages: SlotMod[][]): Promise<void> {
    const { outcomes } = this.#ledger;
    const meters = stages.flat().filter(({ slot }) => slot.kind === 'meter');
    await this.#send(meters.filter(({ action }) => action !== 'remove'));
    const rest = stages.map((stage) => stage.filter(({ slot }) => slot.kind !== 'meter'));
    const mods = rest.flat();
    outcomes.begin(mods);
    if (mods.length === 0 || (await this.#losing(mods, this.#bundler.commit(mods)))) {
      outcomes.confirm(mods);
    } else {
      // One by one, the entry at fault shows itself and holds up no other.
      outcomes.withdraw(mods);
      for (const stage of rest) await this.#send(stage);
    }
    await this.#send(meters.filter(({ action }) => action === 'remove'));
  }

  async #send(stage: SlotMod[]): Promise<void> {
    const { outcomes } = this.#ledger;
    const mods = outcomes.viable(stage);
    if (mods.length === 0) return;
    outcomes.begin(mods);
    const failures = await this.#losing(mods, this.#transmit(mods));
    if (failures === 'unconfirmed') outcomes.assume(mods);
    else outcomes.confirm(mods, failures.length > 0 ? this.#refusals(mods, failures) : undefined);
  }

  async #transmit(mods: SlotMod[]): Promise<ChangeFailure[] | 'unconfirmed'> {
    try {
      const failures = await this.#device.requests.changeAll(this.#outputs(mods));
      const passing = failures.find(({ error }) => error.code === 'quota' || error.refusal?.code === 'IS_SLAVE');
      if (passing) throw passing.error;
      return failures;
    } catch (error) {
      if (error instanceof DeviceError && error.code === 'unconfirmed') return 'unconfirmed';
      throw error;
    }
  }

  *#outputs(mods: SlotMod[]): Generator<Outgoing> {
    for (const mod of mods) yield modOutput(mod, this.#device.version);
  }

  async #losing<T>(mods: SlotMod[], outcome: Promise<T>): Promise<T> {
    try {
      return await outcome;
    } catch (error) {
      this.#ledger.outcomes.lose(mods);
      throw error;
    }
  }

  #refusals(mods: SlotMod[], failures: ChangeFailure[]): Map<number, Refused> {
    const [{ index, error }] = failures;
    const { kind, item, formerId } = mods[index].slot;
    const first = { kind, id: item?.id ?? formerId, reason: error.message };
    this.#device.log.warn({ refused: failures.length, first }, 'the switch refused config entries');
    return new Map(failures.map(({ index, error }) => [index, { reason: error.message, error: error.refusal }]));
  }
}
