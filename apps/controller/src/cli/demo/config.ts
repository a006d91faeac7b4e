import { HOST_PORTS, hostAddress, LEAVES, OLD_LEAF, SPINES } from './network.ts';

const UPLINKS = 1;
const HOST_LIMIT = 1;

function ordered(entries: object[]): object[] {
  return entries.map((entry, order) => ({ order, ...entry }));
}

function output(port: number | string): object {
  return { 'output-action': { 'output-node-connector': String(port), 'max-length': 65_535 } };
}

function applying(...actions: object[]): object {
  return { 'apply-actions': { action: ordered(actions) } };
}

function flow(id: string, priority: number, match: object, ...instructions: object[]): object {
  return { id, table_id: 0, priority, match, instructions: { instruction: ordered(instructions) } };
}

function ofType(type: string): object {
  return { 'ethernet-match': { 'ethernet-type': { type } } };
}

function toHost(leaf: number, port: number, ...instructions: object[]): object {
  const match = { 'ethernet-match': { 'ethernet-destination': { address: hostAddress(leaf, port) } } };
  return flow(`to-host-${leaf}-${port}`, 100, match, ...instructions);
}

function node(dpid: number, flows: object[], more: object = {}): object {
  const common = [
    flow('lldp', 1000, ofType('0x88cc'), applying(output('CONTROLLER'))),
    flow('arp', 500, ofType('0x0806'), applying(output('CONTROLLER'))),
  ];
  return { id: `openflow:${dpid}`, table: [{ id: 0, flow: [...common, ...flows] }], ...more };
}

function spine(dpid: number): object {
  return node(
    dpid,
    LEAVES.flatMap((leaf, index) => HOST_PORTS.map((port) => toHost(leaf, port, applying(output(index + 1))))),
  );
}

function oldLeaf(dpid: number): object {
  const local = HOST_PORTS.map((port) => toHost(dpid, port, applying(output(port))));
  return node(dpid, [
    ...local,
    ...HOST_PORTS.map((port, index) =>
      flow(`up-from-${port}`, 10, { 'in-port': String(port) }, applying(output(index + 1))),
    ),
  ]);
}

function leaf(dpid: number): object {
  const viaSpines = applying({ 'group-action': { 'group-id': UPLINKS } });
  const flows = [
    ...HOST_PORTS.map((port) => toHost(dpid, port, applying(output(port)))),
    ...HOST_PORTS.map((port) =>
      flow(`up-from-${port}`, 10, { 'in-port': String(port) }, { meter: { 'meter-id': HOST_LIMIT } }, viaSpines),
    ),
    flow('block-telnet', 200, { ...ofType('0x0800'), 'ip-match': { 'ip-protocol': 6 }, 'tcp-destination-port': 23 }),
  ];
  // An IPv4 match needs an ether type, so the switch refuses this one.
  if (dpid === LEAVES[0])
    flows.push(flow('missing-ether-type', 200, { 'ipv4-destination': '192.0.2.0/24' }, viaSpines));
  const bucket = SPINES.map((_, index) => ({ 'bucket-id': index, weight: 1, action: ordered([output(index + 1)]) }));
  const band = {
    'band-id': 0,
    'meter-band-types': { flags: 'ofpmbt-drop' },
    'drop-rate': 100_000,
    'drop-burst-size': 0,
  };
  return node(dpid, flows, {
    group: [{ 'group-id': UPLINKS, 'group-type': 'group-select', buckets: { bucket } }],
    meter: [
      {
        'meter-id': HOST_LIMIT,
        flags: 'meter-kbps meter-stats',
        'meter-band-headers': { 'meter-band-header': [band] },
      },
    ],
  });
}

/** Forwarding for the demo network, as OpenDaylight's config tree. */
export function demoConfig(): object {
  return {
    nodes: { node: [...SPINES.map(spine), ...LEAVES.map((dpid) => (dpid === OLD_LEAF ? oldLeaf : leaf)(dpid))] },
  };
}
