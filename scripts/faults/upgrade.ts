import { join, resolve } from 'node:path';
import { CHECKOUT, until } from '@weir/testkit';
import { benchmark } from '../bench/harness/index.ts';
import { expectSuccess } from '../bench/subjects/flows.ts';
import { configOf, deploy, flowOf, type Member } from './deployment.ts';
import { Writers } from './writers.ts';

/** Enough transactions to make a member write a snapshot, which the other version then has to load. */
const SNAPSHOT_WRITES = 1100;

const definition = {
  name: 'upgrade',
  summary: 'Upgrades three members one by one under writes, from the installed checkout that UPGRADE_FROM names.',
  once: true,
  flags: { seed: { value: 1, help: 'seed of the random choices' } },
};

const controllerOf = (checkout: string): string[] => [process.execPath, join(resolve(checkout), 'apps/controller')];

await benchmark(definition, async (bench) => {
  const earlier = process.env.UPGRADE_FROM;
  if (!earlier) throw new Error('Set UPGRADE_FROM to an installed checkout of the earlier version');
  const deployment = await deploy(bench, controllerOf(earlier));
  const { etcd, members, bridges } = deployment;
  const writers = bench.keep(
    new Writers(
      members,
      bridges.map(({ id }) => id),
      bench.settings.seed,
    ),
  );
  let marker = 10_000_000;

  /** Every member writes to every bridge and hears from its owner, whichever version either of them runs. */
  async function callAcross(): Promise<void> {
    for (const { name, weir } of members) {
      for (const { id } of bridges) {
        const flow = [flowOf(++marker)];
        const write = async (): Promise<boolean> =>
          (await weir.patch(`/api/devices/${id}/config?wait=2000`, { flow })).status === 200;
        await until(write, `${id} to confirm through ${name}`);
        for (const part of ['', '/flows', '/status', '/summary'])
          await until(() => weir.json(`/api/devices/${id}${part}`));
        await until(async () => (await weir.post(`/api/devices/${id}/plan?merge`, { flow })).status === 200);
      }
      await until(async () => (await weir.json<unknown[]>('/api/alarms')).length === 0, `no alarm at ${name}`);
      for (const path of ['/api/devices', '/api/topology', '/api/summaries']) {
        const reply = await weir.get(path);
        expectSuccess(reply);
        bench.require(reply.headers['weir-missing-members'] === undefined, `${path} at ${name} left out a member`);
      }
    }
  }

  async function restart(member: Member, checkout: string): Promise<void> {
    bench.progress(`restarting ${member.name} from ${checkout}`);
    writers.start();
    await member.weir.restart({ command: controllerOf(checkout) });
    await callAcross();
    await writers.stop();
    const { out, config = new Set() } = await deployment.agreement();
    bench.require(out.length === 0, 'A member is out');
    writers.check(config);
    await deployment.bridgesEqual(config);
    await deployment.checkStableFlows();
  }

  async function forceSnapshot({ weir }: Member): Promise<void> {
    const read = async (): Promise<string> => {
      const reply = await (await etcd.leader()).call('/v3/kv/range', { key: btoa('/weir/config/snapshot') });
      return JSON.stringify((reply as { kvs?: unknown }).kvs ?? []);
    };
    const before = await read();
    for (let done = 0; done < SNAPSHOT_WRITES; done += 100) {
      await Promise.all(Array.from({ length: 100 }, () => weir.patch('/api/devices/openflow:98/config', { flow: [] })));
    }
    await until(async () => (await read()) !== before, 'a snapshot', { interval: 500 });
  }

  const [a, b, c] = members;
  await forceSnapshot(a);
  await restart(a, CHECKOUT);
  await restart(b, CHECKOUT);
  await forceSnapshot(a);
  // Until the last member is upgraded, any of them can go back.
  await restart(b, earlier);
  await restart(b, CHECKOUT);
  await restart(c, CHECKOUT);

  const config = await configOf(a);
  const { revision } = await a.weir.json<{ revision: number }>('/api/history');
  expectSuccess(await b.weir.delete('/rests/data?wait'));
  expectSuccess(await c.weir.post(`/api/history/${revision}/rollback?wait`));
  await deployment.bridgesEqual(config);
  bench.record('all', { 'acknowledged writes': writers.acknowledged, 'other writes': writers.refused });
});
