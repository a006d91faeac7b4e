import { isIP } from 'node:net';
import { comparePorts, type Host, type HostAddress } from '@weir/datastore';
import { canonicalAddress } from '@weir/openflow';
import { invalidParameter, text } from '../common/query.ts';
import { isoTime } from './devices.ts';
import { deviceNamed } from './naming.ts';
import { type Route, route } from './route.ts';
import type { Api } from './types.ts';

function describeSeen({
  vlan,
  firstSeen,
  lastSeen,
}: Host | HostAddress): Pick<Api<'Host'>, 'vlan' | 'firstSeen' | 'lastSeen'> {
  return { vlan: vlan ?? null, firstSeen: isoTime(firstSeen), lastSeen: isoTime(lastSeen) };
}

export function describeHost(host: Host): Api<'Host'> {
  const addresses = host.addresses.map((address) => ({ ip: address.ip, ...describeSeen(address) }));
  return { mac: host.mac, addresses, attachment: host.attachment, ...describeSeen(host) };
}

/** The test for hosts with this IP or MAC address. A MAC address may have colons, dashes, dots or nothing in it. */
function hasAddress(given: string): (host: Host) => boolean {
  const address = given.trim();
  const family = isIP(address);
  if (family !== 0) {
    const wanted = family === 4 ? address : canonicalAddress('ipv6', address.split('%')[0]);
    return (host) => host.addresses.some(({ ip }) => ip === wanted);
  }
  const digits = address.replace(/[:.-]/g, '').toLowerCase();
  if (!/^[\da-f]{12}$/.test(digits)) throw invalidParameter('address', given, 'a MAC, IPv4 or IPv6 address');
  const mac = digits.replace(/..(?!$)/g, '$&:');
  return (host) => host.mac === mac;
}

export const networkRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/hosts',
    summary: 'The hosts that host-tracker has seen, by attachment. Empty if it does not run.',
    query: {
      node: text('Only the hosts attached to this device, by id or name.'),
      address: text('Only the hosts with this MAC, IPv4 or IPv6 address.'),
    },
    reply: 'HostList',
    async handle({ services, query: { node: name, address } }) {
      const node = name === undefined ? undefined : await deviceNamed(services.inventory, name);
      const fits = address === undefined ? () => true : hasAddress(address);
      const hosts = await services.inventory.hosts();
      return hosts
        .filter((host) => (node === undefined || host.attachment.node === node) && fits(host))
        .map(describeHost);
    },
  }),
  route({
    method: 'GET',
    path: '/api/segments',
    summary: 'The links between switches, as groups of ports that hear each other, and which of them are blocked.',
    query: { node: text('Only the segments that this device is on, by id or name.') },
    reply: 'SegmentList',
    async handle({ services, query: { node: name } }) {
      const node = name === undefined ? undefined : await deviceNamed(services.inventory, name);
      const { segments, enforced } = await services.inventory.spanningTree();
      return segments
        .filter(({ ports }) => node === undefined || ports.some((port) => port.node === node))
        .map(({ ports }) => ({
          ports: ports.map((port) => ({ ...port, blocked: enforced && port.blocked })).sort(comparePorts),
        }))
        .sort((a, b) => comparePorts(a.ports[0], b.ports[0]));
    },
  }),
];
