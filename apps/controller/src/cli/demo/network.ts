import { buildPacket } from '@weir/openflow';
import { arpFrame, link, SimulatedSwitch } from '@weir/testkit/switch';

/** Leaf port N leads to spine N; spine port N leads to the Nth leaf. */
export const SPINES = [1, 2];
export const LEAVES = [11, 12, 13, 14];
export const HOST_PORTS = [3, 4];
/** Nothing is plugged into it. */
export const SPARE_PORT = 5;
/** The one switch that speaks OpenFlow 1.0. */
export const OLD_LEAF = 14;

const TICK_MS = 200;
/** Each host asks for its peer's address once in this many ticks, which is how Weir learns of it. */
const ARP_TICKS = 10;
const PAYLOAD = new Uint8Array(1400);

interface DemoHost {
  mac: string;
  ip: string;
  send(frame: Uint8Array): void;
}

export function hostAt(leaf: number, port: number): { mac: string; ip: string } {
  const [rack, number] = [LEAVES.indexOf(leaf) + 1, HOST_PORTS.indexOf(port) + 1];
  return { mac: `02:00:00:00:0${rack}:0${number}`, ip: `10.0.${rack}.${number}` };
}

function makeSwitch(dpid: number, ports: number, name: string): SimulatedSwitch {
  const version = dpid === OLD_LEAF ? '1.0' : '1.3';
  const device = new SimulatedSwitch({
    dpid,
    ports,
    version,
    log: false,
    timeouts: true,
    description: { datapath: name },
  });
  for (const [number, port] of device.ports) port.description = { ...port.description, name: `${name}-eth${number}` };
  return device;
}

/** Each pair of hosts talks in a slow wave of its own. */
function sendTraffic(hosts: DemoHost[], tick: number): void {
  for (const [index, { mac, ip, send }] of hosts.entries()) {
    const peer = hosts[(index + 3) % hosts.length];
    if ((tick + index) % ARP_TICKS === 0) send(arpFrame({ mac, ip, peer: peer.ip }));
    const frame = buildPacket({
      ethSrc: mac,
      ethDst: peer.mac,
      ipv4Src: ip,
      ipv4Dst: peer.ip,
      udpSrc: 49_152,
      udpDst: 5001,
      payload: PAYLOAD,
    });
    const wave = 1 + Math.sin(tick / (20 + 4 * index) + index);
    const frames = Math.round(wave * (2 + index) + Math.random() * 3);
    for (let sent = 0; sent < frames; sent++) send(frame);
  }
}

/** Connects two spines and four leaves to the controller and starts their hosts. Resolves to the way to stop them. */
export async function startNetwork(openflowPort: number): Promise<() => Promise<void>> {
  const spines = SPINES.map((dpid) => makeSwitch(dpid, LEAVES.length, `spine${dpid}`));
  const leaves = LEAVES.map((dpid, index) => makeSwitch(dpid, SPARE_PORT, `leaf${index + 1}`));
  const hosts = leaves.flatMap((leaf, index) => {
    for (const [uplink, spine] of spines.entries()) link(leaf, uplink + 1, spine, index + 1);
    leaf.setLinkUp(SPARE_PORT, false);
    return HOST_PORTS.map(
      (port): DemoHost => ({ ...hostAt(LEAVES[index], port), send: (frame) => leaf.receive(port, frame) }),
    );
  });
  const switches = [...spines, ...leaves];
  await Promise.all(switches.map((device) => device.connect(openflowPort, { reconnect: true })));

  let tick = 0;
  const traffic = setInterval(() => sendTraffic(hosts, tick++), TICK_MS);
  return async () => {
    clearInterval(traffic);
    await Promise.all(switches.map((device) => device.stop()));
  };
}
