import type { ForeignPolicy } from '@weir/sync';
import { SHARED_VALUES } from '../control/shared-values.ts';
import type { CookieRange, SyncPolicy } from '../control/sync-reports.ts';
import type { DeviceContext } from '../service.ts';

export interface DevicePolicy extends ForeignPolicy {
  bundles: boolean;
}

/** The controller-wide policy under the device's own. If that cannot be read, nothing foreign is removed. */
export function devicePolicy(device: DeviceContext, base: SyncPolicy): DevicePolicy {
  const override = device.datastore.values.get(SHARED_VALUES.syncPolicy(device.id));
  try {
    return resolve(device, { ...base, ...JSON.parse(override ?? '{}') });
  } catch (error) {
    device.log.error({ reason: (error as Error).message }, "the device's sync policy is invalid; keeping all entries");
    return resolve(device, { ...base, mode: 'keep' });
  }
}

function resolve({ applicationEntries }: DeviceContext, { mode, exemptCookies, bundles }: SyncPolicy): DevicePolicy {
  const ranges = exemptCookies.map(({ from, to }: CookieRange) => [BigInt(from), BigInt(to)]);
  return {
    exclusive: mode === 'exclusive',
    bundles,
    sparesCookie: (cookie) =>
      ranges.some(([from, to]) => from <= cookie && cookie <= to) || applicationEntries.hasCookie(cookie),
    sparesGroup: (id) => applicationEntries.hasGroup(id),
    sparesMeter: (id) => applicationEntries.hasMeter(id),
  };
}
