import type { MessageBody } from '@weir/openflow';
import { DeviceError } from '../errors.ts';

/** How many open bundles of one connection are watched. Beyond it the oldest is forgotten. */
export const WATCHED_BUNDLES = 1024;

/**
 * A switch discards a bundle that has been idle too long. Open vSwitch reports that under the xid of the message that
 * opened it, which has long been answered, and takes the next add as the start of a new bundle with the same id.
 * Committing that would apply only the later part.
 */
export class BundleWatch {
  /** By bundle id: the sequence number of the message that opened it, and whether the switch has discarded it. */
  #open: Map<number, { sequence: number; timedOut: boolean }> | undefined;

  /** Sees a message before it is sent. Throws if it would build on a bundle that has lost its beginning. */
  sending(message: MessageBody, sequence: number): void {
    if (message.type !== 'bundleAdd' && message.type !== 'bundleControl') return;
    const { bundleId } = message;
    const command = message.type === 'bundleControl' ? message.command : 'add';
    this.#open ??= new Map();
    const bundle = this.#open.get(bundleId);
    if (bundle?.timedOut && command !== 'discardRequest' && command !== 'openRequest') {
      const reason = `the switch has discarded bundle ${bundleId} because it was idle too long; discard it and start again`;
      throw new DeviceError('refused', reason, { type: 'BUNDLE_FAILED', code: 'TIMEOUT' });
    }
    if (command === 'commitRequest' || command === 'discardRequest') {
      this.#open.delete(bundleId);
    } else if (command === 'openRequest' || bundle === undefined) {
      this.#open.set(bundleId, { sequence, timedOut: false });
      if (this.#open.size > WATCHED_BUNDLES) this.#open.delete(this.#open.keys().next().value as number);
    }
  }

  /** Sees an error from the switch. */
  refused(sequence: number, { refusal }: DeviceError): void {
    if (refusal?.code !== 'TIMEOUT') return;
    for (const bundle of this.#open?.values() ?? []) bundle.timedOut ||= bundle.sequence === sequence;
  }
}
