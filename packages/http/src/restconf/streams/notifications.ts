import type { Link, PortRef } from '@weir/datastore';
import {
  binary,
  container,
  type Data,
  each,
  enumeration,
  FLOW_REMOVED_REASON_NAMES,
  id,
  identity,
  inventoryReference,
  type Member,
  type Members,
  match,
  member,
  PACKET_IN_REASON_NAMES,
  reference,
  u8,
  u16,
  u32,
  u64,
} from '@weir/model';
import { describeMatch, portId } from '@weir/model/compile';
import { FLOW_REMOVED_REASONS, type MessageOf, matchValue, PACKET_IN_REASONS } from '@weir/openflow';
import type { HubEvent, HubEventType } from '../../common/services.ts';

export interface Notification {
  member: Member;
  /** The events that it is made from. */
  source: HubEventType;
  describe(event: HubEvent): Data;
}

function notification<Event>(
  name: string,
  source: HubEventType,
  members: Members,
  describe: (event: Event) => Data,
): [string, Notification] {
  return [name, { member: member(name, container(members)), source, describe: (event) => describe(event as Event) }];
}

function portReference({ node, port }: PortRef): string {
  return inventoryReference(node, portId(node, port));
}

function linkNotification(name: string, source: HubEventType): [string, Notification] {
  return notification<{ link: Link }>(name, source, each(['source', 'destination'], reference), ({ link }) => ({
    source: portReference(link.source),
    destination: portReference(link.destination),
  }));
}

/** OpenDaylight models these, so scripts subscribe to them, but it sends none. */
export const NEVER_SENT = [
  ...['flow-added', 'flow-updated', 'switch-flow-removed', 'node-error-notification'].map((name) => `sal-flow:${name}`),
  ...['updated', 'removed'].map((change) => `opendaylight-inventory:node-connector-${change}`),
];

export const NOTIFICATIONS = new Map<string, Notification>([
  notification<{ node: string; connection: number; message: MessageOf<'packetIn'> }>(
    'packet-processing:packet-received',
    'packet-received',
    {
      ingress: reference,
      payload: binary,
      'table-id': u8,
      'flow-cookie': u64,
      'connection-cookie': u32,
      'packet-in-reason': identity('packet-processing', PACKET_IN_REASON_NAMES),
      match,
    },
    ({ node, connection, message }) => {
      const port = matchValue(message.match, 'inPort');
      const reason = PACKET_IN_REASON_NAMES[(PACKET_IN_REASONS as readonly unknown[]).indexOf(message.reason)];
      return {
        ingress: port === undefined ? undefined : portReference({ node, port }),
        payload: Buffer.from(message.data).toString('base64'),
        'table-id': message.tableId,
        'flow-cookie': message.cookie.toString(),
        'connection-cookie': connection,
        'packet-in-reason': reason && `packet-processing:${reason}`,
        match: describeMatch(message.match, message.version, node),
      };
    },
  ),
  notification<{ node: string; message: MessageOf<'flowRemoved'> }>(
    'sal-flow:flow-removed',
    'flow-removed',
    {
      node: reference,
      table_id: u8,
      priority: u16,
      cookie: u64,
      reason: enumeration(FLOW_REMOVED_REASON_NAMES),
      match,
    },
    ({ node, message }) => ({
      node: inventoryReference(node),
      table_id: message.tableId,
      priority: message.priority,
      cookie: message.cookie.toString(),
      reason: FLOW_REMOVED_REASON_NAMES[(FLOW_REMOVED_REASONS as readonly unknown[]).indexOf(message.reason)],
      match: describeMatch(message.match, message.version, node),
    }),
  ),
  notification<{ node: string }>(
    'opendaylight-inventory:node-updated',
    'device-added',
    { 'node-ref': reference, id },
    ({ node }) => ({
      'node-ref': inventoryReference(node),
      id: node,
    }),
  ),
  notification<{ node: string }>(
    'opendaylight-inventory:node-removed',
    'device-removed',
    { 'node-ref': reference },
    ({ node }) => ({
      'node-ref': inventoryReference(node),
    }),
  ),
  linkNotification('flow-topology-discovery:link-discovered', 'link-added'),
  linkNotification('flow-topology-discovery:link-removed', 'link-removed'),
]);
