import type { MessageOf, Port } from '@weir/openflow';
import type { Refusal } from '../errors.ts';
import type { Device } from './device.ts';
import type { PacketReceived } from './packet-received.ts';

export interface DeviceEvent<Type extends string> {
  readonly type: Type;
  readonly device: Device;
}

export interface FlowRemovedEvent extends DeviceEvent<'flow-removed'> {
  readonly message: MessageOf<'flowRemoved'>;
}

export interface PortStatusEvent extends DeviceEvent<'port-status'> {
  readonly reason: MessageOf<'portStatus'>['reason'];
  readonly port: Port;
  /** False for a port that is deleted, has no link or is administratively down. */
  readonly up: boolean;
}

export interface ErrorEvent extends DeviceEvent<'error'> {
  readonly error: Refusal;
  readonly message: MessageOf<'error'>;
}

export interface ExperimenterEvent extends DeviceEvent<'experimenter'> {
  readonly message: MessageOf<'experimenter'>;
}

/** Events by name. An application with its own translator adds its events here by declaration merging. */
export interface Notifications {
  /** This member has become the device's owner and may program it. Always a device's first event. */
  'device-connected': DeviceEvent<'device-connected'>;
  /** The connection closed, or another member took over. Always the last event. */
  'device-disconnected': DeviceEvent<'device-disconnected'>;
  /** The synchronizer has deleted the flow of table 0 with priority 0 and no match, which may have replaced yours. */
  'table-miss-removed': DeviceEvent<'table-miss-removed'>;
  'packet-received': PacketReceived;
  'flow-removed': FlowRemovedEvent;
  'port-status': PortStatusEvent;
  error: ErrorEvent;
  experimenter: ExperimenterEvent;
}

export type NotificationType = keyof Notifications;
export type Notification = DeviceEvent<string>;
