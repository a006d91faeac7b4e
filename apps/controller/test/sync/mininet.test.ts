import { needs, startMininet, until } from '@weir/testkit';
import t from 'tap';
import { Api, route } from './stage.ts';

for (const version of ['1.3', '1.0']) {
  t.test(
    `on ${version}, a fast ping loses nothing across a SIGKILL and restart`,
    { skip: needs('mininet') },
    async (t) => {
      const args = ['--stats-interval', '100', '--sync-mode', 'exclusive', '--no-lldp'];
      const net = await startMininet({ topo: 'minimal', version, weir: { args }, logMessages: true });
      t.teardown(() => net.stop());
      const [bridge] = net.switches;
      const api = new Api(net.weir, bridge.id);
      const wire = (from, out) => route(`from${from}`, 0, { match: { 'in-port': String(from) }, out });
      await api.idle();
      t.equal((await api.merge({ flow: [wire(1, 2), wire(2, 1)] })).outcome, 'confirmed');
      t.equal((await net.pingAll()).received, 2);

      const ping = net.spawn('h1', ['ping', '-n', '-i', '0.005', net.hosts[1].ip]);
      t.teardown(() => ping.stop());
      const answered = () => [...ping.stdout.matchAll(/bytes from .*icmp_seq=(\d+)/g)].map((found) => Number(found[1]));
      await until(() => answered().length >= 20, 'the ping to run');
      await net.weir.restart({ signal: 'SIGKILL' });
      await api.idle();
      await api.shows(['from1', 'from2']);
      const atRest = answered().length;
      await until(() => answered().length >= atRest + 100, 'the ping to go on');

      const replies = new Set(answered());
      const lost = Array.from({ length: atRest + 50 }, (_, index) => index + 1).filter(
        (number) => !replies.has(number),
      );
      t.same(lost, []);
      t.equal((await bridge.received()).filter((line) => line.includes('FLOW_MOD')).length, 2);
    },
  );
}
