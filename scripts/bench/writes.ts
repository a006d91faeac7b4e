import { closeSync, fdatasyncSync, openSync, writeSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { startOvs, startWeir, tempDir, until } from '@weir/testkit';
import { benchmark, type Figures, percentile, stopwatch } from './harness/index.ts';
import { expectSuccess, NODES } from './subjects/flows.ts';
import { variedFlows } from './subjects/varied-flows.ts';

const RATE = 'writes/s';
const PAGE_BYTES = 4096;

const definition = {
  name: 'writes',
  summary: "One PUT for each flow, as most scripts do, to Open vSwitch, beside the disk's own commit rate.",
  flags: {
    flows: { value: 3000, quick: 100, help: 'flows in a run' },
    clients: { value: 16, help: 'clients in the run with many' },
  },
};

await benchmark(definition, async (bench) => {
  const flows = variedFlows(bench.settings.flows);
  const ovs = bench.keep(await startOvs());
  const weir = bench.keep(await startWeir({ workers: 'default' }));
  let bridges = 0;

  async function put(clients: number, query: string): Promise<Figures> {
    const bridge = await ovs.addBridge({ dpid: ++bridges, controllers: [weir.openflowPort] });
    const summary = `/api/devices/${bridge.id}/summary`;
    await until(async () => (await weir.json<{ connected: boolean }>(summary)).connected, 'the switch');
    const agent = new Agent({ keepAlive: true });
    const waiting = flows.values();
    const times: number[] = [];
    async function client(): Promise<void> {
      for (const { data } of waiting) {
        const path = `${NODES}/node=${bridge.id}/flow-node-inventory:table=0/flow=${data.id}${query}`;
        const elapsed = stopwatch();
        expectSuccess(await weir.put(path, { flow: [data] }, { agent }));
        times.push(elapsed() * 1000);
      }
    }
    const elapsed = stopwatch();
    await Promise.all(Array.from({ length: clients }, client));
    const seconds = elapsed();
    agent.destroy();
    await until(
      async () => (await bridge.ofctl('dump-aggregate')).includes(`flow_count=${flows.length}`),
      'every flow',
    );
    await bridge.remove();
    return { [RATE]: flows.length / seconds, 'p50 (ms)': percentile(times, 0.5), 'p99 (ms)': percentile(times, 0.99) };
  }

  /** What one durable write at a time costs at least, on the file system that holds Weir's data. */
  async function commitPages(): Promise<Figures> {
    const file = openSync(join(tempDir('disk'), 'pages'), 'w');
    const page = Buffer.alloc(PAGE_BYTES, 1);
    const elapsed = stopwatch();
    for (const _ of flows) {
      writeSync(file, page);
      fdatasyncSync(file);
    }
    closeSync(file);
    return { [RATE]: flows.length / elapsed() };
  }

  const { clients } = bench.settings;
  await bench.measure({
    'Weir, 1 client': () => put(1, ''),
    [`Weir, ${clients} clients`]: () => put(clients, ''),
    'Weir, 1 client, ?wait': () => put(1, '?wait'),
    [`Weir, ${clients} clients, ?wait`]: () => put(clients, '?wait'),
    'disk: append a page and sync': commitPages,
  });
});
