import { fileURLToPath } from 'node:url';
import { SimulatedSwitch, startEtcd, startOvs, startProxy, startWeir, until } from '@weir/testkit';

export const CONTROLLER = [process.execPath, fileURLToPath(new URL('../..', import.meta.url))];
/** The controller, with no file allowed to grow beyond a megabyte or two. */
export const WITH_SMALL_FILES = ['sh', '-c', 'ulimit -f 2048; exec "$@"', 'sh', ...CONTROLLER];

export const NODES = '/rests/data/opendaylight-inventory:nodes';
export const flowPath = (node, id) => `${NODES}/node=${node}/flow-node-inventory:table=0/flow=${id}`;

/** Flows differ by priority, and the versions of one flow by cookie. */
export const flowOf = (priority, cookie) => ({
  id: String(priority),
  table_id: 0,
  priority,
  cookie,
  match: { 'ethernet-match': { 'ethernet-type': { type: 0x0800 } } },
  instructions: {
    instruction: [
      { order: 0, 'apply-actions': { action: [{ order: 0, 'output-action': { 'output-node-connector': '1' } }] } },
    ],
  },
});

export function addFlowByRpc(member, device, priority) {
  const node = `/opendaylight-inventory:nodes/opendaylight-inventory:node[opendaylight-inventory:id='${device}']`;
  return member.post('/rests/operations/sal-flow:add-flow', { input: { node, ...flowOf(priority, 1), id: undefined } });
}

/** Three members, each with a `name` and a `proxy` through which it reaches a single etcd. */
export async function startMembers(t, { etcdMembers = 1, args = [], ...options } = {}) {
  const etcd = await startEtcd({ members: etcdMembers });
  const started = [];
  t.teardown(async () => {
    await Promise.all(started.map((member) => member.kill()));
    await Promise.all([etcd.stop(), ...started.map((member) => member.proxy.stop())]);
  });
  const members = await Promise.all(
    ['a', 'b', 'c'].map(async (name, i) => {
      const proxy = await startProxy(etcd.members[0].port);
      // With several etcd servers, each member starts on a different one.
      const urls = etcdMembers > 1 ? [...etcd.urls.slice(i), ...etcd.urls.slice(0, i)] : [`127.0.0.1:${proxy.port}`];
      const weir = await startWeir({ ...options, workers: 1, args: ['--etcd', urls.join(), '--name', name, ...args] });
      started.push(Object.assign(weir, { name, proxy }));
      return weir;
    }),
  );
  return { etcd, members };
}

/** Waits until these members alone own the devices, in shares that differ by one at most, and all know it. */
export function sharedBy(members, count) {
  return until(
    async () => {
      const views = await Promise.all(members.map((member) => member.json('/api/cluster')));
      const owners = Object.values(views[0].owners);
      const loads = members.map(({ name }) => owners.filter((owner) => owner === name).length);
      const agreed = views.every((view) =>
        Object.entries(views[0].owners).every(([id, name]) => view.owners[id] === name),
      );
      const even = Math.max(...loads) - Math.min(...loads) <= 1 && loads.reduce((a, b) => a + b) === count;
      return agreed && even && views[0].owners;
    },
    `${count} devices to be shared by ${members.map(({ name }) => name)}`,
  );
}

/**
 * Three members and six bridges, half of them on OpenFlow 1.0. Every pair of member and bridge has a TCP port of its
 * own, so Open vSwitch's log tells who sent what to which bridge.
 */
export async function startRig(t, options) {
  const ovs = await startOvs({ logMessages: true });
  t.teardown(() => ovs.stop());
  const { etcd, members } = await startMembers(t, { listeners: 6, ...options });
  const bridges = [];
  for (let i = 0; i < 6; i++) {
    const controllers = members.map((member) => member.openflowPorts[i]);
    bridges.push(await ovs.addBridge({ dpid: i + 1, version: i < 3 ? '1.3' : '1.0', controllers }));
    // Three at a time, so that each member starts with a bridge of either version.
    if (i % 3 === 2) await sharedBy(members, i + 1);
  }

  /** What the bridges were sent and answered, in the order in which they dealt with it. */
  function traffic() {
    const lines = ovs.log.matchAll(
      /^(\S+?)\|\d+\|vconn\|DBG\|tcp:127\.0\.0\.1:(\d+): (?:received|sent \(Success\)): OFPT_(\w+)(.*)/gm,
    );
    return Array.from(lines, ([, time, port, type, text]) => {
      const member = members.find(({ openflowPorts }) => openflowPorts.includes(Number(port)));
      return {
        time: Date.parse(time),
        member,
        bridge: bridges[member.openflowPorts.indexOf(Number(port))],
        type,
        text,
      };
    });
  }
  return { etcd, members, bridges, traffic };
}

/** What a member has sent as an owner: it starts each term by setting the switch's configuration. */
export const isOwnersWrite = ({ type, text }) =>
  ['FLOW_MOD', 'SET_CONFIG', 'PACKET_OUT'].includes(type) ||
  (type === 'ROLE_REQUEST' && /role=(master|primary)/.test(text));

/** A simulated switch with one of its `links` to each member. */
export async function connectToAll(t, members, options) {
  const device = new SimulatedSwitch(options);
  t.teardown(() => device.stop());
  const links = await Promise.all(members.map((member) => device.connect(member.openflowPort)));
  const master = () =>
    until(() => {
      const roles = links.filter((link) => !link.closed).map((link) => link.role);
      const settled = roles.filter((role) => role !== 'slave').join() === 'master';
      return settled && links.find((link) => !link.closed && link.role === 'master');
    }, 'one master, and slaves beside it');
  return { device, links, master };
}
