import { PORT_STATE, parseFlow, parseGroup, parseMatch } from '@weir/openflow';
import {
  converse,
  factsOf,
  failureOf,
  judge,
  packetOf,
  ruleOf,
  SwitchTables,
  stationOf,
  Topology,
  walk,
} from '../src/index.ts';

/** `flows` is notation by id. A switch has ports 1 to 4. */
export function tables(flows, { groups = [], down = [], version = 4, isOpenVswitch = false } = {}) {
  const ports = [1, 2, 3, 4].map((portNo) => ({
    portNo,
    config: 0,
    state: down.includes(portNo) ? PORT_STATE.LINK_DOWN : 0,
  }));
  const rules = Object.entries(flows).map(([id, text]) => ruleOf(id, parseFlow(text, { version }), version));
  return new SwitchTables({ version, isOpenVswitch, ports, groups: groups.map((text) => parseGroup(text)) }, rules);
}

export const portRef = (text) => ({ node: text.split(':')[0], port: Number(text.split(':')[1]) });

/** Host N is 10.0.0.N, at the Nth of `hosts`. Cables are written `s1:2-s2:2`. */
export function network(
  switches,
  { cables = [], hosts = [], blocked = [], tunnels = [], patches = [], ...assumed } = {},
) {
  const ends = (cable) => cable.split('-').map(portRef);
  const topology = new Topology({
    links: cables.map(ends).map(([source, destination]) => ({ source, destination })),
    tunnels: tunnels.map(ends),
    patches: patches.map(ends),
    hosts: hosts.map((at, index) => ({
      mac: `02:00:00:00:00:0${index + 1}`,
      addresses: [`10.0.0.${index + 1}`, `2001:db8::a${index + 1}`],
      at: portRef(at),
    })),
    blocked: blocked.map(portRef),
  });
  return {
    topology,
    switches: new Map(Object.entries(switches)),
    assumptions: { controller: 'drop', normal: 'learning', ...assumed },
  };
}

export function exitsOf(net, packet) {
  return walk(net, 's1', packetOf(parseMatch(packet))).exits.map(({ from }) => `${from.node}:${from.port}`);
}

/** From host 1 to host 2, or to an address that no host has. */
export function ping(net, { match = '', family = 'ipv4', address } = {}) {
  const [from, to] = net.topology.hosts.map((host) => stationOf(net.topology, factsOf(host, family), family));
  const target = address ? stationOf(net.topology, { address }, family) : to;
  const judgement = judge(net, converse(net, from, target, { match: parseMatch(match) }));
  return { ...judgement, text: judgement.ending && failureOf(net, judgement) };
}

export function finish(work) {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}
