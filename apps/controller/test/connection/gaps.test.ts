import { until } from '@weir/testkit';
import t from 'tap';
import { ADD_FLOW, flowInput, recordingWeir } from './setup.ts';

const { weir, connect, rpc } = await recordingWeir(t, ['--request-timeout', '2000', '--table-features', '--no-lldp']);

const LACKS = {
  barrierRequest: /^barriers: /,
  roleRequest: /^roles: /,
  'multipart:meterFeatures': /^meter features: /,
  'multipart:groupFeatures': /^group features: /,
  'multipart:tableFeatures': /^table features: /,
  'multipart:description': /^description: /,
  'multipart:portDescription': /^ports: /,
};

t.jobs = 2 * Object.keys(LACKS).length;
for (const how of ['refuse', 'ignore']) {
  for (const [request, gap] of Object.entries(LACKS)) {
    t.test(`a switch that ${how}s ${request} comes up`, async (t) => {
      const { sw } = await connect(t, { quirks: { [how]: [request] } });
      const { gaps } = await until(async () => {
        const device = await weir.waitForDevice(sw.id);
        return device.role === 'master' && device;
      }, 'the device to be in service');
      t.match(
        gaps.find((each) => gap.test(each)),
        how === 'refuse' ? /refused it with/ : /did not answer|ignores/,
      );

      const reply = await rpc(ADD_FLOW, sw.id, flowInput(5));
      t.equal(sw.flowCount, 1);
      if (request !== 'barrierRequest') return t.equal(reply.status, 204);
      t.equal(reply.status, 500);
      t.match(reply.text, /was sent but is not confirmed/);
    });
  }
}

t.test('a switch that lacks nothing has no gaps, and shows its table features', async (t) => {
  const { sw, device } = await connect(t, { tables: 3 });
  t.same(device.gaps, []);
  const path = `/rests/data/opendaylight-inventory:nodes/node=${sw.id}?content=nonconfig`;
  t.match((await weir.get(path)).text, /"flow-node-inventory:table-features":\[/);
});
