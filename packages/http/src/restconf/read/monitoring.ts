import type { Data } from '@weir/model';
import { type Exchange, locationOf } from '../exchange.ts';
import { STREAM_FORMATS } from '../stream-registry.ts';

const CAPABILITIES = ['defaults:1.0?basic-mode=explicit', 'depth:1.0', 'fields:1.0', 'yang-patch:1.0'];
const ODL_CAPABILITIES = ['leaf-nodes-only', 'changed-leaf-nodes-only', 'child-nodes-only', 'skip-notification-data'];

/** RFC 8040's `restconf-state`. */
export function describeMonitoring(exchange: Exchange): Data {
  const streams = exchange.streams.list().map(({ name, subject }) => ({
    name,
    description:
      'path' in subject
        ? `Changes to ${subject.path} in ${subject.datastore}, scope ${subject.scope}`
        : `Notifications ${subject.notifications.join(', ')}`,
    access: STREAM_FORMATS.map((encoding) => ({
      encoding,
      location: locationOf(exchange, `/streams/${encoding}/${name}`),
    })),
  }));
  return {
    capabilities: {
      capability: [
        ...CAPABILITIES.map((name) => `urn:ietf:params:restconf:capability:${name}`),
        ...ODL_CAPABILITIES.map((name) => `urn:opendaylight:params:restconf:capability:${name}:1.0`),
      ],
    },
    streams: { stream: streams.length > 0 ? streams : undefined },
  };
}
