import { setTimeout as sleep } from 'node:timers/promises';
import { runWeir, seededRandom, until } from '@weir/testkit';
import { benchmark } from '../bench/harness/index.ts';
import { deploy, type Member } from './deployment.ts';
import { Writers } from './writers.ts';

/** Writing to a switch's config in an emptied etcd would rightly empty the switch, so the writers turn to this node. */
const ABSENT_NODE = 'openflow:99';
const WRITES_BETWEEN_FAULTS = 15;

const KINDS = ['kill', 'pause', 'partition', 'etcd kill', 'etcd pause', 'restore', 'wipe'] as const;
type Kind = (typeof KINDS)[number];
type Heal = () => unknown;

const definition = {
  name: 'faults',
  summary:
    'Three members, three etcd servers and Open vSwitch, written to through kills, pauses, partitions and restores.',
  once: true,
  flags: {
    decks: { value: 8, quick: 1, help: 'how often each kind of fault happens' },
    together: { value: 4, help: 'the most faults at one time' },
    holdMs: { value: 4000, quick: 2500, help: 'the longest that they last' },
    seed: { value: 1, help: 'seed of the random choices' },
  },
};

await benchmark(definition, async (bench) => {
  const { decks, together, holdMs, seed } = bench.settings;
  const random = seededRandom(seed);
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];
  const deployment = await deploy(bench);
  const { etcd, members, bridges } = deployment;
  const bridgeIds = bridges.map(({ id }) => id);
  const writers = bench.keep(new Writers(members, bridgeIds, seed + 1));
  const backup = (await runWeir(['export', '--etcd', etcd.url])).stdout;

  async function moreWrites(): Promise<void> {
    const goal = writers.acknowledged + WRITES_BETWEEN_FAULTS;
    await until(() => writers.acknowledged >= goal, 'writes to be acknowledged');
  }

  /** A killed member is started again at once, and so may meet any of the other faults while it starts. */
  async function inflict(kind: Kind, snapshot: string | undefined): Promise<Heal> {
    const { name, weir, proxies } = pick(members);
    const server = pick(etcd.members);
    bench.progress(
      `  ${kind} ${['kill', 'pause', 'partition'].includes(kind) ? name : kind.startsWith('etcd') ? server.name : ''}`,
    );
    switch (kind) {
      case 'kill':
        await weir.restart({ signal: 'SIGKILL', ready: false });
        return () => {};
      case 'pause':
        weir.signal('SIGSTOP');
        return () => weir.signal('SIGCONT');
      case 'partition': {
        const how = pick(['cut', 'reset'] as const);
        for (const proxy of proxies.slice(0, pick([1, 3, 3]))) proxy[how]();
        return () => Promise.all(proxies.map((proxy) => proxy.heal()));
      }
      case 'etcd kill':
        await server.kill();
        return () => server.start();
      case 'etcd pause':
        server.signal('SIGSTOP');
        return () => server.signal('SIGCONT');
      default:
        await etcd.stop();
        writers.rewind(kind === 'restore');
        await etcd.restore(kind === 'restore' ? snapshot : undefined);
        return () => {};
    }
  }

  /** Checks what the members and the bridges have come to, and then does what an operator would. */
  async function judge(isEmptied: boolean): Promise<Member[]> {
    await writers.stop();
    const { out, config } = await deployment.agreement();
    if (config !== undefined) writers.check(config);
    await Promise.all(out.map(({ weir }) => weir.restart({ ready: true })));
    let after = out.length === 0 ? config : (await deployment.agreement()).config;
    if (after === undefined) throw new Error('The members are out even after a restart');
    writers.check(after);
    if (isEmptied) {
      const heldBack = async (): Promise<number> =>
        (await members[0].weir.json<{ kind: string }[]>('/api/alarms')).filter(
          ({ kind }) => kind === 'unknown-to-store',
        ).length;
      await until(async () => (await heldBack()) >= bridges.length, 'an alarm for each bridge');
      await deployment.checkStableFlows();
      const { code, stderr } = await runWeir(['import', '-', '--replace', '--etcd', etcd.url], { input: backup });
      if (code !== 0) throw new Error(stderr);
      writers.rewind(false);
      after = (await deployment.agreement()).config ?? new Set();
    }
    await deployment.bridgesEqual(after);
    await deployment.checkStableFlows();
    return out;
  }

  const shuffled = (): Kind[] =>
    KINDS.map((kind) => ({ kind, order: random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ kind }) => kind);
  const pending = Array.from({ length: decks }, shuffled).flat();
  let [rounds, timesOut] = [0, 0];
  while (pending.length > 0) {
    const kinds = pending.splice(0, 1 + Math.floor(random() * together));
    bench.progress(`round ${++rounds}`);
    writers.nodes = bridgeIds;
    writers.start();
    await moreWrites();
    writers.save();
    const snapshot = kinds.includes('restore') ? await etcd.snapshot() : undefined;
    await moreWrites();
    if (kinds.includes('wipe')) {
      await writers.stop();
      writers.nodes = [ABSENT_NODE];
      writers.start();
    }

    const heals: Heal[] = [];
    for (const kind of kinds) heals.push(await inflict(kind, snapshot));
    const lastLoss = kinds.findLast((kind) => kind === 'restore' || kind === 'wipe');
    // Half the time one member is restarted at once, so that etcd moves on while another may still be asleep.
    if (lastLoss !== undefined && random() < 0.5) await inflict('kill', undefined);
    await sleep(holdMs * random());
    for (const heal of heals) await heal();
    await sleep((holdMs / 4) * random());

    const out = await judge(lastLoss === 'wipe');
    timesOut += out.length;
    if (out.length > 0) bench.progress(`  out and restarted: ${out.map(({ name }) => name).join(', ')}`);
    bench.require(lastLoss !== undefined || out.length === 0, `Round ${rounds} put a member out without a restore`);
  }
  const { acknowledged, refused } = writers;
  bench.record('all', {
    rounds,
    'acknowledged writes': acknowledged,
    'other writes': refused,
    'members out': timesOut,
  });
});
