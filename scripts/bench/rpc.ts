import { Agent } from 'node:http';
import { SimulatedSwitch, startWeir, until } from '@weir/testkit';
import { benchmark, type Figures, percentile, stopwatch } from './harness/index.ts';
import { expectSuccess, routeFlow } from './subjects/flows.ts';

const definition = {
  name: 'rpc',
  summary: 'One add-flow RPC at a time on an idle switch, from HTTP request to barrier-confirmed answer.',
  flags: { calls: { value: 2000, quick: 200, help: 'calls in a run' } },
};

await benchmark(definition, async (bench) => {
  const weir = bench.keep(await startWeir({ workers: 'default' }));
  const device = bench.keep(new SimulatedSwitch({ log: false }));
  await device.connect(weir.openflowPort);
  const agent = new Agent({ keepAlive: true });
  const node = `/opendaylight-inventory:nodes/opendaylight-inventory:node[opendaylight-inventory:id='${device.id}']`;
  const addFlow = async (index: number): Promise<void> =>
    expectSuccess(
      await weir.post('/rests/operations/sal-flow:add-flow', { input: { node, ...routeFlow(index) } }, { agent }),
    );
  await until(() => addFlow(0).then(() => true), 'the switch to take calls');

  async function runOnce(): Promise<Figures> {
    const times: number[] = [];
    device.tables.clear();
    for (let index = 0; index < bench.settings.calls; index++) {
      const [barriers, elapsed] = [device.count('barrierRequest'), stopwatch()];
      await addFlow(index);
      times.push(elapsed() * 1000);
      if (device.flowCount <= index || device.count('barrierRequest') === barriers) {
        throw new Error(`Call ${index} was answered before the switch had its flow and a barrier`);
      }
    }
    return { 'p50 (ms)': percentile(times, 0.5), 'p99 (ms)': percentile(times, 0.99) };
  }

  await bench.measure({ 'add-flow': runOnce });
  bench.target('p50 (ms)', bench.median('add-flow', 'p50 (ms)'), '<', 2);
});
