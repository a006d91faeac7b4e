import { flowConfig, groupConfig, meterConfig } from '@weir/model/compile';
import { parseFlow, parseGroup, parseMeter } from '@weir/openflow';
import { HOST_PORTS, hostAt, LEAVES, OLD_LEAF, SPARE_PORT, SPINES } from './network.ts';

const BROADCAST = 'arp,dl_dst=ff:ff:ff:ff:ff:ff';
/** Broadcasts cross the first spine only, so that they cannot go round. */
const TREE_UPLINK = 1;

/** Flows in ovs-ofctl notation, by id. */
type Flows = Record<string, string>;

function node(dpid: number, flows: Flows, more: { flow?: object[]; group?: object[]; meter?: object[] } = {}): object {
  const version = dpid === OLD_LEAF ? 1 : 4;
  const all = Object.entries({ lldp: 'priority=1000,dl_type=0x88cc actions=CONTROLLER', ...flows });
  const { flow = [], ...rest } = more;
  const parsed = all.map(([id, text]) => ({ id, ...flowConfig(parseFlow(text, { version }), version) }));
  return { id: `openflow:${dpid}`, table: [{ id: 0, flow: [...parsed, ...flow] }], ...rest };
}

function toHost(leaf: number, port: number, outPort: number): [string, string] {
  const { mac, ip } = hostAt(leaf, port);
  return [`to-${ip}`, `priority=100,dl_dst=${mac} actions=output:${outPort}`];
}

function spine(dpid: number): object {
  const routes = LEAVES.flatMap((leaf, index) => HOST_PORTS.map((port) => toHost(leaf, port, index + 1)));
  return node(dpid, { broadcast: `priority=500,${BROADCAST} actions=FLOOD`, ...Object.fromEntries(routes) });
}

function leaf(dpid: number): object {
  const flows: Flows = {
    'broadcast-down': `priority=500,in_port=${TREE_UPLINK},${BROADCAST} actions=${HOST_PORTS.map((port) => `output:${port}`)}`,
    'block-telnet': 'priority=200,tcp,tp_dst=23 actions=drop',
    ...Object.fromEntries(HOST_PORTS.map((port) => toHost(dpid, port, port))),
  };
  for (const [index, port] of HOST_PORTS.entries()) {
    const others = [TREE_UPLINK, ...HOST_PORTS.filter((other) => other !== port)].map((other) => `output:${other}`);
    flows[`broadcast-from-${port}`] = `priority=500,in_port=${port},${BROADCAST} actions=${others},CONTROLLER`;
    flows[`up-from-${port}`] =
      `priority=10,in_port=${port} actions=${dpid === OLD_LEAF ? `output:${index + 1}` : 'meter:1,group:1'}`;
  }
  // The fault to find: this host has moved to another port, and a flow for its old one was left behind.
  if (dpid === LEAVES[2])
    flows.printer = `priority=150,ip,nw_dst=${hostAt(dpid, HOST_PORTS[1]).ip} actions=output:${SPARE_PORT}`;
  if (dpid === OLD_LEAF) return node(dpid, flows);

  // An IPv4 match needs an Ethernet type, so this one fails to install.
  const refused = {
    id: 'missing-ether-type',
    table_id: 0,
    priority: 200,
    match: { 'ipv4-destination': '192.0.2.0/24' },
  };
  return node(dpid, flows, {
    flow: dpid === LEAVES[0] ? [refused] : [],
    group: [
      groupConfig(parseGroup(`group_id=1,type=select,${SPINES.map((_, index) => `bucket=output:${index + 1}`)}`)),
    ],
    meter: [meterConfig(parseMeter('meter=1 kbps stats bands=type=drop rate=100000'))],
  });
}

/** Forwarding for the demo network, as OpenDaylight's config tree. */
export function demoConfig(): object {
  return { nodes: { node: [...SPINES.map(spine), ...LEAVES.map(leaf)] } };
}
