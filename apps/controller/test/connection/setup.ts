import { fileURLToPath } from 'node:url';
import { SimulatedSwitch, startWeir, until } from '@weir/testkit';

const RECORDER = fileURLToPath(new URL('./recorder.ts', import.meta.url));
let lastDpid = 1000;

/** A controller that runs the recorder application, with shortcuts for what the tests here do to it. */
export async function recordingWeir(t, args = [], options = {}) {
  const weir = await startWeir({ ...options, args: ['--app', RECORDER, ...args] });
  t.teardown(() => weir.stop());

  const seen = (id, type) => weir.logs.filter((line) => line.seen && line.node === id && (!type || line.seen === type));
  const makeSwitch = (subtest, switchOptions = {}) => {
    const sw = new SimulatedSwitch({ dpid: ++lastDpid, ...switchOptions });
    subtest.teardown(() => sw.stop());
    return sw;
  };
  return {
    weir,
    seen,
    makeSwitch,
    waitToSee: (id, type, count = 1) => until(() => seen(id, type).length >= count, `${count} ${type} from ${id}`),
    waitUntilGone: (id) => until(async () => !(await weir.devices()).some((each) => each.id === id), `${id} to leave`),
    metric: async (name, labels) => (await weir.metrics()).sum(name, labels),
    rpc: (name, id, input = {}) => {
      const node = `/opendaylight-inventory:nodes/node[id='${id}']`;
      return weir.post(`/rests/operations/${name}`, { input: { node, ...input } });
    },
    /** A new switch, connected and in service. */
    async connect(subtest, switchOptions = {}) {
      const sw = makeSwitch(subtest, switchOptions);
      const connection = await sw.connect(weir.openflowPort);
      await until(() => seen(sw.id, 'device-connected').length > 0, `${sw.id} to be in service`);
      return { sw, connection, device: await weir.waitForDevice(sw.id) };
    },
  };
}

export const ADD_FLOW = 'sal-flow:add-flow';
export const flowInput = (priority) => ({ table_id: 0, priority });
