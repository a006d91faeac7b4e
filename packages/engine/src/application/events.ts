import type { Host, Link } from '@weir/datastore';
import type { Flow, MessageOf, Port } from '@weir/openflow';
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

export interface FlowOverrideEvent extends DeviceEvent<'flow-override'> {
  /** `displaced`: config holds this place, so an application's flow is not there. `freed`: config has given it up. */
  readonly change: 'displaced' | 'freed';
  readonly flow: Pick<Flow, 'tableId' | 'priority' | 'match'>;
}

/** A device's events by name. An application with its own translator adds its events here by declaration merging. */
export interface Notifications {
  /** This member has become the device's owner and may program it. Always a device's first event. */
  'device-connected': DeviceEvent<'device-connected'>;
  /** The connection closed, or another member took over. Always the last event. */
  'device-disconnected': DeviceEvent<'device-disconnected'>;
  /** The synchronizer has deleted the flow of table 0 with priority 0 and no match, which may have replaced yours. */
  'table-miss-removed': DeviceEvent<'table-miss-removed'>;
  'flow-override': FlowOverrideEvent;
  'packet-received': PacketReceived;
  'flow-removed': FlowRemovedEvent;
  'port-status': PortStatusEvent;
  error: ErrorEvent;
  experimenter: ExperimenterEvent;
}

export type NotificationType = keyof Notifications;
export type Notification = DeviceEvent<string>;

/** The events that tell of config's effect on applications' flows. */
export const CONFIG_EVENTS = ['table-miss-removed', 'flow-override'] as const;
/** The events that come from the engine rather than from a message. */
export const ANNOUNCED_EVENTS = ['device-connected', 'device-disconnected', ...CONFIG_EVENTS] as const;
export type AnnouncedType = (typeof ANNOUNCED_EVENTS)[number];

/** The topology's events by name. `app.topology` shows a change by the time that its event comes. */
export interface TopologyEvents {
  /** A link has one direction, so a cable makes two. */
  'link-added': { readonly type: 'link-added'; readonly link: Link };
  'link-removed': { readonly type: 'link-removed'; readonly link: Link };
  'host-added': { readonly type: 'host-added'; readonly host: Host };
  'host-removed': { readonly type: 'host-removed'; readonly host: Host };
  'host-moved': { readonly type: 'host-moved'; readonly host: Host; readonly before: Host };
  /** Its addresses or its VLAN. */
  'host-changed': { readonly type: 'host-changed'; readonly host: Host; readonly before: Host };
}

export type TopologyEvent = TopologyEvents[keyof TopologyEvents];

export const TOPOLOGY_EVENTS = [
  'link-added',
  'link-removed',
  'host-added',
  'host-removed',
  'host-moved',
  'host-changed',
] as const satisfies (keyof TopologyEvents)[];
