import type { Api } from '@weir/http/api';
import type { ElementDefinition } from 'cytoscape';
import { scaled } from '../format.ts';
import { Rates } from '../rates.ts';
import { cableId } from './neighbourhood.ts';

/** More hosts than these are only counted, in a node of their own. */
export const MAX_HOSTS_PER_SWITCH = 6;
const MAX_HOSTS = 400;
const FIRST_RESERVED_PORT = 0xffffff00;

type PortRef = Api<'Host'>['attachment'];
type Link = Api<'Topology'>['links'][number];

/** All that the graph shows. */
export interface Picture {
  topology: Api<'Topology'>;
  hosts: Api<'HostList'>;
  segments: Api<'SegmentList'>;
  state: Api<'LinkState'>;
}

export function portKey({ node, port }: PortRef): string {
  return `${node}:${port}`;
}

/** How a host is shown, and given to a trace. */
export function hostName({ addresses, mac }: Api<'Host'>): string {
  return addresses[0]?.ip ?? mac;
}

/** Bits per second through each port, both directions together. */
export class Traffic {
  readonly #rates = new Rates();

  record({ traffic }: Api<'LinkState'>): void {
    for (const { node, time, ports } of traffic) {
      for (const { port, bytes } of ports)
        this.#rates.of(portKey({ node, port })).record(Date.parse(time), BigInt(bytes) * 8n);
    }
  }

  through(port: PortRef): number {
    return this.#rates.of(portKey(port)).latest ?? 0;
  }
}

/** A line grows by a step for each factor of ten, from 10 kbit/s on. */
function load(rate: number): { width: number; rate: string } {
  const steps = Math.log10(Math.max(1, rate / 1e4));
  return { width: 1.5 + Math.min(5, Math.round(steps * 2) / 2), rate: steps > 0 ? scaled(rate, 'bit/s') : '' };
}

function hostElements({ topology, hosts }: Picture, traffic: Traffic): ElementDefinition[] {
  const bySwitch = Map.groupBy(hosts, ({ attachment }) => attachment.node);
  const hosting = topology.nodes.filter(({ id }) => bySwitch.has(id));
  const each = Math.max(1, Math.min(MAX_HOSTS_PER_SWITCH, Math.floor(MAX_HOSTS / hosting.length)));
  return hosting.flatMap(({ id: node }) => {
    const all = bySwitch.get(node) ?? [];
    const drawn = all.length > each ? all.slice(0, each - 1) : all;
    const elements = drawn.flatMap((host): ElementDefinition[] => {
      const [id, port] = [`${host.mac} ${portKey(host.attachment)}`, host.attachment.port];
      const line = { source: node, target: id, sourcePort: port, targetPort: '', ends: portKey(host.attachment) };
      return [
        { group: 'nodes', data: { id, kind: 'host', label: hostName(host), at: node } },
        {
          group: 'edges',
          data: { id: `to ${id}`, kind: 'access', ...line, ...load(traffic.through(host.attachment)) },
        },
      ];
    });
    if (drawn.length === all.length) return elements;
    const id = `others ${node}`;
    const line = { source: node, target: id, sourcePort: '', targetPort: '', ends: '', ...load(0) };
    return elements.concat(
      {
        group: 'nodes',
        data: {
          id,
          kind: 'hosts',
          label: `${all.length - drawn.length} ${drawn.length > 0 ? 'more' : 'hosts'}`,
          at: node,
        },
      },
      { group: 'edges', data: { id: `to ${id}`, kind: 'access', ...line } },
    );
  });
}

/** The two directions of a cable are one line; a link seen in one direction only is an arrow. */
export function elementsOf(picture: Picture, traffic: Traffic): Map<string, ElementDefinition> {
  const { topology, segments, state } = picture;
  const cabled = new Set(
    [...topology.links, ...state.down].flatMap(({ source, destination }) => [source, destination]).map(portKey),
  );
  const blocked = new Set(segments.flatMap(({ ports }) => ports.filter((port) => port.blocked).map(portKey)));
  const elements = new Map<string, ElementDefinition>();
  for (const { id, name, ports } of topology.nodes) {
    const hasEdgePort = ports.some(
      ({ number: port, up }) => up && port < FIRST_RESERVED_PORT && !cabled.has(portKey({ node: id, port })),
    );
    elements.set(id, { group: 'nodes', data: { id, kind: 'switch', label: name ?? id, hasEdgePort } });
  }

  function addCable(link: Link, isDown: boolean): void {
    const { source, destination } = link;
    if (!elements.has(source.node) || !elements.has(destination.node)) return;
    const id = cableId(link);
    const isBlocked = blocked.has(portKey(source)) || blocked.has(portKey(destination));
    const kind = isDown ? 'down' : isBlocked ? 'blocked' : elements.has(id) ? 'cable' : 'one-way';
    const ends = {
      source: source.node,
      target: destination.node,
      sourcePort: source.port,
      targetPort: destination.port,
    };
    const rate = isDown ? 0 : traffic.through(source);
    elements.set(id, {
      group: 'edges',
      data: { ...ends, ...elements.get(id)?.data, id, ends: id, kind, ...load(rate) },
    });
  }
  for (const link of state.down) addCable(link, true);
  for (const link of topology.links) addCable(link, false);
  for (const element of hostElements(picture, traffic)) elements.set(element.data.id as string, element);
  return elements;
}
