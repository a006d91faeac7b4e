import { BUNDLE_FLAG, type BundleCommand, type MessageBody, TRAITS } from '@weir/openflow';
import { modMessage, type SlotMod } from '@weir/sync';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';

const FLAGS = BUNDLE_FLAG.ATOMIC | BUNDLE_FLAG.ORDERED;
/** Ids for the synchronizer's bundles start here, far from the small ones that people pick for the bundle RPCs. */
const FIRST_BUNDLE_ID = 0xf0000000;
const BUNDLE_IDS = 0x0fffffff;
/** The errors with which a switch says that it does not know a message. */
const UNKNOWN_MESSAGE = new Set(['BAD_TYPE', 'BAD_EXPERIMENTER', 'BAD_EXP_TYPE']);
/** Errors that say nothing against the bundle's contents, so the whole bundle is tried again later. */
const PASSING = new Set(['IS_SLAVE', 'TIMEOUT', 'BAD_ID']);

let bundlesOpened = 0;

/** Commits mods atomically, through the ONF bundle extension of OpenFlow 1.3. */
export class Bundler {
  readonly #device: DeviceContext;
  #supported: boolean;

  constructor(device: DeviceContext) {
    this.#device = device;
    this.#supported = TRAITS[device.version].bundles;
  }

  get supported(): boolean {
    return this.#supported;
  }

  /** Whether all the mods were applied; otherwise none was. Rejects if that is unknown, or if trying again may help. */
  async commit(mods: SlotMod[]): Promise<boolean> {
    const bundleId = FIRST_BUNDLE_ID + (bundlesOpened++ % BUNDLE_IDS);
    if (!(await this.#open(bundleId))) return false;
    try {
      const failures = await this.#device.requests.changeAll(this.#additions(bundleId, mods));
      if (failures.length > 0) throw failures[0].error;
      await this.#control(bundleId, 'commitRequest');
      return true;
    } catch (error) {
      // A switch may have dropped the bundle already, and then refuses this.
      this.#control(bundleId, 'discardRequest').catch(() => {});
      return this.#failed(error);
    }
  }

  async #open(bundleId: number): Promise<boolean> {
    try {
      await this.#control(bundleId, 'openRequest');
      return true;
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      if (error.code !== 'unsupported' && !UNKNOWN_MESSAGE.has(error.refusal?.code ?? '')) return this.#failed(error);
      this.#supported = false;
      this.#device.recordGap('the switch has no ONF bundles, so changes are not atomic');
      return false;
    }
  }

  #failed(error: unknown): false {
    if (!(error instanceof DeviceError) || !['refused', 'unsupported', 'unconfirmed'].includes(error.code)) throw error;
    if (PASSING.has(error.refusal?.code ?? '')) throw error;
    this.#device.log.warn({ reason: error.message }, 'a bundle failed; sending its changes one by one');
    return false;
  }

  *#additions(bundleId: number, mods: SlotMod[]): Generator<MessageBody> {
    for (const mod of mods) {
      yield {
        type: 'bundleAdd',
        bundleId,
        flags: FLAGS,
        message: modMessage(mod, this.#device.version),
        properties: [],
      };
    }
  }

  #control(bundleId: number, command: BundleCommand): Promise<unknown> {
    return this.#device.requests.request({ type: 'bundleControl', bundleId, command, flags: FLAGS, properties: [] });
  }
}
