import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Bridge, Child, runOk } from '@weir/testkit';

/** Private OVN daemons that make one chassis of a private Open vSwitch. No packet leaves its dummy datapath. */
export async function startOvn(t, ovs) {
  const { folder } = ovs;
  const env = { ...ovs.env, OVN_RUNDIR: folder, OVN_LOGDIR: folder, OVN_DBDIR: folder, OVN_SYSCONFDIR: folder };
  const daemons = [];
  const start = (program, ...args) => daemons[daemons.push(new Child(program, [...args, '-vsyslog:off'], { env })) - 1];
  const stop = () => Promise.all(daemons.map((daemon) => daemon.kill()));
  t.teardown(stop);

  const [north, south] = await Promise.all(
    ['nb', 'sb'].map(async (name) => {
      const [file, socket] = [join(folder, `${name}.db`), join(folder, `${name}.sock`)];
      await runOk('ovsdb-tool', ['create', file, `/usr/share/ovn/ovn-${name}.ovsschema`], { env });
      await start('ovsdb-server', file, `--remote=punix:${socket}`).until(() => existsSync(socket), socket);
      return `unix:${socket}`;
    }),
  );
  const bridge = new Bridge(ovs, { name: 'br-int', ports: 0 });
  await bridge.create();
  await ovs.vsctl(
    ...['clear', 'Bridge', bridge.name, 'protocols', '--', 'set', 'Open_vSwitch', '.'],
    ...['system-id=here', `ovn-remote=${south}`, 'ovn-encap-type=geneve', 'ovn-encap-ip=127.0.0.1']
      .concat('ovn-bridge-datapath-type=dummy')
      .map((setting) => `external_ids:${setting}`),
  );

  /** Runs commands, each a list of words, in one transaction. */
  const control = (program, database) => (commands) =>
    runOk(program, [`--db=${database}`, ...commands.flatMap((words) => ['--', ...words])], { env });
  const [nbctl, sbctl] = [control('ovn-nbctl', north), control('ovn-sbctl', south)];
  await Promise.all([nbctl([['init']]), sbctl([['init']])]);
  start('ovn-northd', `--ovnnb-db=${north}`, `--ovnsb-db=${south}`);
  start('ovn-controller', `unix:${join(folder, 'db.sock')}`);
  await sbctl([['wait-until', 'Chassis_Private', 'here']]);

  /** Waits until the changes so far have reached the databases (`sb`) or the bridge (`hv`). */
  const sync = (goal) => runOk('ovn-nbctl', [`--db=${north}`, `--wait=${goal}`, 'sync'], { env });
  return { bridge, stop, nbctl, sbctl, sync };
}
