import { fileURLToPath } from 'node:url';
import { ethernet, needs, until } from '@weir/testkit';
import t from 'tap';
import { connectToAll, sharedBy, startMembers } from '../cluster/rig.ts';

const PROBE = fileURLToPath(new URL('./network-probe.ts', import.meta.url));
const [ORDERED, LEARNED] = [0x88b5, 0x88b7];

t.test(
  'one member runs a network-scope application for all switches, and another takes over',
  { skip: needs('etcd') },
  async (t) => {
    const { members } = await startMembers(t, { args: ['--app', PROBE, '--no-lldp'], env: { PROBE_INTERCEPTS: 'no' } });
    const switches = [];
    for (let dpid = 1; dpid <= 6; dpid++) switches.push((await connectToAll(t, members, { dpid })).device);

    /** Returns the member that runs the application, once that has shown it serves every switch. */
    async function runner(live) {
      await sharedBy(live, 6);
      const numbers = Array.from({ length: 100 }, (_, index) => index);
      // A switch that changes its owner meanwhile starts over, with a new device-connected.
      const state = await until(async () => {
        const known =
          (await live[0].json('/apps/probe/devices')).length === 6 && (await live[0].json('/apps/probe/state'));
        if (!known) return false;
        for (const sw of switches) {
          for (const number of numbers) sw.packetIn(1, ethernet({ type: ORDERED, payload: Uint8Array.of(number) }));
        }
        const arrived = async () => {
          const now = await live[1].json('/apps/probe/state');
          return switches.every(({ id }) => now.seen[id].length >= known.seen[id].length + 100) && now;
        };
        return await until(arrived, 'the packets', { timeout: 10_000 });
      }, 'the packets of all switches');
      for (const { id } of switches) t.same(state.seen[id].slice(-100), numbers, `${id} in order`);

      for (const sw of switches) sw.packetIn(1, ethernet({ type: LEARNED }));
      await until(
        () => switches.every((sw) => sw.flows().some(({ priority }) => priority === 9)),
        'a flow on each switch',
      );
      for (const { dpid } of switches)
        t.match((await live[0].post(`/apps/probe/program/${dpid}`)).json, { left: [77] });

      const running = await Promise.all(
        live.map(async (member) => (await member.metrics()).sum('weir_application_running')),
      );
      t.same(
        running,
        live.map(({ pid }) => Number(pid === state.pid)),
        'on exactly one member',
      );
      return live[running.indexOf(1)];
    }

    const first = await runner(members);
    await first.kill('SIGKILL');
    const survivors = members.filter((member) => member !== first);
    const second = await runner(survivors);

    // A member that was frozen finds that its lease has run out, and its instance ends.
    await first.restart();
    for (const sw of switches) await sw.connect(first.openflowPort);
    second.signal('SIGSTOP');
    const others = members.filter((member) => member !== second);
    const third = await runner(others);
    second.signal('SIGCONT');
    await until(
      async () => (await second.json('/apps/probe/state')).pid === third.pid,
      'the old member to pass requests on',
    );
    t.equal((await second.metrics()).sum('weir_application_running'), 0);
  },
);
