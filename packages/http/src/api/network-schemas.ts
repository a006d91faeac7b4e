import { z } from 'zod';

const port = z.strictObject({ node: z.string(), port: z.int().nonnegative() });
const vlan = z.int().nullable().describe('Null for untagged frames.');
const seen = { firstSeen: z.iso.datetime(), lastSeen: z.iso.datetime() };

const Host = z.strictObject({
  mac: z.string(),
  vlan,
  addresses: z.array(z.strictObject({ ip: z.string(), vlan, ...seen })).describe('IPv4 first, link-local IPv6 last.'),
  attachment: port,
  ...seen,
});

const Segment = z.strictObject({
  ports: z
    .array(
      port.extend({ blocked: z.boolean().describe('Whether l2switch keeps traffic off the port, to break a loop.') }),
    )
    .describe('The two ends of a cable, or all the ports that lead to one hub or ordinary switch.'),
});

export const NETWORK_SCHEMAS = { Host, HostList: z.array(Host), Segment, SegmentList: z.array(Segment) };
