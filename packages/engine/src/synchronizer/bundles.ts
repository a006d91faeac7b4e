import { BUNDLE_FLAG, type BundleCommand, type MessageBody, TRAITS } from '@weir/openflow';
import { type Change, changeMessage } from '@weir/sync';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';

const FLAGS = BUNDLE_FLAG.ATOMIC | BUNDLE_FLAG.ORDERED;
/** Ids for the synchronizer's bundles start here, far from the small ones that people pick for the bundle RPCs. */
const FIRST_BUNDLE_ID = 0xf0000000;
const BUNDLE_IDS = 0x0fffffff;

let bundlesOpened = 0;

/** Commits changes atomically, through the ONF bundle extension of OpenFlow 1.3. */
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

  /** Whether all the changes were applied; otherwise none was. Rejects if that is unknown. */
  async commit(changes: Change[]): Promise<boolean> {
    const bundleId = FIRST_BUNDLE_ID + (bundlesOpened++ % BUNDLE_IDS);
    if (!(await this.#open(bundleId))) return false;
    try {
      const failures = await this.#device.requests.changeAll(this.#additions(bundleId, changes));
      if (failures.length > 0) throw failures[0].error;
      await this.#control(bundleId, 'commitRequest');
      return true;
    } catch (error) {
      // A switch may have dropped the bundle already, and then refuses this.
      this.#control(bundleId, 'discardRequest').catch(() => {});
      if (!(error instanceof DeviceError) || !['refused', 'unsupported', 'unconfirmed'].includes(error.code))
        throw error;
      this.#device.log.warn({ reason: error.message }, 'a bundle failed; sending its changes one by one');
      return false;
    }
  }

  async #open(bundleId: number): Promise<boolean> {
    try {
      await this.#control(bundleId, 'openRequest');
      return true;
    } catch (error) {
      if (!(error instanceof DeviceError) || (error.code !== 'refused' && error.code !== 'timeout')) throw error;
      this.#supported = false;
      this.#device.recordGap('the switch has no ONF bundles, so changes are not atomic');
      return false;
    }
  }

  *#additions(bundleId: number, changes: Change[]): Generator<MessageBody> {
    for (const change of changes) {
      yield { type: 'bundleAdd', bundleId, flags: FLAGS, message: changeMessage(change, 4), properties: [] };
    }
  }

  #control(bundleId: number, command: BundleCommand): Promise<unknown> {
    return this.#device.requests.request({ type: 'bundleControl', bundleId, command, flags: FLAGS, properties: [] });
  }
}
