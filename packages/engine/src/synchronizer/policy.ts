import type { NodeSnapshot } from '@weir/datastore';
import type { ForeignPolicy, Ledger } from '@weir/sync';
import { SHARED_VALUES } from '../control/shared-values.ts';
import type { CookieRange, SyncMode, SyncPolicy } from '../control/sync-reports.ts';
import type { ApplicationEntries, DeviceContext } from '../service.ts';

interface DevicePolicy extends ForeignPolicy {
  bundles: boolean;
  /** Whether someone has asked for exclusive mode on this very device, which a lost store would not remember. */
  isExclusiveByName?: boolean;
}

/** Gives the ledger the device's policy. Exclusive mode removes nothing while the store may have lost the config. */
export class PolicyKeeper {
  readonly #device: DeviceContext;
  readonly #base: SyncPolicy;
  readonly #ledger: Ledger;
  #policy: DevicePolicy | undefined;
  #store: 'unloaded' | 'unknown-device' | 'damaged' | 'sound' = 'unloaded';
  #hasAlarm = false;

  constructor(device: DeviceContext, base: SyncPolicy, ledger: Ledger) {
    this.#device = device;
    this.#base = base;
    this.#ledger = ledger;
  }

  get mode(): SyncMode {
    return this.#policy?.exclusive ? 'exclusive' : 'keep';
  }

  get bundles(): boolean {
    return this.#policy?.bundles ?? false;
  }

  get isStoreDamaged(): boolean {
    return this.#store === 'damaged';
  }

  apply(): void {
    const policy = devicePolicy(this.#device, this.#base);
    this.#policy = policy;
    if (this.#store === 'unknown-device' && policy.isExclusiveByName) this.#store = 'sound';
    this.#ledger.setPolicy({ ...policy, exclusive: policy.exclusive && this.#store === 'sound' });
    if (this.#hasAlarm && (this.#store === 'sound' || !policy.exclusive)) {
      this.#hasAlarm = false;
      this.#device.clearAlarm('unknown-to-store');
    }
  }

  /** Takes what a job from the datastore says of the store. Returns whether the policy has to be applied anew. */
  follow(snapshot: NodeSnapshot | undefined, hasEdits: boolean): boolean {
    const before = this.#store;
    if (snapshot) this.#store = snapshot.damaged ? 'damaged' : snapshot.known ? 'sound' : 'unknown-device';
    if (hasEdits && this.#store === 'unknown-device') this.#store = 'sound';
    return this.#store !== before;
  }

  /** An operator vouches for the config as it stands, even if it is empty. Returns whether that is news. */
  async acceptConfig(): Promise<boolean> {
    if (this.#store !== 'unknown-device') return false;
    await this.#device.datastore.config.markKnown(this.#device.id);
    if (this.#store === 'unknown-device') this.#store = 'sound';
    return true;
  }

  /** Whether exclusive mode would remove anything from a device that the store does not know, and no alarm says so. */
  holdsBackUnreported(): boolean {
    if (this.#store !== 'unknown-device' || this.#hasAlarm || !this.#policy?.exclusive) return false;
    return this.#ledger.hasForeignEntries(this.#policy);
  }

  reportHeldBack(): void {
    this.#hasAlarm = true;
    const { id } = this.#device;
    this.#device.alarm(
      'unknown-to-store',
      `the store has never held config for ${id} and may have been lost, so exclusive mode removes nothing from it; ` +
        `write or restore its config, or run weir reconcile ${id} to empty the switch`,
    );
  }
}

/** The controller-wide policy under the device's own. If that cannot be read, nothing foreign is removed. */
function devicePolicy(device: DeviceContext, base: SyncPolicy): DevicePolicy {
  const override = device.datastore.values.get(SHARED_VALUES.syncPolicy(device.id));
  try {
    const own: Partial<SyncPolicy> = JSON.parse(override ?? '{}');
    return { ...resolve(device, { ...base, ...own }), isExclusiveByName: own.mode === 'exclusive' };
  } catch (error) {
    device.log.error({ reason: (error as Error).message }, "the device's sync policy is invalid; keeping all entries");
    return resolve(device, { ...base, mode: 'keep' });
  }
}

function resolve({ applicationEntries }: DeviceContext, { mode, exemptCookies, bundles }: SyncPolicy): DevicePolicy {
  const spared = exemptCookies.length === 0 ? applicationEntries : withCookies(applicationEntries, exemptCookies);
  return { exclusive: mode === 'exclusive', bundles, spared };
}

function withCookies(entries: ApplicationEntries, cookies: CookieRange[]): ApplicationEntries {
  const ranges = cookies.map(({ from, to }) => [BigInt(from), BigInt(to)]);
  return {
    hasCookie: (cookie) => ranges.some(([from, to]) => from <= cookie && cookie <= to) || entries.hasCookie(cookie),
    hasGroup: (id) => entries.hasGroup(id),
    hasMeter: (id) => entries.hasMeter(id),
  };
}
