import type { DeviceSnapshot } from '@weir/datastore';
import { RestconfError } from '@weir/model';
import type { Inventory } from '../common/services.ts';
import { type NamedDevice, NameError, Names, namesOf, numberedDevice } from './names.ts';

/** The names of the switches that are connected now, to any member. */
export async function currentNames(inventory: Inventory): Promise<Names> {
  return namesAmong(await inventory.devices());
}

type DeviceView = Pick<DeviceSnapshot, 'device' | 'ports'>;

function asNamed({ device, ports }: DeviceView): NamedDevice {
  return {
    id: device.id,
    description: device.description?.datapath ?? '',
    ports: ports.map(({ portNo, name }) => ({ number: portNo, name })),
  };
}

export function namesAmong(devices: DeviceView[]): Names {
  return new Names(devices.map(asNamed));
}

/** The most familiar name of a switch, which another may share. */
export function displayName(view: DeviceView): string | null {
  return namesOf(asNamed(view))[0] ?? null;
}

/** Turns an unknown or ambiguous name into a 400. */
export function refusingBadNames<Result>(lookUp: () => Result): Result {
  try {
    return lookUp();
  } catch (error) {
    throw error instanceof NameError ? new RestconfError('invalid-value', error.message) : error;
  }
}

/** The id of a device that a request gives by name or by number. */
export async function deviceNamed(inventory: Inventory, text: string): Promise<string> {
  const numbered = numberedDevice(text);
  if (numbered !== undefined) return numbered;
  const names = await currentNames(inventory);
  return refusingBadNames(() => names.device(text));
}
