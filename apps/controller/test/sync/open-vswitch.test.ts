import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusFolders, needs, startOvs, until } from '@weir/testkit';
import t from 'tap';
import { Api, group, meter, NODES, route, routes, startStage } from './stage.ts';

const mods = async (bridge) => (await bridge.received()).filter((line) => /(FLOW|GROUP|METER)_MOD/.test(line));
const dumps = async (bridge) => (await bridge.received()).filter((line) => /OFPST_FLOW request/.test(line)).length;

async function start(t, version, args) {
  const { weir } = await startStage(t, args);
  const ovs = await startOvs({ logMessages: true });
  t.teardown(() => ovs.stop());
  const bridge = await ovs.addBridge({ version, controllers: [weir.openflowPort] });
  const api = new Api(weir, bridge.id);
  await api.idle();
  return { weir, bridge, api };
}

/** Every corpus body of a kind that fits the model, as Weir stores it. */
async function corpusEntries(weir, kind) {
  const rows = corpusFolders().flatMap((folder) =>
    readFileSync(join(folder, 'odl/index.tsv'), 'utf8')
      .split('\n')
      .map((line) => [folder, ...line.split('\t')]),
  );
  const scratch = new Api(weir, 'openflow:99');
  const entries = [];
  for (const [folder, file] of rows.filter((row) => row[2] === kind && !row[4].startsWith('no'))) {
    const body = readFileSync(join(folder, 'odl', file), 'utf8');
    const table = /table_id\W+(\d+)/.exec(body)?.[1] ?? 0;
    const reply = await weir.post(kind === 'flow' ? `${scratch.node}/table=${table}` : scratch.node, body);
    if (reply.status !== 201) throw new Error(`${file}: ${reply.text}`);
    const { text } = await weir.get(`${scratch.node}?content=config`);
    const [node] = JSON.parse(text)['opendaylight-inventory:node'];
    const [entry] = kind === 'flow' ? node['flow-node-inventory:table'][0].flow : node[`flow-node-inventory:${kind}`];
    entries.push({ file: `${entries.length}-${file}`, entry });
    await weir.delete(`${NODES}/node=${scratch.id}`);
  }
  return entries;
}

for (const [version, fewest] of [
  ['1.3', 90],
  // Most bodies match on metadata, ECN or MPLS, or use groups, which 1.0 cannot express. The first corpus leaves 15.
  ['1.0', corpusFolders().length > 1 ? 25 : 15],
]) {
  t.test(
    `on ${version}, a restart with every installable corpus entry sends nothing`,
    { skip: needs('ovs', 'corpus') },
    async (t) => {
      const { weir, bridge, api } = await start(t, version, ['--stats-interval', '100', '--sync-mode', 'exclusive']);
      // Many bodies share an id or a match, or would expire during the test. 1.0 has one table.
      const flow = (await corpusEntries(weir, 'flow')).map(({ file, entry }, index) => ({
        ...entry,
        id: file,
        priority: 1000 + index,
        ...(version === '1.0' && { table_id: 0 }),
        'idle-timeout': entry['idle-timeout'] ? 3000 : 0,
        'hard-timeout': entry['hard-timeout'] ? 4000 : 0,
      }));
      const numbered = async (kind) =>
        (await corpusEntries(weir, kind)).map(({ entry }, index) => ({ ...entry, [`${kind}-id`]: 100 + index }));
      const groups = [group(1), group(2), group(3), ...(await numbered('group'))];
      const meters = [meter(1), ...(await numbered('meter'))];
      await api.merge({ flow: flow.map((each) => ({ table_id: 0, ...each })), group: groups, meter: meters });

      const { entries } = await api.send('GET', '/status?limit=1000');
      const installed = entries.filter(({ state }) => state === 'installed');
      t.ok(installed.length >= fewest, `${installed.length} entries are installed`);
      const isExcused = ({ state, reason }) =>
        state === 'installed' || /(^|\()OpenFlow 1\.0 cannot express/.test(reason);
      if (version === '1.0')
        t.same(
          entries.filter((entry) => !isExcused(entry)),
          [],
          'and so is all that 1.0 can express',
        );
      for (const { kind, table, id, state, reason } of entries) {
        if (state === 'installed') continue;
        t.comment(`${id}: ${reason}`);
        await api.remove(`${kind}s/${kind === 'flow' ? `${table}/` : ''}${encodeURIComponent(id)}`);
      }
      const flowIds = installed
        .filter(({ kind }) => kind === 'flow')
        .map(({ id }) => id)
        .sort();
      await api.shows(flowIds);
      const before = { flows: await bridge.flows(), mods: (await mods(bridge)).length };

      await weir.restart({ signal: 'SIGKILL' });
      t.match(await api.idle(), { installed: installed.length, failed: 0 });
      await api.shows(flowIds);
      await api.reconcile();
      t.same((await mods(bridge)).slice(before.mods), []);
      t.same(await bridge.flows(), before.flows);
    },
  );

  t.test(`on ${version}, hand edits are repaired within two rounds`, { skip: needs('ovs') }, async (t) => {
    const { bridge, api } = await start(t, version, ['--stats-interval', '100']);
    await api.merge({ flow: [...routes(2), route('timed', 3, { 'hard-timeout': 900 })] });
    const wanted = await bridge.flows();
    for (const edit of [
      ['mod-flows', 'ip,nw_dst=10.0.0.1,actions=drop'],
      ['del-flows', 'ip,nw_dst=10.0.0.2'],
      ['add-flow', 'priority=100,cookie=5,idle_timeout=500,ip,nw_dst=10.0.0.1,actions=output:1'],
      ['mod-flows', 'ip,nw_dst=10.0.0.1,actions=drop'],
      ['del-flows'],
    ]) {
      const seen = (await mods(bridge)).length;
      await bridge.ofctl(...edit);
      const dumpsBefore = await dumps(bridge);
      await until(async () => String(await bridge.flows()) === String(wanted), `the repair of ${edit}`);
      const log = await bridge.received();
      const repair = log.indexOf((await mods(bridge))[seen]);
      const dumpsUntilRepair = log.slice(0, repair).filter((line) => /OFPST_FLOW request/.test(line)).length;
      t.ok(repair > 0 && dumpsUntilRepair - dumpsBefore <= 2, edit.join(' '), {
        repair,
        dumpsBefore,
        dumpsUntilRepair,
      });
    }
  });
}
