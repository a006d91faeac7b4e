import { ETH_TYPE } from '@weir/openflow';
import { Host, link, SimulatedSwitch } from '@weir/testkit/switch';

/** Leaf port N leads to spine N; spine port N leads to the Nth leaf. */
export const SPINES = [1, 2];
export const LEAVES = [11, 12, 13, 14];
export const HOST_PORTS = [3, 4];
/** The one switch that speaks OpenFlow 1.0. */
export const OLD_LEAF = 14;

const SPARE_PORT = 5;
const TICK_MS = 200;
const PAYLOAD = new Uint8Array(1400);

export function hostAddress(leaf: number, port: number): string {
  return `02:00:00:00:${leaf}:0${port}`;
}

function makeSwitch(dpid: number, ports: number, name: string): SimulatedSwitch {
  const version = dpid === OLD_LEAF ? '1.0' : '1.3';
  return new SimulatedSwitch({ dpid, ports, version, log: false, timeouts: true, description: { datapath: name } });
}

/** Each pair of hosts talks in a slow wave of its own. Now and then one broadcasts, which reaches the controller. */
function sendTraffic(hosts: Host[], tick: number): void {
  for (const [index, host] of hosts.entries()) {
    const peer = hosts[(index + 3) % hosts.length];
    const wave = 1 + Math.sin(tick / (20 + 4 * index) + index);
    const frames = Math.round(wave * (2 + index) + Math.random() * 3);
    for (let sent = 0; sent < frames; sent++) host.send(peer, PAYLOAD);
    if (Math.random() < 0.1) host.send(undefined, undefined, ETH_TYPE.ARP);
  }
}

/** Connects two spines and four leaves to the controller and starts their hosts. Resolves to the way to stop them. */
export async function startNetwork(openflowPort: number): Promise<() => Promise<void>> {
  const spines = SPINES.map((dpid) => makeSwitch(dpid, LEAVES.length, `spine ${dpid}`));
  const leaves = LEAVES.map((dpid, index) => makeSwitch(dpid, SPARE_PORT, `leaf ${index + 1}`));
  const hosts = leaves.flatMap((leaf, index) => {
    for (const [uplink, spine] of spines.entries()) link(leaf, uplink + 1, spine, index + 1);
    leaf.setLinkUp(SPARE_PORT, false);
    return HOST_PORTS.map((port) => new Host(leaf, port, hostAddress(LEAVES[index], port)));
  });
  const switches = [...spines, ...leaves];
  await Promise.all(switches.map((device) => device.connect(openflowPort, { reconnect: true })));

  let tick = 0;
  const traffic = setInterval(() => {
    sendTraffic(hosts, tick++);
    for (const host of hosts) host.received.length = 0;
  }, TICK_MS);
  return async () => {
    clearInterval(traffic);
    await Promise.all(switches.map((device) => device.stop()));
  };
}
