export type {
  Datastore,
  Entry,
  EntryKey,
  Host,
  HostAddress,
  HostObservation,
  Link,
  PortRef,
  Segment,
} from '@weir/datastore';
export { isUp } from '@weir/openflow';
export type { BatchFailure, BatchFlow, BatchStep, FlatBatch, FlatBatchResult } from '@weir/sync';
export * from './application/api.ts';
export type { Device, FlowsToList, FlowsToRemove, FlowToAdd, ReplyTo } from './application/device.ts';
export { APPLICATION_COOKIE } from './application/entries.ts';
export type {
  DeviceEvent,
  ErrorEvent,
  ExperimenterEvent,
  FlowOverrideEvent,
  FlowRemovedEvent,
  Notifications,
  NotificationType,
  PortStatusEvent,
  TopologyEvents,
} from './application/events.ts';
export { type ForwardingField, ForwardingFlow, type ForwardingFlowOptions } from './application/forwarding-flow.ts';
export type { PacketReceived } from './application/packet-received.ts';
export { RouteError, type RouteHandler, type RouteMethod, type RouteRequest } from './application/routes.ts';
export type { Hop, LinkCost, Topology } from './application/topology.ts';
export type { Scope } from './control/applications.ts';
export type { DeviceControl } from './control/device-control.ts';
export { SHARED_VALUES } from './control/shared-values.ts';
export { DeviceError, type DeviceErrorCode, type Refusal } from './errors.ts';
