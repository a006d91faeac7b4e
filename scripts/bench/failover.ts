import { setTimeout } from 'node:timers/promises';
import { type Bridge, startEtcd, startOvs, startWeir, until, type Weir } from '@weir/testkit';
import { benchmark, type Figures, stopwatch } from './harness/index.ts';
import { routeFlow } from './subjects/flows.ts';

interface ClusterReply {
  members: { devices: number }[];
  owners: Record<string, string>;
}

const NAMES = ['a', 'b', 'c'];
const TARGETS_MS = { SIGKILL: 3000, SIGTERM: 300 };
const MEASURE = 'first flow (ms)';
const POLL_MS = 5;

const definition = {
  name: 'failover',
  summary:
    'Three members on three etcd servers and Open vSwitch: the time from a signal to an owner until its successor ' +
    'has had a new flow confirmed.',
  flags: {
    bridges: { value: 6, help: 'bridges, half of them on OpenFlow 1.0' },
    flows: { value: 100, quick: 10, help: 'flows on each, which a new owner has to reconcile first' },
  },
  repeats: 10,
  warmups: 0,
};

await benchmark(definition, async (bench) => {
  const etcd = bench.keep(await startEtcd({ members: 3 }));
  const ovs = bench.keep(await startOvs());
  const members = await Promise.all(
    NAMES.map(async (name) =>
      bench.keep(await startWeir({ workers: 'default', args: ['--etcd', etcd.url, '--name', name] })),
    ),
  );
  const controllers = members.map((member) => member.openflowPort);
  const bridges: Bridge[] = [];
  for (let dpid = 1; dpid <= Math.max(bench.settings.bridges, NAMES.length); dpid++) {
    bridges.push(await ovs.addBridge({ dpid, version: dpid % 2 ? '1.3' : '1.0', controllers }));
  }
  let flows = 0;
  const newFlow = (): object => ({ id: `f${++flows}`, ...routeFlow(flows) });

  const view = (member: Weir): Promise<ClusterReply> => member.json('/api/cluster');
  const confirmed = (member: Weir, id: string, flow: object[]): Promise<boolean> =>
    until(
      async () =>
        ((await member.patch(`/api/devices/${id}/config?wait`, { flow })).json as { outcome?: string }).outcome ===
        'confirmed',
      `${id} to confirm`,
      { interval: POLL_MS },
    );
  const balanced = (): Promise<ClusterReply> =>
    until(async () => {
      const reply = await view(members[0]);
      const loads = reply.members.map((member) => member.devices);
      const whole = loads.length === NAMES.length && Object.keys(reply.owners).length === bridges.length;
      return whole && Math.max(...loads) - Math.min(...loads) <= 1 && reply;
    }, 'an even spread');

  await balanced();
  for (const { id } of bridges)
    await confirmed(members[0], id, Array.from({ length: Math.max(1, bench.settings.flows) }, newFlow));

  let round = 0;
  async function fail(signal: NodeJS.Signals): Promise<Figures> {
    const { owners } = await balanced();
    const bridge = bridges[round++ % bridges.length];
    const victim = members[NAMES.indexOf(owners[bridge.id])];
    const witness = members.find((member) => member !== victim) as Weir;
    await confirmed(witness, bridge.id, [newFlow()]);
    // A fault comes at any point between two renewals of the lease.
    await setTimeout(Math.random() * 500);

    const flow = [newFlow()];
    const elapsed = stopwatch();
    victim.signal(signal);
    // The flow is written only once the old owner has let go, or that one might be the one to install it.
    const hasLetGo = async (): Promise<boolean> => (await view(witness)).owners[bridge.id] !== owners[bridge.id];
    await until(hasLetGo, 'the owner to change', { interval: POLL_MS });
    await confirmed(witness, bridge.id, flow);
    const milliseconds = elapsed() * 1000;

    const address = (routeFlow(flows).match as Record<string, string>)['ipv4-destination'].replace('/32', '');
    const installed = (await bridge.flows()).some((line) => line.includes(`nw_dst=${address} `));
    bench.require(installed, `${bridge.id} lacks the flow that was confirmed after ${signal}`);
    await victim.exited;
    await victim.restart();
    return { [MEASURE]: milliseconds };
  }

  await bench.measure({ SIGKILL: () => fail('SIGKILL'), SIGTERM: () => fail('SIGTERM') });
  for (const [signal, bound] of Object.entries(TARGETS_MS)) {
    bench.target(`slowest after ${signal} (ms)`, bench.max(signal, MEASURE), '<', bound);
  }
});
