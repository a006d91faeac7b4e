import type { BundleAdd, BundleCommand, BundleControl, Message } from '@weir/openflow';
import { type Change, isChange } from './changes.ts';
import { Refusal } from './refusal.ts';

export type BundledChange = Change & Pick<Message, 'version' | 'xid'>;

interface Bundle {
  flags: number;
  closed: boolean;
  changes: BundledChange[];
}

function refuse(code: string): never {
  throw new Refusal('BUNDLE_FAILED', code);
}

/** The open ONF bundles of one connection. */
export class Bundles {
  readonly #open = new Map<number, Bundle>();

  /** Adding to a bundle that does not exist opens it. */
  add({ bundleId, flags, message, version, xid }: BundleAdd & Message): void {
    const bundle = this.#open.get(bundleId) ?? { flags, closed: false, changes: [] };
    this.#open.set(bundleId, bundle);
    if (bundle.closed) refuse('BUNDLE_CLOSED');
    if (bundle.flags !== flags) refuse('BAD_FLAGS');
    if (!isChange(message)) refuse('MSG_UNSUP');
    bundle.changes.push({ ...message, version, xid });
  }

  /** Returns the reply. `commit` applies all changes or none, and says which. */
  control(request: BundleControl, commit: (changes: BundledChange[]) => boolean): BundleControl {
    const { bundleId, command, flags } = request;
    const bundle = this.#open.get(bundleId);
    if (!command.endsWith('Request')) refuse('BAD_TYPE');
    if (command === 'openRequest') {
      if (bundle) refuse('BUNDLE_EXIST');
      this.#open.set(bundleId, { flags, closed: false, changes: [] });
    } else if (!bundle) {
      refuse('BAD_ID');
    } else if (command === 'closeRequest') {
      if (bundle.closed) refuse('BUNDLE_CLOSED');
      bundle.closed = true;
    } else {
      this.#open.delete(bundleId);
      if (command === 'commitRequest' && bundle.flags !== flags) refuse('BAD_FLAGS');
      if (command === 'commitRequest' && !commit(bundle.changes)) refuse('MSG_FAILED');
    }
    return { ...request, command: command.replace('Request', 'Reply') as BundleCommand, properties: [] };
  }
}
