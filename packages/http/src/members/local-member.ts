import type { Datastore, DeviceSnapshot, HostChange, Link, PortRef } from '@weir/datastore';
import {
  type Alarm,
  type Controller,
  DEVICE_METHODS,
  type DeviceControl,
  DeviceError,
  type DeviceErrorCode,
  type Refusal,
} from '@weir/engine/control';
import type { ApplicationCalls } from './application-calls.ts';

export type DeviceMethod = keyof DeviceControl;

/** Whether making the call twice does no harm. The others pass a caller's own messages to the switch. */
export function isRepeatable(method: DeviceMethod): boolean {
  return method !== 'request' && method !== 'change' && method !== 'batch';
}

export interface DeviceFailure {
  code: DeviceErrorCode;
  message: string;
  refusal?: Refusal;
  /** The device is not this member's, and the call may be made again at another. */
  elsewhere: boolean;
}

export type DeviceOutcome = { value: unknown } | { failure: DeviceFailure };

/** What one member answers from its own state, to itself or to another. */
export interface MemberApi extends ApplicationCalls {
  callDevice(id: string, method: DeviceMethod, args: unknown[]): Promise<DeviceOutcome>;
  deviceIds(): Promise<string[]>;
  device(id: string, options?: { flows?: boolean }): Promise<DeviceSnapshot | undefined>;
  devices(): Promise<Pick<DeviceSnapshot, 'device' | 'ports'>[]>;
  alarms(): Promise<Alarm[]>;
  /** Gives the sources that this member knows to be down. */
  putLinks(member: string, links: Link[], lifetimeMs: number): Promise<PortRef[]>;
  /** Gives a text that changes when this member restarts. */
  putHosts(changes: HostChange[]): Promise<string>;
}

export function createLocalMember(
  controller: Controller,
  { operational }: Datastore,
  applications: ApplicationCalls,
): MemberApi {
  return {
    ...applications,
    callDevice: (id, method, args) => callDevice(controller.device(id), method, args),
    deviceIds: () => operational.deviceIds(),
    device: (id, options) => operational.device(id, options),
    devices: async () => (await operational.devices()).map(({ ports, ...device }) => ({ device, ports })),
    alarms: () => controller.alarms(),
    putLinks: (member, links, lifetimeMs) => operational.putMemberLinks(member, links, lifetimeMs),
    putHosts: (changes) => operational.putMemberHosts(changes),
  };
}

async function callDevice(device: DeviceControl, method: DeviceMethod, args: unknown[]): Promise<DeviceOutcome> {
  if (!DEVICE_METHODS.includes(method)) throw new Error(`a device has no call named ${method}`);
  let mayRepeat = true;
  try {
    if (!isRepeatable(method)) {
      // `not-owner` can also come after the switch has acted, so ask something harmless first.
      await device.version();
      mayRepeat = false;
    }
    return { value: await Reflect.apply(device[method], device, args) };
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    const { code, message, refusal } = error;
    const elsewhere = mayRepeat && (code === 'not-owner' || code === 'not-connected');
    return { failure: { code, message, refusal, elsewhere } };
  }
}
